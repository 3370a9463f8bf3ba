package org.truebus.core.estimation;

import org.truebus.sparse.internal.HalfSolver;
import org.truebus.sparse.internal.NormalInverse;

/** The factor of a gain, and the variances that one selected inversion of it gives. */
final class Covariance {
  final Gain gain;
  private NormalInverse inverse;
  private double[] ofChannels;
  private HalfSolver solver;

  Covariance(Gain gain) {
    this.gain = gain;
  }

  double ofState(int stateIndex) {
    return Math.max(0, inverse().variance(stateIndex));
  }

  double ofChannel(int channel) {
    if (ofChannels == null) {
      ofChannels = gain.factor.channelVariances(inverse(), gain.wide);
    }
    return ofChannels[channel] < 0 ? 0 : ofChannels[channel];
  }

  private NormalInverse inverse() {
    if (inverse == null) {
      inverse = new NormalInverse(gain.factor.factor());
    }
    return inverse;
  }

  HalfSolver solver() {
    if (solver == null) {
      solver = new HalfSolver(gain.factor.factor());
    }
    return solver;
  }
}
