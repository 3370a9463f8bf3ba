package org.truebus.audit.internal.calibration;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Fits the sigmas to the residuals, as variance components: σ² = Σr² / Σρ, where ρ is the meter's
 * redundancy. Each round takes one step. A sigma moves only once the residuals speak against it, or
 * against the given sigmas as a whole.
 */
final class Sigmas {
  /**
   * The prior counts as so much redundancy, which suits guesses that are off by a factor of 1.4.
   */
  private static final double PRIOR = 4;

  /** Neighbours share their residuals, so that a plain step falls short. */
  private static final double OVERSHOOT = 1.4;

  /** In standard deviations: so far off, a sigma is wrong even if all the others are right. */
  private static final double PLAIN = 5;

  private static final double LEAST_FACTOR = 0.05;
  private static final double LEAST_CHANGE = 0.05;
  private static final double LEAST_REDUNDANCY = 3;
  private static final int LEAST_FREEDOM = 15;

  private final double[] factors;
  private final double[] information;
  private final BitSet doubted = new BitSet();
  private boolean guessed;
  private double typical = 1;

  Sigmas(Tuning tuning) {
    factors = tuning.factors;
    information = new double[factors.length];
  }

  void step(IntFunction<Scatter> ofMeter) {
    List<Scatter> scatters = IntStream.range(0, factors.length).mapToObj(ofMeter).toList();
    Arrays.setAll(information, i -> scatters.get(i).information());
    int[] known =
        IntStream.range(0, factors.length)
            .filter(
                i ->
                    scatters.get(i).freedom() >= LEAST_FREEDOM
                        && scatters.get(i).redundancy() > LEAST_REDUNDANCY)
            .toArray();
    if (known.length == 0) {
      return;
    }
    IntToDoubleFunction shown =
        i -> Math.sqrt(scatters.get(i).squares() / scatters.get(i).redundancy());
    IntToDoubleFunction surprise =
        i ->
            Math.abs(Math.log(shown.applyAsDouble(i) / factors[i]))
                * Math.sqrt(2.0 * scatters.get(i).freedom());
    // Among n right sigmas the median surprise is 0.67, give or take 1.1 / √n.
    guessed |= median(known, surprise) > 0.8 + PLAIN * 1.1 / Math.sqrt(known.length);
    Arrays.stream(known).filter(i -> surprise.applyAsDouble(i) > PLAIN).forEach(doubted::set);
    typical = guessed ? median(known, shown) : 1;
    for (int i = 0; i < factors.length; i++) {
      if (guessed || doubted.get(i)) {
        Scatter own = scatters.get(i);
        double wanted =
            Math.sqrt((own.squares() + PRIOR * typical * typical) / (own.redundancy() + PRIOR));
        double stride =
            own.redundancy() > PRIOR && own.information() < 0.7 * own.redundancy() ? OVERSHOOT : 1;
        factors[i] = Math.max(LEAST_FACTOR, factors[i] * Math.pow(wanted / factors[i], stride));
      }
    }
  }

  private static double median(int[] meters, IntToDoubleFunction value) {
    return Arrays.stream(meters).mapToDouble(value).sorted().toArray()[meters.length / 2];
  }

  /** Gives back their own sigmas to the meters for which the residuals determine no other. */
  void settle() {
    for (int i = 0; i < factors.length; i++) {
      double change = Math.abs(Math.log(factors[i]));
      if (change < LEAST_CHANGE || change < (guessed ? 1 : PLAIN) * uncertainty(i)) {
        factors[i] = 1;
      }
    }
  }

  /** The standard deviation of the logarithm of a fitted sigma. */
  double uncertainty(int meter) {
    return 1 / Math.sqrt(2 * information[meter]);
  }

  /** The factor by which the given sigmas are off as a whole. */
  double typical() {
    return typical;
  }
}
