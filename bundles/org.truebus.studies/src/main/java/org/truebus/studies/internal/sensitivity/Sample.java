package org.truebus.studies.internal.sensitivity;

/** The mean and variance of each probe's error over noisy trials: a check on the linear theory. */
final class Sample {
  private final double[] means;
  private final double[] squares;
  private int count;

  Sample(int probes) {
    means = new double[probes];
    squares = new double[probes];
  }

  /** Welford's update, which keeps a small variance beside a large mean. */
  void add(double[] errors) {
    count++;
    for (int k = 0; k < errors.length; k++) {
      double step = errors[k] - means[k];
      means[k] += step / count;
      squares[k] += step * (errors[k] - means[k]);
    }
  }

  int count() {
    return count;
  }

  double mean(int probe) {
    return count > 0 ? means[probe] : Double.NaN;
  }

  double variance(int probe) {
    return count > 1 ? squares[probe] / (count - 1) : Double.NaN;
  }
}
