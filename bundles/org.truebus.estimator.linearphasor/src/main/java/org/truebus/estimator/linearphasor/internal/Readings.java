package org.truebus.estimator.linearphasor.internal;

import java.util.BitSet;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Angles;
import org.truebus.core.grid.State;
import org.truebus.estimator.linearphasor.internal.Phasor.Kind;

/** Makes frames of the readings that a problem has in use. */
final class Readings {
  /** In pu. No current is taken to be known better across, however small it is. */
  private static final double FINEST = 1e-8;

  /** A current this few sigmas from zero has no direction, so it is as uncertain in each. */
  private static final double FAINT = 3;

  private final Phasors phasors;
  private final Problem problem;
  private final Frame wholes;

  /** The phasors of which one part is in use, as when the other was rejected. */
  private final BitSet halves = new BitSet();

  /** The mean of some readings of one quantity, and its weight. */
  private record Mean(double value, double weight) {}

  Readings(Phasors phasors, Problem problem) {
    this.phasors = phasors;
    this.problem = problem;
    wholes = Frame.empty(phasors.count());
    for (int p = 0; p < phasors.count(); p++) {
      read(p);
    }
  }

  private void read(int p) {
    Phasor phasor = phasors.get(p);
    Mean size = mean(phasor.magnitudes(), false);
    Mean turn = mean(phasor.angles(), true);
    if (phasor.kind() == Kind.ZERO) {
      wholes.exact().set(p, size.weight() > 0 && turn.weight() > 0);
    } else if (size.weight() > 0 && turn.weight() > 0) {
      double squared = size.value() * size.value();
      wholes.magnitude()[p] = size.value();
      wholes.angle()[p] = turn.value();
      wholes.along()[p] = size.weight();
      wholes.across()[p] =
          squared * size.weight() < FAINT * FAINT ? size.weight() : across(squared, turn.weight());
    } else if (size.weight() > 0 || turn.weight() > 0) {
      halves.set(p);
    }
  }

  private static double across(double squaredMagnitude, double weightOfAngle) {
    return 1 / (squaredMagnitude / weightOfAngle + FINEST * FINEST);
  }

  private Mean mean(int[] meters, boolean isAngle) {
    double value = 0;
    double weight = 0;
    for (int i : meters) {
      if (problem.isInUse(i)) {
        double own = 1 / (problem.sigma(i) * problem.sigma(i));
        double gap = problem.value(i) - value;
        value += weight == 0 ? gap : (isAngle ? Angles.wrap(gap) : gap) * own / (weight + own);
        weight += own;
      }
    }
    return new Mean(value, weight);
  }

  /** The phasors of which both parts are in use. */
  Frame wholes() {
    return wholes;
  }

  boolean hasHalves() {
    return !halves.isEmpty();
  }

  /** The halves too. Each takes its missing part from a state, and has no weight in that part. */
  Frame completedFrom(State state) {
    Frame all = wholes.copy();
    double[] x = Unknowns.of(state);
    for (int p = halves.nextSetBit(0); p >= 0; p = halves.nextSetBit(p + 1)) {
      Phasor phasor = phasors.get(p);
      double re = phasor.along(1, 0, x);
      double im = phasor.along(0, 1, x);
      Mean size = mean(phasor.magnitudes(), false);
      Mean turn = mean(phasor.angles(), true);
      all.magnitude()[p] = size.weight() > 0 ? size.value() : Math.hypot(re, im);
      all.angle()[p] = turn.weight() > 0 ? turn.value() : Math.atan2(im, re);
      all.along()[p] = size.weight();
      all.across()[p] = turn.weight() > 0 ? across(re * re + im * im, turn.weight()) : 0;
    }
    return all;
  }
}
