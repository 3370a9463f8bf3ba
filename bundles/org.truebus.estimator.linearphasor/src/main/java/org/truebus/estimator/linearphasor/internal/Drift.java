package org.truebus.estimator.linearphasor.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * How far a phasor's weights are from those in a kept gain: Σ(λ + 1/λ - 2) over the two ratios λ of
 * the one to the other. Wrong weights leave a fit unbiased, and raise its objective by about a
 * quarter of this at most.
 */
record Drift(int phasor, double size) {
  /** One weight may be off by a factor of nearly six. */
  private static final double TOLERATED = 4;

  /** For each unknown. It adds at most a quarter to the variance of the state. */
  private static final double BUDGET = 1;

  /** The phasors that need their present weights; empty if they are too many to compensate. */
  static Optional<int[]> worst(Frame base, Turned now, int unknowns) {
    List<Drift> large = new ArrayList<>();
    double[] sizes = new double[now.cos().length];
    double rest = 0;
    for (int p = 0; p < sizes.length; p++) {
      double size = between(base, now, p);
      if (size > TOLERATED) {
        large.add(new Drift(p, size));
      } else {
        sizes[p] = size;
        rest += size;
      }
    }
    if (rest > BUDGET * unknowns) {
      List<Drift> small = new ArrayList<>();
      for (int p = 0; p < sizes.length; p++) {
        small.add(new Drift(p, sizes[p]));
      }
      small.sort(Comparator.comparingDouble(Drift::size).reversed());
      for (int k = 0; rest > BUDGET * unknowns && k < small.size(); k++) {
        large.add(small.get(k));
        rest -= small.get(k).size();
      }
    }
    return large.size() > Compensation.MOST
        ? Optional.empty()
        : Optional.of(large.stream().mapToInt(Drift::phasor).toArray());
  }

  private static double between(Frame base, Turned now, int p) {
    Frame frame = now.frame();
    if (!base.isWhole(p) || !frame.isWhole(p)) {
      return base.isAbsent(p) && frame.isAbsent(p) ? 0 : Double.POSITIVE_INFINITY;
    }
    double kept =
        apart(base.along()[p], frame.along()[p]) + apart(base.across()[p], frame.across()[p]);
    double swapped =
        apart(base.along()[p], frame.across()[p]) + apart(base.across()[p], frame.along()[p]);
    return now.cos()[p] * now.cos()[p] * kept + now.sin()[p] * now.sin()[p] * swapped;
  }

  private static double apart(double first, double second) {
    return (first - second) * (first - second) / (first * second);
  }
}
