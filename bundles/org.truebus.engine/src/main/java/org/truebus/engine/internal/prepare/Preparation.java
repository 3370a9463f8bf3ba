package org.truebus.engine.internal.prepare;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.grid.FlowModel;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.meter.Telemetry;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Memory;
import org.truebus.engine.internal.memory.Remembered;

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
  private record Switched(MeterAnalysis analysis, ZeroInjections zeros) {}

  private final Grid recorded;
  private final FlowModel model;
  private final boolean zeroInjection;
  private final PseudoMeters pseudoMeters;
  private final Map<Telemetry.Switching, Switched> states = new LinkedHashMap<>();
  private Telemetry telemetry;
  private Optional<Switched> last = Optional.empty();

  public Preparation(
      Grid recorded, FlowModel model, boolean zeroInjection, PseudoMeters pseudoMeters) {
    this.recorded = recorded;
    this.model = model;
    this.zeroInjection = zeroInjection;
    this.pseudoMeters = pseudoMeters;
    telemetry = new Telemetry(recorded);
  }

  public Prepared prepare(Scan given, Cancellation cancellation) {
    Switched network = network(telemetry.update(given.indications()));
    Scan measured = network.zeros().addTo(given);
    Scan scan = pseudoMeters.addTo(measured, network.analysis().grid(), model, cancellation);

    return new Prepared(
        recorded,
        Case.of(network.analysis().grid(), scan),
        network.analysis(),
        measured.size(),
        telemetry.faults().stream()
            .map(fault -> Finding.general(Finding.Kind.PLAUSIBILITY, fault))
            .toList(),
        telemetry::statusPoint);
  }

  public void save(Memory memory) {
    Remembered.putIndications(memory, "held", telemetry.held());
    Remembered.putMeters(memory, "pseudoMeters", pseudoMeters.placed());
  }

  public void restore(Memory memory) {
    telemetry = new Telemetry(recorded);
    telemetry.update(Remembered.indications(memory, "held"));
    pseudoMeters.place(Remembered.meters(memory, "pseudoMeters"));
  }

  private Switched network(Telemetry.Switching state) {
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
        last.map(before -> before.analysis().on(grid))
            .orElseGet(() -> new MeterAnalysis(grid, model)),
        new ZeroInjections(grid, zeroInjection));
  }
}
