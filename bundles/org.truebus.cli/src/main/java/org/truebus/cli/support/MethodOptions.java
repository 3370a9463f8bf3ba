package org.truebus.cli.support;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.engine.run.Pipeline;
import picocli.CommandLine.Option;

/** The options that say how a scan is estimated. */
public final class MethodOptions {
  @Option(
      names = "--estimator",
      order = 10,
      paramLabel = "ID",
      description = "The estimator; 'truebus plugins' lists them. Default: ${DEFAULT-VALUE}.")
  String estimator = TrueBus.DEFAULT_ESTIMATOR;

  @Option(
      names = "--bad-data",
      order = 11,
      paramLabel = "ID",
      description =
          "The scheme that names bad meters, or none. Default: the estimator's choice, largest-residual for wls.")
  Optional<String> scheme = Optional.empty();

  @Option(
      names = "--threshold",
      order = 12,
      paramLabel = "T",
      description =
          "Normalized residual above which a meter is suspect. The default grows with the number of meters, so that at most 1 clean scan in 100 loses one.")
  Optional<Double> threshold = Optional.empty();

  @Option(
      names = "--set",
      order = 13,
      paramLabel = "KEY=VALUE",
      description = "An option that the estimator or the scheme declares. May be repeated.")
  Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--zero-injection",
      order = 14,
      description = "Treat each bus with no load and no generator as an exact zero injection.")
  boolean zeroInjection;

  @Option(
      names = "--pseudo-meters",
      order = 15,
      description =
          "Fill what the meters cannot see from the case's loads, and list each one used.")
  boolean pseudoMeters;

  @Option(
      names = "--estimate-taps",
      order = 16,
      paramLabel = "BRANCH",
      split = ",",
      description = "Estimate the ratios of these transformers as states.")
  List<String> taps = new ArrayList<>();

  @Option(
      names = "--trust-model",
      order = 17,
      description = "Do not test whether a wrong tap, impedance or status explains the residuals.")
  boolean trustModel;

  public Pipeline pipeline(TrueBus truebus, Grid grid) {
    Pipeline.Builder builder =
        scheme.isPresent()
            ? truebus.pipeline(grid, estimator, scheme.get())
            : truebus.pipeline(grid, estimator);
    if (threshold.isPresent()) {
      double value = threshold.get();
      if (!(Double.isFinite(value) && value > 0)) {
        throw new RefusalException("--threshold must be a number above 0, not " + value);
      }
      builder.threshold(value);
    }
    return builder
        .settings(new Settings(settings))
        .zeroInjection(zeroInjection)
        .pseudoMeters(pseudoMeters)
        .estimateTaps(taps)
        .modelErrors(!trustModel)
        .build();
  }
}
