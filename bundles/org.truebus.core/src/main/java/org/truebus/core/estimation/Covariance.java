package org.truebus.core.estimation;

import java.util.Arrays;
import java.util.Optional;
import org.truebus.sparse.internal.HalfSolver;
import org.truebus.sparse.internal.NormalInverse;

/** The factor of a gain, and the variances that one selected inversion of it gives. */
final class Covariance {
  final Gain gain;
  private double[] ofStates;

  /** As large as the factor, and so kept only until the channels have their variances. */
  private Optional<NormalInverse> inverse = Optional.empty();

  private double[] ofChannels;
  private HalfSolver solver;

  Covariance(Gain gain) {
    this.gain = gain;
  }

  double ofState(int stateIndex) {
    if (ofStates == null) {
      invert();
    }
    return ofStates[stateIndex];
  }

  double ofChannel(int channel) {
    if (ofChannels == null) {
      ofChannels = gain.factor.channelVariances(inverse.orElseGet(this::invert), gain.wide);
      inverse = Optional.empty();
    }
    return ofChannels[channel] < 0 ? 0 : ofChannels[channel];
  }

  private NormalInverse invert() {
    NormalInverse found = new NormalInverse(gain.factor.factor());
    ofStates = new double[gain.problem().stateCount()];
    Arrays.setAll(ofStates, k -> Math.max(0, found.variance(k)));
    inverse = Optional.of(found);
    return found;
  }

  HalfSolver solver() {
    if (solver == null) {
      solver = new HalfSolver(gain.factor.factor());
    }
    return solver;
  }
}
