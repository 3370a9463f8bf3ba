package org.truebus.engine.internal.prepare;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.estimation.Suspects;
import org.truebus.core.plugin.Cancellation;

/**
 * Brings forecasts to the level of the readings, and widens the sigmas of those that the readings
 * still contradict. No meter is then blamed for a poor forecast.
 */
final class Calibration {
  private static final int ROUNDS = 40;

  /** The levels have settled when a step gains less than this in the sum of squares. */
  private static final double SETTLED = 0.5;

  /** A forecast with a larger normalized residual is off. It is below any scheme's threshold. */
  private static final double OFF = 2.5;

  /** A reading with a larger one has no say in the levels, if no forecast is nearly as suspect. */
  private static final double BAD = 4;

  /** Forecasts that are at least this share as far off as the worst are widened with it. */
  private static final double ALIKE = 0.7;

  /** A whole zone's sigmas grow by this at most; beyond it, a bad meter is likelier. */
  private static final double WIDEST_ZONE = 3;

  private static final double WILD = 50;

  /** With sigmas so many times wider, forecasts leave the readings to judge each other. */
  private static final double NO_SAY = 1000;

  private static final int SUSPECTS = 500;

  private final List<Forecast> forecasts;
  private final int first;
  private final Levels levels;
  private final double[] widening;
  private final Map<Integer, List<Integer>> byZone;

  /** For forecasts that follow so many readings in a scan. */
  Calibration(List<Forecast> forecasts, int readings) {
    this.forecasts = forecasts;
    first = readings;
    levels = new Levels(forecasts, readings);
    widening = new double[forecasts.size()];
    Arrays.fill(widening, 1);
    byZone =
        IntStream.range(0, forecasts.size())
            .boxed()
            .collect(Collectors.groupingBy(k -> forecasts.get(k).zone()));
  }

  double value(int forecast) {
    return forecasts.get(forecast).value(levels::amount);
  }

  double sigma(int forecast) {
    return widening[forecast] * forecasts.get(forecast).sigma(levels::amount);
  }

  /** Fits the forecasts to the problem of the readings and the forecasts together. */
  void fit(Problem all, Cancellation cancellation) {
    LeastSquares solver = new LeastSquares();
    Problem problem = all;
    for (int round = 0; round < ROUNDS && problem.inUseCount() > 0; round++) {
      problem = updated(problem, 1);
      Estimate estimate = solver.solve(problem, cancellation);
      int[] wild = estimate.isRealistic() ? new int[0] : wildReadings(problem);
      if (wild.length > 0) {
        problem = problem.without(wild);
        continue;
      }
      Residuals fit =
          estimate.isRealistic()
              ? estimate.residuals()
              : Residuals.of(problem, problem.flatStart());
      if (levels.improve(fit) > SETTLED || widenZones(fit)) {
        continue;
      }
      double worst =
          IntStream.range(0, forecasts.size()).mapToDouble(k -> size(fit, k)).max().orElse(0);
      int[] bad = badReadings(fit, Math.max(BAD, Math.hypot(worst, OFF)));
      if (bad.length > 0) {
        problem = problem.without(bad);
        Arrays.fill(widening, 1);
      } else if (worst > OFF) {
        IntStream.range(0, forecasts.size())
            .filter(k -> size(fit, k) > Math.max(OFF, ALIKE * worst))
            .forEach(k -> widening[k] *= size(fit, k));
      } else {
        return;
      }
    }
  }

  /** The equations at a flat start are crude, but a wild reading stands out even there. */
  private int[] wildReadings(Problem problem) {
    Residuals flat = Residuals.of(updated(problem, NO_SAY), problem.flatStart());
    Suspects suspects = Suspects.above(flat, WILD, SUSPECTS);
    return suspects.hasNext()
        ? badReadings(flat, Math.max(WILD, ALIKE * suspects.largest()))
        : new int[0];
  }

  private Problem updated(Problem problem, double wider) {
    double[] values = problem.scan().values();
    double[] sigmas = problem.scan().sigmas();
    for (int k = 0; k < forecasts.size(); k++) {
      values[first + k] = value(k);
      sigmas[first + k] = wider * sigma(k);
    }
    return problem.withScan(problem.scan().withValues(values).withSigmas(sigmas));
  }

  /** Widens each zone whose forecasts are off as a whole, and says whether there was one. */
  private boolean widenZones(Residuals fit) {
    double[] weighted = fit.weighted();
    boolean any = false;
    for (List<Integer> zone : byZone.values()) {
      double found = 0;
      double expected = 0;
      double widest = 1;
      for (int k : zone) {
        found += weighted[first + k] * weighted[first + k];
        expected += fit.problem().isInUse(first + k) ? fit.redundancy(first + k) : 0;
        widest = Math.max(widest, widening[k]);
      }
      if (found > Math.max(2 * expected, BAD) && widest < WIDEST_ZONE) {
        double wider = Math.min(WIDEST_ZONE, widest * Math.sqrt(found / expected));
        zone.forEach(k -> widening[k] = wider);
        any = true;
      }
    }
    return any;
  }

  private double size(Residuals fit, int forecast) {
    double normalized = fit.normalized(first + forecast);
    return fit.problem().isInUse(first + forecast) && Double.isFinite(normalized)
        ? Math.abs(normalized)
        : 0;
  }

  private int[] badReadings(Residuals fit, double bar) {
    Suspects suspects = Suspects.above(fit, bar, SUSPECTS);
    IntStream.Builder bad = IntStream.builder();
    while (suspects.hasNext() && suspects.largest() > bar) {
      bad.add(suspects.removeWorst());
    }
    return bad.build().filter(meter -> meter < first).toArray();
  }
}
