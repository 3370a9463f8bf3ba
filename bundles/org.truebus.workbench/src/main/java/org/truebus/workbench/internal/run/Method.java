package org.truebus.workbench.internal.run;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;
import org.truebus.engine.TrueBus;
import org.truebus.engine.run.EstimateOptions;
import org.truebus.engine.run.Pipeline;
import org.truebus.engine.run.PluginSettings;

/** The estimator, the bad-data scheme and the options that the user has chosen. */
public final class Method {

  public static final Option<Boolean> REACTIVE_LIMITS =
      Option.flag(
          "reactive-limits",
          false,
          "In a load flow, keep generators within their reactive limits.");

  /** The options that belong to no plug-in. */
  public static final List<Option<?>> GENERAL =
      Stream.concat(EstimateOptions.GENERAL.stream(), Stream.of(REACTIVE_LIMITS)).toList();

  private final Map<String, String> general = distributionDefaults();
  private final Map<String, Map<String, String>> byPlugin = new HashMap<>();
  private String estimator =
      distributionDefault(EstimateOptions.ESTIMATOR).orElse(TrueBus.DEFAULT_ESTIMATOR);
  private Optional<String> scheme = distributionDefault(EstimateOptions.BAD_DATA);
  private Runnable listener = () -> {};

  /** What a custom distribution has made the default of an option of the command line. */
  private static Optional<String> distributionDefault(Option<?> option) {
    return Optional.ofNullable(System.getProperty("truebus.default." + option.key()));
  }

  private static Map<String, String> distributionDefaults() {
    Map<String, String> defaults = new HashMap<>();
    for (Option<?> option : GENERAL) {
      distributionDefault(option).ifPresent(text -> defaults.put(option.key(), text));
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
    return byPlugin.computeIfAbsent(
        plugin.bundle() + "/" + plugin.id(),
        key -> new HashMap<>(distributionDefaults(plugin).given()));
  }

  private static Settings distributionDefaults(Plugin<?> plugin) {
    Object made = plugin.create();
    List<Option<?>> declared =
        made instanceof Estimator it
            ? it.options()
            : made instanceof BadDataScheme it ? it.options() : List.of();
    Settings defaults =
        EstimateOptions.SET_BY_DEFAULT.parse(distributionDefault(EstimateOptions.SET).orElse(""));
    return PluginSettings.of(plugin.id(), declared, defaults, Settings.DEFAULTS);
  }

  /** Sets what is told when a form has changed the choices. */
  public void onEdit(Runnable action) {
    listener = action;
  }

  public void edited() {
    listener.run();
  }

  /** The choices as a study case holds them. A plug-in's option is under BUNDLE/ID/KEY. */
  public Map<String, String> texts() {
    Map<String, String> texts = new TreeMap<>(general);
    texts.put(EstimateOptions.ESTIMATOR.key(), estimator);
    scheme.ifPresent(id -> texts.put(EstimateOptions.BAD_DATA.key(), id));
    byPlugin.forEach(
        (plugin, given) -> given.forEach((key, text) -> texts.put(plugin + "/" + key, text)));
    return texts;
  }

  /** Whether a key is one that {@link #texts} may have. */
  public static boolean knows(String key) {
    return key.contains("/")
        || Stream.concat(
                GENERAL.stream(), Stream.of(EstimateOptions.ESTIMATOR, EstimateOptions.BAD_DATA))
            .anyMatch(option -> option.key().equals(key));
  }

  /** Replaces all choices by those that {@link #texts} gave. */
  public void restore(Map<String, String> texts) {
    general.clear();
    byPlugin.clear();
    texts.forEach(
        (key, text) -> {
          int slash = key.lastIndexOf('/');
          if (slash >= 0) {
            byPlugin
                .computeIfAbsent(key.substring(0, slash), plugin -> new HashMap<>())
                .put(key.substring(slash + 1), text);
          } else if (knows(key)) {
            general.put(key, text);
          }
        });
    estimator =
        Objects.requireNonNullElse(
            general.remove(EstimateOptions.ESTIMATOR.key()), TrueBus.DEFAULT_ESTIMATOR);
    scheme = Optional.ofNullable(general.remove(EstimateOptions.BAD_DATA.key()));
  }

  public boolean isOn(Option<Boolean> flag) {
    return new Settings(general).get(flag);
  }

  /** A pipeline as the choices stand now; it can be built on another thread. */
  public Pipeline.Builder pipeline(Grid grid) {
    return new TrueBus().pipeline(grid, settings());
  }

  /** The choices, as values of the options of an estimate. */
  public Settings settings() {
    Map<String, String> ofPlugins = new HashMap<>(settingsOf(estimator()));
    ofPlugins.putAll(settingsOf(scheme()));
    Map<String, String> options = new HashMap<>(general);
    options.put(EstimateOptions.ESTIMATOR.key(), estimator);
    options.put(EstimateOptions.BAD_DATA.key(), scheme().id());
    options.put(EstimateOptions.SET.key(), EstimateOptions.pairs(ofPlugins));
    options.remove(REACTIVE_LIMITS.key());
    return new Settings(options);
  }
}
