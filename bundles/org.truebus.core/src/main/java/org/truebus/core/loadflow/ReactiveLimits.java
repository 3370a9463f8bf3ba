package org.truebus.core.loadflow;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds which generators end on a reactive limit. Each round puts those beyond a limit on it, and
 * frees those whose voltage has crossed the set-point.
 */
final class ReactiveLimits {
  private static final int ROUNDS = 60;

  /** A generator that was freed this often stays on its limit, so that none can hunt for ever. */
  private static final int RELEASES = 5;

  private static final double MARGIN = 1e-7;

  /** The least share of the way to the limits that a round tries. */
  private static final double SHORTEST_STEP = 1.0 / 16;

  /** How far the rounding of a case file can put a stored voltage off its set-point, in pu. */
  private static final double STORED_VOLTAGE = 1e-5;

  /** Likewise for a reactive power and its limit. */
  private static final double STORED_POWER = 0.02;

  private final Schedule schedule;
  private final Newton newton;

  /** -1 or +1 for a node that is on its lower or upper limit, or on the way there. */
  private final int[] side;

  private final int[] releases;

  ReactiveLimits(Schedule schedule, Newton newton) {
    this.schedule = schedule;
    this.newton = newton;
    side = new int[schedule.fixedQ.length];
    releases = new int[side.length];
  }

  /** Limits the nodes that an earlier solution shows on a limit, and says whether it has any. */
  boolean assumeFrom(double[] x) {
    newton.inject(x);
    for (int node = 0; node < side.length; node++) {
      double sag = schedule.controls.setPoint(node) - x[2 * node + 1];
      int likely = sag > 0 ? 1 : -1;
      if (schedule.hasLimits(node)
          && Math.abs(sag) > STORED_VOLTAGE
          && Math.abs(newton.regulatingQ(node) - schedule.limit(node, likely)) < STORED_POWER) {
        side[node] = likely;
        schedule.fixedQ[node] = schedule.limit(node, likely);
      }
    }
    return limitedNodes().findAny().isPresent();
  }

  /** Lets every generator hold its voltage again. */
  void reset() {
    limitedNodes().forEach(node -> schedule.fixedQ[node] = Double.NaN);
    Arrays.fill(side, 0);
    Arrays.fill(releases, 0);
  }

  IntStream limitedNodes() {
    return IntStream.range(0, side.length).filter(node -> side[node] != 0);
  }

  /** Moves the solution x to one within the limits, and says whether it found one. */
  boolean enforce(double[] x) {
    for (int round = 0; round < ROUNDS; round++) {
      boolean settled = true;
      for (int node = 0; node < side.length; node++) {
        settled &= !schedule.hasLimits(node) || review(node, x[2 * node + 1]);
      }
      if (settled || !approachLimits(x)) {
        return settled;
      }
    }
    return false;
  }

  /** Limits or frees a node, and says whether it was where it belongs. */
  private boolean review(int node, double vm) {
    if (side[node] == 0) {
      double q = newton.regulatingQ(node);
      if (q > schedule.limit(node, 1) + MARGIN || q < schedule.limit(node, -1) - MARGIN) {
        side[node] = q > schedule.limit(node, 1) ? 1 : -1;
        schedule.fixedQ[node] = q;
      }
      return side[node] == 0;
    }
    boolean hasRange = schedule.limit(node, 1) > schedule.limit(node, -1);
    if (hasRange
        && side[node] * (vm - schedule.controls.setPoint(node)) > MARGIN
        && releases[node] < RELEASES) {
      releases[node]++;
      side[node] = 0;
      schedule.fixedQ[node] = Double.NaN;
      return false;
    }
    return schedule.fixedQ[node] == schedule.limit(node, side[node]);
  }

  /**
   * Neighbours that fight over the voltage can be beyond opposite limits, with no solution that has
   * both on them. Going part of the way shows which of them to free.
   */
  private boolean approachLimits(double[] x) {
    double[] from = schedule.fixedQ.clone();
    for (double step = 1; step >= SHORTEST_STEP; step /= 2) {
      for (int node : limitedNodes().toArray()) {
        double limit = schedule.limit(node, side[node]);
        schedule.fixedQ[node] = limit + (1 - step) * (from[node] - limit);
      }
      double[] trial = x.clone();
      if (newton.run(trial) && newton.isAsRealistic(trial, x)) {
        System.arraycopy(trial, 0, x, 0, x.length);
        return true;
      }
    }
    return false;
  }
}
