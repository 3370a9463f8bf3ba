package org.truebus.studies.internal.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.studies.internal.common.Draws;
import org.truebus.studies.internal.common.Truth;
import org.truebus.study.Request;

/**
 * Turns true values into readings. A meter's bias, noise and loss depend on the seed, the meter and
 * the scan alone, so two placements that share a meter share its readings.
 */
final class Instruments {
  static final Option<Double> NOISE =
      Option.number("noise", 1, 0, 1000, "The noise, as a multiple of each meter's stated sigma");
  private static final Option<Double> BIAS =
      Option.number(
          "bias",
          0,
          0,
          1000,
          "Standard deviation of a constant bias, in sigmas, for meters without a bias_sigma");
  private static final Option<Integer> ERRORS =
      Option.integer("errors", 0, 0, Integer.MAX_VALUE, "Gross errors to plant in each scan");
  private static final Option<Double> SIZE =
      Option.number("size", 20, 0, 1e9, "The size of a gross error, in sigmas");
  private static final Option<Double> LOST =
      Option.number("lost", 0, 0, 100, "The percentage of readings that are lost");

  static final List<Option<?>> OPTIONS = List.of(NOISE, BIAS, ERRORS, SIZE, LOST);

  private final double noise;
  private final int errors;
  private final double size;
  private final double lost;
  private final Draws[] streams;
  private final double[] biasSigmas;
  private final double[] biases;

  /** A gross error, in per unit. */
  record Planted(int meter, double error) {}

  record Reading(Scan scan, List<Planted> planted) {}

  Instruments(Request request, Truth base) {
    noise = request.get(NOISE);
    errors = request.get(ERRORS);
    size = request.get(SIZE);
    lost = request.get(LOST) / 100;
    Scan exact = base.exact();
    Draws seed = Draws.of(request);
    double bias = request.get(BIAS);
    streams = new Draws[exact.size()];
    biasSigmas = new double[exact.size()];
    biases = new double[exact.size()];
    for (int i = 0; i < streams.length; i++) {
      Meter meter = exact.meter(i);
      streams[i] = seed.at(meter.id());
      double stated = meter.biasSigma() > 0 ? meter.biasSigma() : bias * exact.sigma(i);
      biasSigmas[i] = exact.sigma(i) == 0 ? 0 : stated;
      biases[i] = biasSigmas[i] * streams[i].at(-1).normal();
    }
    long noisy = Arrays.stream(exact.sigmas()).filter(sigma -> sigma > 0).count();
    if (errors > noisy) {
      throw new RefusalException(errors + " errors cannot be planted among " + noisy + " meters");
    }
  }

  double biasSigma(int meter) {
    return biasSigmas[meter];
  }

  /** What the meters read in a scan. Exact constraints are never wrong or lost. */
  Reading read(Scan exact, int scan) {
    double[] values = exact.values();
    double[] lot = new double[values.length];
    int[] sign = new int[values.length];
    List<Integer> present = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      Draws draws = streams[i].at(scan);
      values[i] += biases[i] + noise * exact.sigma(i) * draws.normal();
      lot[i] = draws.share();
      sign[i] = draws.sign();
      if (exact.sigma(i) > 0 && draws.share() < lost) {
        values[i] = Double.NaN;
      } else if (exact.sigma(i) > 0 && errors > 0) {
        present.add(i);
      }
    }
    List<Planted> planted =
        present.stream()
            .sorted(Comparator.comparingDouble(i -> lot[i]))
            .limit(errors)
            .sorted()
            .map(i -> new Planted(i, sign[i] * size * exact.sigma(i)))
            .toList();
    planted.forEach(error -> values[error.meter()] += error.error());
    return new Reading(exact.withValues(values), planted);
  }
}
