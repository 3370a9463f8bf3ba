package org.truebus.engine.internal.prepare;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Observability;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;

/**
 * The first step of a scan: its statuses and taps give the network, and the case's schedule
 * supplements its readings.
 */
public final class Preparation {
  /**
   * A breaker that opens often closes again, but a series of any length must fit in constant
   * memory.
   */
  private static final int STATES_KEPT = 4;

  /** One switching state, with all that has been worked out for it. */
  private record Switched(MeterAnalysis analysis, Supplements supplements) {}

  private final Grid recorded;
  private final Supplements.Wanted wanted;
  private final boolean doubtsReadings;
  private final Telemetry telemetry;
  private final Map<Map<Telemetry.Target, Double>, Switched> states = new LinkedHashMap<>();
  private Optional<Switched> last = Optional.empty();

  public Preparation(Grid recorded, Supplements.Wanted wanted, boolean doubtsReadings) {
    this.recorded = recorded;
    this.wanted = wanted;
    this.doubtsReadings = doubtsReadings;
    telemetry = new Telemetry(recorded);
  }

  public Prepared prepare(Scan given) {
    Switched network = network(telemetry.update(given.indications()));
    Scan measured = network.supplements().withZeroInjections(given);
    Scan scan = wanted.pseudoMeters() ? filled(measured, network) : measured;
    List<String> pseudo =
        scan.meters().subList(measured.size(), scan.size()).stream().map(Meter::id).toList();
    return new Prepared(
        recorded,
        Case.of(network.analysis().grid(), scan),
        network.analysis(),
        pseudo,
        telemetry.faults(),
        telemetry::statusPoint);
  }

  private Switched network(Map<Telemetry.Target, Double> state) {
    Switched network = Optional.ofNullable(states.remove(state)).orElseGet(this::analyse);
    states.put(state, network);
    if (states.size() > STATES_KEPT) {
      states.remove(states.keySet().iterator().next());
    }
    last = Optional.of(network);
    return network;
  }

  private Switched analyse() {
    Grid grid = telemetry.grid();
    return new Switched(
        last.map(before -> before.analysis().on(grid)).orElseGet(() -> new MeterAnalysis(grid)),
        new Supplements(grid, wanted));
  }

  private Scan filled(Scan scan, Switched network) {
    MeterEquations equations = network.analysis().equations(scan);
    BitSet available = MeterAnalysis.available(equations, scan);
    ImpossibleReadings.in(equations, scan, doubtsReadings)
        .forEach(bad -> available.clear(bad.meter()));
    Observability seen = Observability.of(equations, available).decoupled();
    return seen.isComplete() ? scan : network.supplements().withPseudoMeters(scan, seen, available);
  }
}
