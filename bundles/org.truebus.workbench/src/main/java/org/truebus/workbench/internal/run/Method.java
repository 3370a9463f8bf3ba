package org.truebus.workbench.internal.run;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;
import org.truebus.engine.TrueBus;
import org.truebus.engine.run.Pipeline;
import org.truebus.io.text.Decimals;

/** The estimator, the bad-data scheme and the options that the user has chosen. */
public final class Method {
  public static final Option<String> THRESHOLD =
      Option.text(
          "threshold",
          "auto",
          "Normalized residual above which a meter is suspect. With auto it grows with the number of meters, so that at most 1 clean scan in 100 loses one.");
  public static final Option<Boolean> ZERO_INJECTION =
      Option.flag(
          "zero-injection",
          false,
          "Treat each bus with no load and no generator as an exact zero injection.");
  private static final Option<Boolean> PSEUDO_METERS =
      Option.flag("pseudo-meters", false, "Fill what the meters cannot see from the case's loads.");
  private static final Option<Boolean> MODEL_ERRORS =
      Option.flag(
          "find-model-errors",
          true,
          "Test whether a wrong tap, impedance or status explains the residuals.");
  private static final Option<String> TAPS =
      Option.text(
          "estimate-taps",
          "",
          "The ids of transformers whose ratios are estimated, with commas between them.");
  public static final Option<Boolean> REACTIVE_LIMITS =
      Option.flag(
          "reactive-limits",
          false,
          "In a load flow, keep generators within their reactive limits.");

  /** The options that belong to no plug-in. */
  public static final List<Option<?>> GENERAL =
      List.of(THRESHOLD, TAPS, ZERO_INJECTION, PSEUDO_METERS, MODEL_ERRORS, REACTIVE_LIMITS);

  private final Map<String, String> general = distributionDefaults();
  private final Map<String, Map<String, String>> byPlugin = new HashMap<>();
  private String estimator = distributionDefault("estimator").orElse(TrueBus.DEFAULT_ESTIMATOR);
  private Optional<String> scheme = distributionDefault("bad-data");

  /** What a custom distribution has made the default of an option of the command line. */
  private static Optional<String> distributionDefault(String option) {
    return Optional.ofNullable(System.getProperty("truebus.default." + option));
  }

  private static Map<String, String> distributionDefaults() {
    Map<String, String> defaults = new HashMap<>();
    for (Option<?> option : GENERAL) {
      distributionDefault(option.key()).ifPresent(text -> defaults.put(option.key(), text));
    }
    if (distributionDefault("trust-model").filter(Boolean::parseBoolean).isPresent()) {
      defaults.put(MODEL_ERRORS.key(), "false");
    }
    return defaults;
  }

  public Plugin<Estimator> estimator() {
    return Plugins.installed().estimator(estimator);
  }

  /** The scheme that was chosen, or else the one that the estimator prefers. */
  public Plugin<BadDataScheme> scheme() {
    return Plugins.installed()
        .badDataScheme(scheme.orElseGet(() -> estimator().create().defaultScheme()));
  }

  public void chooseEstimator(String id) {
    estimator = id;
  }

  public void chooseScheme(String id) {
    scheme = Optional.of(id);
  }

  /** The texts given to the general options, for a form to change. */
  public Map<String, String> general() {
    return general;
  }

  /** The texts given to the options of a plug-in, for a form to change. */
  public Map<String, String> settingsOf(Plugin<?> plugin) {
    return byPlugin.computeIfAbsent(plugin.bundle() + "/" + plugin.id(), key -> new HashMap<>());
  }

  public boolean isOn(Option<Boolean> flag) {
    return new Settings(general).get(flag);
  }

  /** A pipeline as the choices stand now; it can be built on another thread. */
  public Pipeline.Builder pipeline(Grid grid) {
    Settings common = new Settings(general);
    Map<String, String> given = new HashMap<>(settingsOf(estimator()));
    given.putAll(settingsOf(scheme()));
    Pipeline.Builder builder = new TrueBus().pipeline(grid, estimator, scheme().id());
    String threshold = common.get(THRESHOLD);
    if (!threshold.isEmpty() && !threshold.equalsIgnoreCase(THRESHOLD.defaultText())) {
      double value = Decimals.parse(threshold);
      if (!(value > 0 && Double.isFinite(value))) {
        throw new RefusalException(
            "The threshold must be auto or a number above 0, not '" + threshold + "'.");
      }
      builder.threshold(value);
    }
    return builder
        .settings(new Settings(given))
        .zeroInjection(isOn(ZERO_INJECTION))
        .pseudoMeters(isOn(PSEUDO_METERS))
        .modelErrors(isOn(MODEL_ERRORS))
        .estimateTaps(
            Stream.of(common.get(TAPS).split(","))
                .map(String::strip)
                .filter(id -> !id.isEmpty())
                .toList());
  }
}
