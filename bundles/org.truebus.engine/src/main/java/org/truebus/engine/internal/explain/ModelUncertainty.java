package org.truebus.engine.internal.explain;

import java.util.OptionalDouble;
import java.util.function.Function;
import org.truebus.core.estimation.ModelError;
import org.truebus.core.estimation.ModelFit;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.estimation.Significance;
import org.truebus.core.plugin.Memory;
import org.truebus.engine.internal.solve.RobustFit;
import org.truebus.engine.internal.solve.Tolerance;

/**
 * Infers how far a model's impedances and sigmas are off. An imperfect model is a hypothesis like
 * any other: it is adopted if it raises the likelihood of the readings by more than its price.
 */
final class ModelUncertainty {
  /** Where the search starts: what utilities find when they measure their lines. */
  private static final double USUAL = 0.02;

  private static final double LEAST = 0.002;
  private static final double MOST = 0.1;
  private static final int STEPS = 6;

  /** Within this factor, two model errors give much the same tests. */
  private static final double SAME = 1.2;

  /**
   * The share of the evidence that is carried to the next scan. A model seldom changes, and a small
   * network shows its errors only over many scans.
   */
  private static final double MEMORY = 0.8;

  /**
   * The most that is carried, in bad meters. It outweighs a scan whose own evidence a fault has
   * spoilt.
   */
  private static final double CONVINCED = 5;

  /** A rejected meter under this many thresholds could be a healthy one on an imperfect model. */
  private static final double MARGINAL = 2;

  /**
   * One clean scan in a hundred fails chi-square. After so many that passed, a narrow failure is
   * taken for that one.
   */
  private static final int SETTLED = 3;

  /** In standard deviations of the objective, beyond its limit. */
  private static final double NARROW = 1.5;

  private final OptionalDouble stated;
  private double carried;
  private double evidence;

  /** The scans in a row that have agreed with an exact model, and whether this one has not. */
  private int agreeing;

  private boolean hasFailed;

  private Tolerance last;

  /** With the model error that the user has stated, if any. */
  ModelUncertainty(OptionalDouble stated) {
    this.stated = stated;
    last = new Tolerance(stated.orElse(0), 1);
  }

  /** The tolerance with which to start a scan. */
  Tolerance expected() {
    return last;
  }

  void save(Memory memory) {
    memory.put("modelError", last.modelError());
    memory.put("noise", last.noise());
    memory.put("carried", carried);
    memory.put("evidence", evidence);
    memory.put("agreeing", agreeing);
  }

  void restore(Memory memory) {
    last = new Tolerance(memory.number("modelError", stated.orElse(0)), memory.number("noise", 1));
    carried = memory.number("carried", 0);
    evidence = memory.number("evidence", 0);
    agreeing = (int) memory.number("agreeing", 0);
  }

  void endScan(Tolerance found, double badMeter) {
    last =
        found.modelError() > 0 && Double.isFinite(found.noise())
            ? found
            : new Tolerance(stated.orElse(0), 1);
    carried = MEMORY * Math.max(0, Math.min(CONVINCED * badMeter, carried + evidence));
    evidence = 0;
    agreeing = hasFailed || carried > 0 ? 0 : Math.min(SETTLED, agreeing + 1);
    hasFailed = false;
  }

  /**
   * The tolerance that suits a solved account; the same one if that is near enough.
   *
   * @param under solves the account with another tolerance
   */
  Tolerance infer(Trial trial, Terms terms, Function<Tolerance, Trial> under) {
    Tolerance now = terms.tolerance();
    if (stated.isPresent()) {
      return stated.getAsDouble() == 0
          ? now
          : unlessNear(now, now.withNoise(noise(trial.residuals())));
    }
    if (now.modelError() == 0 && needsNoError(trial, terms.threshold())) {
      return now;
    }
    Trial uncertain = now.modelError() > 0 ? trial : under.apply(new Tolerance(USUAL, now.noise()));
    // Errors that could not be removed would be taken for a very poor model.
    if (!uncertain.isSolved()
        || uncertain.residuals().above(MARGINAL * terms.threshold()).findAny().isPresent()) {
      return now;
    }
    Residuals best = likeliest(uncertain.residuals());
    // The scans before have settled it, and this one agrees on the size.
    if (uncertain == trial
        && best == trial.residuals()
        && carried > 2 * terms.badMeter()
        && noise(best) > 1) {
      return unlessNear(now, now.withNoise(noise(best)));
    }
    if (!beatsExact(best, carried == 0 || uncertain.bad().isEmpty(), terms.badMeter())) {
      return now.modelError() == 0 ? now : Tolerance.EXACT;
    }
    return unlessNear(
        now, new Tolerance(best.problem().modelError().sigma() * noise(best), noise(best)));
  }

