package org.truebus.engine.internal.solve;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Observability;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.MeterType;

/**
 * The buses that are observable only by way of the branches' resistance: an angle that is known
 * from reactive power, or a magnitude from active power.
 */
public final class WeakSpots {
  /**
   * With a larger sigma, in pu or radians, the resistance's effect is lost in second-order ones.
   */
  private static final double VAGUE = 0.02;

  /** With less redundancy than this, a meter that only resistance checks is critical. */
  public static final double BARELY_CHECKED = 0.02;

  private WeakSpots() {}

  /** Their indices. */
  public static BitSet in(Observability seen) {
    Topology topology = seen.equations().topology();
    BitSet buses = new BitSet();
    IntStream.range(0, seen.isPlain() ? 0 : topology.grid().busCount())
        .filter(bus -> topology.isLive(bus) && isWeak(seen, bus))
        .forEach(buses::set);
    return buses;
  }

  /** Whether one of them would get a guess and not an estimate, given the sigmas of a problem. */
  public static boolean areVague(Problem problem) {
    // An ammeter would make it look sharp, though it fits a mirror image of the state as well.
    Residuals flat = Residuals.of(problem.without(LoneAmmeters.in(problem)), problem.flatStart());
    return flat.gain().isSingular()
        || IntStream.range(0, 2 * problem.topology().nodeCount())
            .filter(state -> isWeak(problem.observability(), problem.topology().bus(state / 2)))
            .anyMatch(state -> flat.stateVariance(state) > VAGUE * VAGUE);
  }

  /** Takes from some critical meters those that resistance checks well after all. */
  public static void dropChecked(Problem problem, BitSet critical) {
    // A current has no derivative at a flat start, so it would look checked itself.
    if (problem.metersInUse().noneMatch(i -> problem.meter(i).type().isCurrent())) {
      Residuals flat = Residuals.of(problem.withBiasAsNoise(), problem.flatStart());
      IntStream.of(critical.stream().toArray())
          .filter(i -> flat.redundancy(i) >= BARELY_CHECKED)
          .forEach(critical::clear);
    }
  }

  private static boolean isWeak(Observability seen, int bus) {
    Observability firm = seen.decoupled();
    if (seen.knowsAngle(bus)) {
      return !firm.knowsAngle(bus);
    }
    if (!firm.knowsMagnitude(bus)) {
      return seen.knowsMagnitude(bus);
    }
    // Away from the reference, an angle shows only in the flows to its neighbours.
    Topology topology = seen.equations().topology();
    return IntStream.range(0, topology.degree(bus))
        .map(k -> topology.branchAt(bus, k))
        .filter(branch -> firm.knowsMagnitude(topology.grid().branch(branch).farBus(bus)))
        .anyMatch(k -> seen.knowsFlow(k, MeterType.P) && !firm.knowsFlow(k, MeterType.P));
  }
}
