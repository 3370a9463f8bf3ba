package org.truebus.core.estimation;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;

/** How a network follows from an earlier one, for an estimator that remembers earlier scans. */
public enum Continuity {
  /** What is remembered holds as it is. */
  SAME,
  /** Only the model's parameters were refined. What is remembered holds after a {@link #shift}. */
  ADJUSTED,
  /** A breaker, a tap, a bank or a unit has moved, so the state has jumped. */
  SWITCHED;

  /** Well under one step of a tap changer, in pu of the ratio or radians of the shift. */
  private static final double TAP_STEP = 1e-3;

  /** An impedance that changes by this share is another impedance, not a better guess at it. */
  private static final double IMPEDANCE_STEP = 0.25;

  /** Compares two networks by what they hold, not by their identity. */
  public static Continuity between(Topology before, Topology after) {
    Grid was = before.grid();
    Grid is = after.grid();
    if (!before.hasSameStates(after)) {
      return SWITCHED;
    }
    if (was == is) {
      return SAME;
    }
    if (any(is.busCount(), bus -> isBankMoved(before, after, bus))
        || any(is.branchCount(), k -> isSwitched(was.branch(k), is.branch(k)))
        || !areSameUnits(was.generators(), is.generators())
        || !areSameUnits(was.loads(), is.loads())) {
      return SWITCHED;
    }
    return any(is.branchCount(), k -> !before.twoPort(k).equals(after.twoPort(k)))
        ? ADJUSTED
        : SAME;
  }

  private static boolean any(int count, IntPredicate test) {
    return IntStream.range(0, count).anyMatch(test);
  }

  private static boolean isBankMoved(Topology before, Topology after, int bus) {
    // The same shunts in another order differ by round-off.
    return Math.abs(before.shuntG(bus) - after.shuntG(bus))
            + Math.abs(before.shuntB(bus) - after.shuntB(bus))
        > 1e-12;
  }

  private static boolean isSwitched(Branch was, Branch is) {
    PiSection from = was.section();
    PiSection to = is.section();
    return was.fromClosed() != is.fromClosed()
        || was.toClosed() != is.toClosed()
        || was.from() != is.from()
        || was.to() != is.to()
        || was.tapChanger().position() != is.tapChanger().position()
        || Math.abs(was.ratio() - is.ratio()) > TAP_STEP
        || Math.abs(was.shift() - is.shift()) > TAP_STEP
        || Math.hypot(to.r() - from.r(), to.x() - from.x()) > IMPEDANCE_STEP * from.impedance();
  }

  private static boolean areSameUnits(List<? extends Equipment> was, List<? extends Equipment> is) {
    return was.size() == is.size()
        && !any(
            is.size(),
            k -> was.get(k).bus() != is.get(k).bus() || !was.get(k).id().equals(is.get(k).id()));
  }

  /**
   * The step that makes a remembered state mean on an {@link #ADJUSTED} network what it meant on
   * the one before: the meters read the same, as nearly as they can. It costs one factorization.
   */
  public static double[] shift(State state, Topology before, Problem problem) {
    MeterEquations equations = problem.equations();
    Gain gain = Gain.of(problem.withExactModel().withBiasAsNoise(), state);
    Jacobian now = gain.jacobian();
    double[] change = equations.on(before).readings(state);
    Arrays.setAll(change, i -> equations.residual(i, change[i], now.reading(i)));
    return gain.response(change);
  }
}