  /**
   * Weighs the evidence for an uncertain model against an exact one, on the same meters.
   *
   * @param isWhole whether those are enough to speak for the scan, so that their agreement settles
   *     it
   */
  private boolean beatsExact(Residuals best, boolean isWhole, double badMeter) {
    Residuals exact =
        Residuals.of(best.problem().withModelError(ModelError.NONE), best.gain().state());
    double threshold = Math.sqrt(badMeter);
    int freedom = exact.degreesOfFreedom();
    if (freedom < 1) {
      return false;
    }
    evidence =
        deviance(RobustFit.cappedObjective(exact, threshold * noise(best)), freedom)
            + exact.logDeterminant()
            - deviance(best.objective(), freedom)
            - best.logDeterminant();
    boolean agrees =
        isWhole
            && exact.objective() <= Significance.chiSquareLimit(freedom)
            && exact.above(threshold).findAny().isEmpty();
    return !agrees && evidence + carried >= badMeter;
  }

  private boolean needsNoError(Trial trial, double threshold) {
    double excess = excess(trial, threshold);
    hasFailed |= excess > 0;
    return excess <= (agreeing == SETTLED ? NARROW : 0) && (carried == 0 || trial.bad().isEmpty());
  }

  /**
   * By how many of its standard deviations chi-square fails, with the marginal bad meters counted
   * in.
   */
  private static double excess(Trial trial, double threshold) {
    Residuals residuals = trial.residuals();
    double[] marginal =
        trial.bad().stream()
            .mapToDouble(i -> Math.abs(residuals.normalized(i)))
            .filter(size -> size < MARGINAL * threshold)
            .toArray();
    // Where many errors are gross, some are bound to be marginal.
    int doubtful = Math.max(0, marginal.length - (trial.bad().cardinality() - marginal.length) / 2);
    int freedom = residuals.degreesOfFreedom() + doubtful;
    double objective = residuals.objective() + doubtful * threshold * threshold;
    return freedom < 1
        ? 0
        : (objective - Significance.chiSquareLimit(freedom)) / Math.sqrt(2 * freedom);
  }

  /**
   * MacKay's iteration: at the optimum, the parameters' part of the objective equals the number of
   * them that is determined.
   */
  private static Residuals likeliest(Residuals start) {
    Residuals residuals = start;
    for (int step = 0; step < STEPS; step++) {
      ModelError error = residuals.problem().modelError();
      ModelFit fit = residuals.modelFit();
      double sigma =
          Math.max(
              LEAST,
              Math.min(
                  MOST,
                  error.sigma()
                      * Math.sqrt(fit.objective() / fit.determined())
                      / noise(residuals)));
      if (!(Math.abs(Math.log(sigma / error.sigma())) > Math.log(SAME) / 2)) {
        break;
      }
      residuals =
          Residuals.of(
              residuals.problem().withModelError(new ModelError(sigma, error.recorded())),
              residuals.gain().state());
    }
    return residuals;
  }

  private static double noise(Residuals residuals) {
    return Math.sqrt(
        Math.max(1, residuals.objective() / Math.max(1, residuals.degreesOfFreedom())));
  }

  /**
   * The objective's part in -2 ln of the likelihood, where the sigmas may all be too small by one
   * factor.
   */
  private static double deviance(double objective, int freedom) {
    return objective <= freedom ? objective : freedom * (1 + Math.log(objective / freedom));
  }

  private static Tolerance unlessNear(Tolerance now, Tolerance other) {
    boolean isNear =
        Math.abs(Math.log(other.modelError() / now.modelError())) < Math.log(SAME)
            && Math.abs(Math.log(other.noise() / now.noise())) < Math.log(SAME) / 2;
    return isNear ? now : other;
  }
}
