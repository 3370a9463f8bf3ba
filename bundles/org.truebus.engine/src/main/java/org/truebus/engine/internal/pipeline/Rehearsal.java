package org.truebus.engine.internal.pipeline;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;

/**
 * Plays out the search for bad meters around one branch on the linearized equations, with and
 * without a correction of the model. It spares the full estimate of a correction that cannot win,
 * such as one that two bad meters suggest because they happen to be neighbours.
 */
final class Rehearsal {
  private static final int POOL = 30;
  private static final double CRITICAL = 1e-5;

  /** The share of a correction's gain that linearization may have left as misfit. */
  private static final double NONLINEARITY = 0.01;

  private final double price;
  private final int[] pool;

  /** The pool's residuals and their covariances, in sigmas. */
  private final double[] residuals;

  private final double[][] covariance;
  private final double costAsRecorded;

  /** Takes the worst of the meters that sit at some buses. */
  Rehearsal(Residuals all, IntStream buses, double threshold) {
    Problem problem = all.problem();
    price = threshold * threshold;
    pool =
        buses
            .flatMap(problem.equations()::metersAt)
            .filter(i -> problem.isInUse(i) && Double.isFinite(all.normalized(i)))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -Math.abs(all.normalized(i))))
            .limit(POOL)
            .mapToInt(Integer::intValue)
            .toArray();
    residuals = IntStream.of(pool).mapToDouble(i -> all.residual(i) / problem.sigma(i)).toArray();
    covariance = StrayPower.covariance(all, pool);
    costAsRecorded = cost(FreedParameters.of(all, List.of()));
  }

  /** Whether a correction, with the bad meters that it leaves, could be the cheaper explanation. */
  boolean favours(FreedParameters correction) {
    double gain = correction.gain();
    return price + ModelErrors.MARGIN - (1 + NONLINEARITY) * gain + cost(correction)
        < costAsRecorded;
  }

  /** The change of the objective, plus the prices paid, as bad meters are eliminated. */
  private double cost(FreedParameters freed) {
    double[] r = residuals.clone();
    double[][] omega = Arrays.stream(covariance).map(double[]::clone).toArray(double[][]::new);
    for (int k = 0; k < freed.rank(); k++) {
      absorb(r, omega, freed.seen(k, pool), freed.multiplier(k));
    }
    double cost = 0;
    while (true) {
      int worst = -1;
      double most = price;
      for (int a = 0; a < r.length; a++) {
        if (omega[a][a] > CRITICAL && r[a] * r[a] > most * omega[a][a]) {
          most = r[a] * r[a] / omega[a][a];
          worst = a;
        }
      }
      if (worst < 0) {
        return cost;
      }
      cost += price - most;
      double deviation = Math.sqrt(omega[worst][worst]);
      absorb(
          r,
          omega,
          Arrays.stream(omega[worst]).map(c -> c / deviation).toArray(),
          r[worst] / deviation);
    }
  }

  /** Takes a unit direction out of the residuals, of which they hold a given amount. */
  private static void absorb(double[] r, double[][] omega, double[] direction, double amount) {
    for (int a = 0; a < r.length; a++) {
      r[a] -= amount * direction[a];
      for (int b = 0; b < r.length; b++) {
        omega[a][b] -= direction[a] * direction[b];
      }
    }
  }
}
