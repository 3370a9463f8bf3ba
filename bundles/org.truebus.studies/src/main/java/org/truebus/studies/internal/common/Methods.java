package org.truebus.studies.internal.common;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;
import org.truebus.engine.run.EstimateOptions;
import org.truebus.engine.run.Pipeline;
import org.truebus.engine.run.PluginSettings;
import org.truebus.study.Request;

/** The estimators and schemes of a study, each given those of the user's options that it has. */
public final class Methods {
  public static final Option<String> ESTIMATOR = EstimateOptions.ESTIMATOR;
  public static final Option<String> ESTIMATORS =
      Option.text("estimators", ESTIMATOR.defaultText(), "The estimators to score, as A,B; or all")
          .withValueName("IDS");

  // These three are an estimate's, as a study spells them: it trusts the readings by default, has
  // semicolons between pairs, and sweeps over a threshold that is a number.
  public static final Option<String> BAD_DATA =
      Option.text(
              EstimateOptions.BAD_DATA.key(),
              "none",
              "The bad-data scheme that runs with each estimator")
          .withValueName("ID");
  public static final Option<String> SET =
      Option.text(
              EstimateOptions.SET.key(),
              "",
              "Such as tolerance=1e-6 for each chosen method that has it, or kalman.process-sigma=0.001 for that one alone")
          .withValueName("KEY=VALUE")
          .repeatable();
  public static final Option<Double> THRESHOLD =
      Option.number(
          EstimateOptions.THRESHOLD.key(),
          0,
          0,
          1e6,
          "Normalized residual above which a meter is suspect; 0 suits it to the number of meters");

  /** The general options of an estimate. A study always trusts the model that it is given. */
  public static final List<Option<?>> GENERAL =
      EstimateOptions.GENERAL.stream()
          .filter(option -> option != EstimateOptions.TRUST_MODEL)
          .<Option<?>>map(option -> option == EstimateOptions.THRESHOLD ? THRESHOLD : option)
          .toList();

  private final Request request;
  private final String estimator;
  private final String scheme;
  private final Map<String, String> given;
  private final Set<String> declared = new TreeSet<>();
  private Optional<PluginException> fault = Optional.empty();

  /** One estimator with one scheme. A plug-in's fault waits for {@link #pipeline}. */
  public Methods(Request request, String estimator, String scheme) {
    this.request = request;
    this.estimator = estimator;
    this.scheme = scheme;
    given = given(request);
    Plugins plugins = request.truebus().plugins();
    try {
      List<Option<?>> ofEstimator = plugins.estimator(estimator).create().options();
      List<Option<?>> ofScheme = plugins.badDataScheme(scheme).create().options();
      Lists.join(ofEstimator, ofScheme).forEach(option -> declared.add(option.key()));
      given
          .keySet()
          .removeIf(
              key ->
                  !PluginSettings.reaches(key, estimator, ofEstimator)
                      && !PluginSettings.reaches(key, scheme, ofScheme));
      pipeline(request.grid()); // Refuses a wrong value now, and not in every trial.
    } catch (PluginException e) {
      fault = Optional.of(e);
    }
  }

  /** The plug-ins that an option lists. */
  public static List<String> ids(
      Request request, Option<String> option, List<? extends Plugin<?>> installed) {
    List<String> ids = Lists.split(request.get(option), ",;").stream().distinct().toList();
    if (ids.isEmpty()) {
      throw new RefusalException("option " + option.key() + " names nothing");
    }
    return ids.equals(List.of("all")) ? installed.stream().map(Plugin::id).toList() : ids;
  }

  /** The installed estimators that have the types of meter that they need. */
  public static List<Plugin<Estimator>> estimatorsFor(Plugins plugins, List<Meter> meters) {
    Set<MeterType> present = meters.stream().map(Meter::type).collect(Collectors.toSet());
    return plugins.estimators().stream().filter(each -> isServed(each, present)).toList();
  }

  /** A faulty one stays in, so that its fault is reported. */
  private static boolean isServed(Plugin<Estimator> estimator, Set<MeterType> present) {
    try {
      return present.containsAll(estimator.create().neededTypes());
    } catch (RuntimeException e) {
      return true;
    }
  }

  private static Map<String, String> given(Request request) {
    Map<String, String> given = new TreeMap<>();
    for (String item : Lists.split(request.get(SET), ";")) {
      String[] pair = item.split("=", 2);
      if (pair.length < 2) {
        throw new RefusalException(
            "option set: '" + item + "' needs a value, as in tolerance=1e-6");
      }
      given.put(pair[0].strip(), pair[1]);
    }
    return given;
  }

  /** The keys that a request gives to plug-ins. */
  public static Set<String> keys(Request request) {
    return given(request).keySet();
  }

  /** Refuses an option that none of the plug-ins of a study declares. */
  public static void requireDeclared(Request request, Collection<Methods> all) {
    Set<String> known = new TreeSet<>();
    Set<String> chosen = new HashSet<>();
    Map<String, String> unused = given(request);
    for (Methods methods : all) {
      known.addAll(methods.declared);
      Collections.addAll(chosen, methods.estimator, methods.scheme);
      unused.keySet().removeAll(methods.given.keySet());
    }
    Set<String> unknown =
        new TreeSet<>(request.truebus().settingsFor(chosen, new Settings(unused)).given().keySet());
    if (!unknown.isEmpty()) {
      throw new RefusalException(
          "neither the study nor its plug-ins have an option '%s'; the plug-ins have %s"
              .formatted(
                  unknown.iterator().next(), known.isEmpty() ? "none" : String.join(", ", known)));
    }
  }

  /** A pipeline that remembers nothing yet, and takes its model as it is. */
  public Pipeline pipeline(Grid grid) {
    if (fault.isPresent()) {
      throw fault.get();
    }
    Map<String, String> options = new HashMap<>(request.settings().given());
    if (request.get(THRESHOLD) == 0) {
      options.remove(THRESHOLD.key());
    }
    options.put(ESTIMATOR.key(), estimator);
    options.put(BAD_DATA.key(), scheme);
    options.put(SET.key(), EstimateOptions.pairs(given));
    options.put(EstimateOptions.TRUST_MODEL.key(), "true");
    return request.truebus().pipeline(grid, new Settings(options)).build();
  }
}
