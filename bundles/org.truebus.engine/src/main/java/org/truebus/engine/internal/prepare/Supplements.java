package org.truebus.engine.internal.prepare;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.truebus.core.diagnosis.CaseSchedule;
import org.truebus.core.estimation.Observability;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.core.internal.observability.Gaps;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;

/** Adds to a scan what the case itself says: zero injections, and pseudo-meters for its gaps. */
public final class Supplements {
  /** A forecast is trusted to this share of the bus's apparent power. */
  private static final double FORECAST_ERROR = 0.3;

  /** An idle bus is trusted to this share of the mean load. */
  private static final double LEAST_ERROR = 0.01;

  private static final double SET_POINT_ERROR = 0.02;

  private final Grid grid;

  private final CaseSchedule schedule;
  private final BitSet zeroBuses = new BitSet();
  private List<Meter> lastExtended = List.of();

  /** Which supplements the user has asked for. */
  public record Wanted(boolean zeroInjection, boolean pseudoMeters) {}

  public Supplements(Grid grid, Wanted wanted) {
    this.grid = grid;

    schedule = new CaseSchedule(grid);
    for (int bus = 0; bus < grid.busCount(); bus++) {
      Bus.Role role = grid.bus(bus).role();
      boolean passive =
          wanted.zeroInjection() && role != Bus.Role.REFERENCE && schedule.isPassive(bus);
      zeroBuses.set(bus, passive || role == Bus.Role.STAR_POINT);
    }
  }

  /** The scan, followed by each exact zero injection that it does not hold already. */
  public Scan withZeroInjections(Scan scan) {
    if (zeroBuses.isEmpty()) {
      return scan;
    }
    BitSet held = new BitSet();
    for (int i = 0; i < scan.size(); i++) {
      Meter meter = scan.meter(i);
      if (meter.isInjection() && scan.sigma(i) == 0 && !scan.isLost(i)) {
        held.set(2 * meter.bus() + (meter.type() == MeterType.P ? 0 : 1));
      }
    }
    List<Meter> zeros = new ArrayList<>();
    for (int bus = zeroBuses.nextSetBit(0); bus >= 0; bus = zeroBuses.nextSetBit(bus + 1)) {
      for (int part = 0; part < 2; part++) {
        if (!held.get(2 * bus + part)) {
          zeros.add(atBus("zero", part == 0 ? MeterType.P : MeterType.Q, bus));
        }
      }
    }
    return extend(scan, zeros, new double[zeros.size()], new double[zeros.size()]);
  }

  /** The scan, followed by as few scheduled values as close its gaps: the smallest loads first. */
  Scan withPseudoMeters(Scan scan, Observability seen, BitSet available) {
    Topology topology = seen.equations().topology();
    List<Meter> candidates = new ArrayList<>();
    IntStream.range(0, grid.busCount())
        .filter(bus -> topology.isLive(bus) && bordersGap(seen, bus))
        .boxed()
        .sorted(Comparator.comparing(schedule::hasGenerator).thenComparing(schedule::apparentPower))
        .forEach(
            bus -> {
              candidates.add(atBus("pseudo", MeterType.P, bus));
              candidates.add(atBus("pseudo", MeterType.Q, bus));
            });
    for (int island = 0; island < topology.islandCount(); island++) {
      candidates.add(atBus("pseudo", MeterType.V, topology.referenceBus(island)));
    }
    List<Meter> useful = new Gaps(topology, scan.meters(), available).useful(candidates);
    double least = LEAST_ERROR * schedule.meanLoad();
    return extend(
        scan,
        useful,
        useful.stream().mapToDouble(this::scheduled).toArray(),
        useful.stream().mapToDouble(meter -> sigma(meter, least)).toArray());
  }

  /** Whether the injection at a bus depends on an unknown voltage, its own or across a tie. */
  private boolean bordersGap(Observability seen, int bus) {
    return !seen.knowsInjection(bus, MeterType.P) || !seen.knowsInjection(bus, MeterType.Q);
  }

  private double scheduled(Meter meter) {
    if (meter.type().isPower()) {
      return schedule.injection(meter.bus(), meter.type());
    }
    return grid.generators().stream()
        .filter(unit -> unit.bus() == meter.bus() && unit.voltage() > 0)
        .mapToDouble(Generator::voltage)
        .findFirst()
        .orElse(1);
  }

  private double sigma(Meter meter, double least) {
    return meter.type().isPower()
        ? Math.max(least, FORECAST_ERROR * schedule.apparentPower(meter.bus()))
        : SET_POINT_ERROR;
  }

  private Meter atBus(String prefix, MeterType type, int bus) {
    return Meter.of(prefix + "-" + type + "-" + grid.bus(bus).id(), type, bus, Meter.AT_BUS);
  }

  private Scan extend(Scan scan, List<Meter> added, double[] values, double[] sigmas) {
    if (added.isEmpty()) {
      return scan;
    }
    List<Meter> meters = new ArrayList<>(scan.meters());
    Set<String> ids = new HashSet<>();
    meters.stream().map(Meter::id).filter(Supplements::couldClash).forEach(ids::add);
    for (Meter meter : added) {
      String id = meter.id();
      while (!ids.add(id)) {
        id += "'";
      }
      meters.add(Meter.of(id, meter.type(), meter.bus(), meter.branch()));
    }
    if (!meters.equals(lastExtended)) {
      lastExtended = List.copyOf(meters);
    }
    return scan.extendedTo(lastExtended, values, sigmas);
  }

  private static boolean couldClash(String id) {
    return id.startsWith("zero-") || id.startsWith("pseudo-");
  }
}
