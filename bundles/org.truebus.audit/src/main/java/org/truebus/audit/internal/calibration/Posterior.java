package org.truebus.audit.internal.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.truebus.sparse.NormalEquations;

/**
 * The errors and their covariance, for priors about zero. One error's prior can be changed at the
 * cost of a solve, as in Tipping and Faul's sparse Bayesian learning.
 */
final class Posterior {
  private static final int COLUMNS_KEPT = 250;

  private final NormalEquations gain;
  private final int unknowns;
  private final double[] means;
  private final double[] priors;
  private final List<Update> updates = new ArrayList<>();
  private final Map<Integer, double[]> solved = new HashMap<>();
  private double[] variances = {};

  /** The covariance loses weight × column × columnᵀ. */
  private record Update(double[] column, double weight) {}

  Posterior(NormalEquations gain, int unknowns, double[] means, double[] priors) {
    this.gain = gain;
    this.unknowns = unknowns;
    this.means = means;
    this.priors = priors;
  }

  double mean(int j) {
    return means[j];
  }

  double prior(int j) {
    return priors[j];
  }

  double variance(int j) {
    if (variances.length == 0) {
      variances = Arrays.copyOf(gain.variances(), means.length);
    }
    return variances[j];
  }

  /** What the readings say of an error, with all the others left to their priors. */
  Likelihood likelihood(int j) {
    return Likelihood.of(means[j], variance(j), priors[j]);
  }

  /** What they would say of each error if one of them had another prior. */
  IntFunction<Likelihood> likelihoodsIf(int j, double prior) {
    Update update = update(j, prior);
    return k -> {
      double share = update.weight() * update.column()[k];
      return k == j
          ? likelihood(j)
          : Likelihood.of(
              means[k] - share * means[j], variance(k) - share * update.column()[k], priors[k]);
    };
  }

  void setPrior(int j, double prior) {
    Update update = update(j, prior);
    double mean = means[j];
    for (int k = 0; k < means.length; k++) {
      double share = update.weight() * update.column()[k];
      means[k] -= share * mean;
      variances[k] -= share * update.column()[k];
    }
    priors[j] = prior;
    updates.add(update);
  }

  /** Returns an action that undoes all later changes of priors. */
  Runnable checkpoint() {
    variance(0);
    double[] oldMeans = means.clone();
    double[] oldVariances = variances.clone();
    double[] oldPriors = priors.clone();
    List<Update> oldUpdates = List.copyOf(updates);
    return () -> {
      System.arraycopy(oldMeans, 0, means, 0, means.length);
      System.arraycopy(oldVariances, 0, variances, 0, means.length);
      System.arraycopy(oldPriors, 0, priors, 0, means.length);
      updates.clear();
      updates.addAll(oldUpdates);
    };
  }

  /** The correlation of one error with each. */
  IntToDoubleFunction correlations(int j) {
    double[] column = covariances(j);
    return k -> column[k] / Math.sqrt(variance(j) * variance(k));
  }

  int updateCount() {
    return updates.size();
  }

  private Update update(int j, double prior) {
    double added = 1 / prior - 1 / priors[j];
    return new Update(covariances(j), added / (1 + added * variance(j)));
  }

  private double[] solve(int j) {
    double[] unit = new double[unknowns];
    unit[j] = 1;
    return Arrays.copyOf(gain.solve(unit), means.length);
  }

  private double[] covariances(int j) {
    if (solved.size() > COLUMNS_KEPT) {
      solved.clear();
    }
    double[] column = solved.computeIfAbsent(j, this::solve).clone();
    for (Update earlier : updates) {
      double share = earlier.weight() * earlier.column()[j];
      for (int k = 0; k < column.length; k++) {
        column[k] -= share * earlier.column()[k];
      }
    }
    return column;
  }
}
