package org.truebus.estimator.tracking.internal;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.truebus.core.estimation.Gain;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.State;

/**
 * The factorized gains in use. There are a few, since a meter that is set aside in every scan makes
 * the series alternate between two sets of weights.
 */
final class Gains {
  private static final int KEPT = 3;

  /** The most recently used comes first. */
  private final Deque<Gain> kept = new ArrayDeque<>();

  private final double distance;
  private int factorizations;

  Gains(double distance) {
    this.distance = distance;
  }

  /** A gain that was formed near a state with the problem's weights; a new one if there is none. */
  Gain near(Problem problem, State state) {
    for (Gain gain : kept) {
      if (gain.suits(problem) && apart(gain.state(), state) <= distance) {
        kept.remove(gain);
        kept.addFirst(gain);
        return gain;
      }
    }
    return at(problem, state);
  }

  /** A root mean square, so that the noise at one weakly metered bus does not decide. */
  private static double apart(State first, State second) {
    int count = 2 * first.topology().nodeCount();
    return Math.sqrt(Arrays.stream(first.minus(second), 0, count).map(x -> x * x).sum() / count);
  }

  /** A new gain at a state, in place of any other with these weights. */
  Gain at(Problem problem, State state) {
    kept.removeIf(gain -> gain.suits(problem));
    if (kept.size() == KEPT) {
      kept.removeLast();
    }
    Gain gain = Gain.of(problem, state);
    factorizations++;
    kept.addFirst(gain);
    return gain;
  }

  int factorizations() {
    return factorizations;
  }
}
