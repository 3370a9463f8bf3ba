package org.truebus.engine.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;
import org.truebus.io.text.Decimals;

/**
 * The options of an estimate. The flags of the command line, the workbench's form and the options
 * of the studies are made from this list, and {@code TrueBus.pipeline} reads their values.
 */
public final class EstimateOptions {
  /** The id of the estimator that is used unless another is chosen. */
  public static final String DEFAULT_ESTIMATOR = "wls";

  private static final String AUTO = "auto";

  public static final Option<String> ESTIMATOR =
      Option.text("estimator", DEFAULT_ESTIMATOR, "The estimator; 'truebus plugins' lists them")
          .withValueName("ID");

  /** Empty leaves the choice to the estimator. */
  public static final Option<String> BAD_DATA =
      Option.text(
              "bad-data",
              "",
              "The scheme that names bad meters, or none. By default the estimator's choice, largest-residual for wls")
          .withValueName("ID");

  public static final Option<OptionalDouble> THRESHOLD =
      Option.of(
              "threshold",
              AUTO,
              "a number above 0, or auto",
              EstimateOptions::threshold,
              "Normalized residual above which a meter is suspect. With auto it grows with the number of meters, so that at most 1 clean scan in 100 loses one")
          .withValueName("T");

  /** Its text has a line for each pair, as {@link #pairs} writes it. */
  public static final Option<Settings> SET =
      Option.of(
              "set",
              "",
              "KEY=VALUE",
              EstimateOptions::settings,
              "An option that the estimator or the scheme declares; ID.KEY=VALUE goes to that plug-in alone")
          .withValueName("KEY=VALUE")
          .repeatable();

  /**
   * A distribution's defaults for {@link #SET}, which a plug-in takes only if it declares them. No
   * user gives it, so it is not among {@link #ALL}.
   */
  public static final Option<Settings> SET_BY_DEFAULT =
      Option.of(
          "set-by-default",
          "",
          "KEY=VALUE, with semicolons between pairs",
          text -> settings(text.replaceAll("\\s*;\\s*", "\n")),
          "The distribution's defaults for the options of plug-ins");

  public static final Option<Boolean> ZERO_INJECTION =
      Option.flag(
          "zero-injection",
          false,
          "Treat each bus with no load and no generator as an exact zero injection");

  public static final Option<Boolean> PSEUDO_METERS =
      Option.flag(
          "pseudo-meters",
          false,
          "Fill what the meters cannot see from the case's loads, and list each one used");

  public static final Option<Boolean> PSEUDO_METERS_EVERYWHERE =
      Option.flag(
          "pseudo-meters-everywhere",
          false,
          "A pseudo-meter for every unmetered load and generator, scaled to the metered level");

  public static final Option<List<String>> ESTIMATE_TAPS =
      Option.of(
              "estimate-taps",
              "",
              "ids with commas between them",
              EstimateOptions::ids,
              "Estimate the ratios of these transformers as states: their ids, as A,B")
          .withValueName("BRANCH")
          .repeatable();

  public static final Option<Boolean> TRUST_MODEL =
      Option.flag(
          "trust-model",
          false,
          "Do not test whether a wrong tap, impedance or status explains the residuals");

  public static final Option<OptionalDouble> MODEL_ERROR =
      Option.of(
              "model-error",
              AUTO,
              "a percentage from 0 to 100, or auto",
              EstimateOptions::percentage,
              "The standard deviation of every R, X and B, in percent. With auto it is inferred, and is 0 while the readings agree with an exact model")
          .withValueName("PERCENT");

  /** Every option, in the order in which users are shown them. */
  public static final List<Entry<?>> ALL =
      List.of(
          // These two choose the plug-ins with which a builder starts.
          entry(ESTIMATOR, (builder, id) -> {}),
          entry(BAD_DATA, (builder, id) -> {}),
          entry(THRESHOLD, (builder, value) -> value.ifPresent(builder::threshold)),
          entry(SET, Pipeline.Builder::settings),
          entry(ZERO_INJECTION, Pipeline.Builder::zeroInjection),
          entry(PSEUDO_METERS, Pipeline.Builder::pseudoMeters),
          entry(PSEUDO_METERS_EVERYWHERE, Pipeline.Builder::pseudoMetersEverywhere),
          entry(ESTIMATE_TAPS, Pipeline.Builder::estimateTaps),
          entry(MODEL_ERROR, (builder, value) -> value.ifPresent(builder::modelError)),
          entry(TRUST_MODEL, (builder, trust) -> builder.modelErrors(!trust)));

  /** The options that neither choose a plug-in nor belong to one. */
  public static final List<Option<?>> GENERAL =
      options().stream()
          .filter(option -> option != ESTIMATOR && option != BAD_DATA && option != SET)
          .toList();

  /**
   * An option, with what it does to a pipeline.
   *
   * @param valueName what a help text calls its value; empty for a flag
   * @param repeatable whether it may be given several times; its text then has a line for each
   * @param <T> the type of its value
   */
  public record Entry<T>(
      Option<T> option,
      String valueName,
      boolean repeatable,
      BiConsumer<Pipeline.Builder, T> effect) {
    void apply(Settings settings, Pipeline.Builder builder) {
      effect.accept(builder, settings.get(option));
    }
  }

  private EstimateOptions() {}

  private static <T> Entry<T> entry(Option<T> option, BiConsumer<Pipeline.Builder, T> effect) {
    return new Entry<>(option, option.valueName(), option.isRepeatable(), effect);
  }

  /** The options of {@link #ALL}. */
  public static List<Option<?>> options() {
    return ALL.stream().<Option<?>>map(Entry::option).toList();
  }

  /**
   * Gives a builder, whose plug-ins are chosen, the values of the other options.
   *
   * @throws org.truebus.core.plugin.RefusalException if a value is not allowed
   */
  public static Pipeline.Builder apply(Settings settings, Pipeline.Builder builder) {
    ALL.forEach(entry -> entry.apply(settings, builder));
    return builder.defaultSettings(settings.get(SET_BY_DEFAULT));
  }

  /** Values for the options of plug-ins, as the text of {@link #SET}. */
  public static String pairs(Map<String, String> values) {
    return values.entrySet().stream()
        .map(pair -> pair.getKey() + "=" + pair.getValue())
        .collect(Collectors.joining("\n"));
  }

  private static OptionalDouble threshold(String text) {
    if (text.isEmpty() || text.equalsIgnoreCase(AUTO)) {
      return OptionalDouble.empty();
    }
    double value = Decimals.parse(text);
    if (!(Double.isFinite(value) && value > 0)) {
      throw new IllegalArgumentException("not above 0");
    }
    return OptionalDouble.of(value);
  }

  private static OptionalDouble percentage(String text) {
    if (text.isEmpty() || text.equalsIgnoreCase(AUTO)) {
      return OptionalDouble.empty();
    }
    double value = Decimals.parse(text.replaceFirst("\\s*%$", ""));
    if (!(value >= 0 && value <= 100)) {
      throw new IllegalArgumentException("out of range");
    }
    return OptionalDouble.of(value);
  }

  private static Settings settings(String text) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String line : text.lines().toList()) {
      String[] pair = line.split("=", 2);
      if (pair.length < 2) {
        throw new IllegalArgumentException("no value");
      }
      values.put(pair[0].strip(), pair[1]);
    }
    return new Settings(values);
  }

  private static List<String> ids(String text) {
    return Stream.of(text.split("[,\n]")).map(String::strip).filter(id -> !id.isEmpty()).toList();
  }
}
