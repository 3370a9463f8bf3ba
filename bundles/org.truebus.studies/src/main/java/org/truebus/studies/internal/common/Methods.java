package org.truebus.studies.internal.common;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;
import org.truebus.engine.run.EstimateOptions;
import org.truebus.engine.run.Pipeline;
import org.truebus.study.Request;

/** The estimators and schemes of a study, each given those of the user's options that it has. */
public final class Methods {
  public static final Option<String> ESTIMATOR = EstimateOptions.ESTIMATOR;
  public static final Option<String> ESTIMATORS =
      Option.text("estimators", ESTIMATOR.defaultText(), "The estimators to score, as A,B; or all");

  // These three are an estimate's, as a study spells them: it trusts the readings by default, has
  // semicolons between pairs, and sweeps over a threshold that is a number.
  public static final Option<String> BAD_DATA =
      Option.text(
          EstimateOptions.BAD_DATA.key(),
          "none",
          "The bad-data scheme that runs with each estimator");
  public static final Option<String> SET =
      Option.text(
              EstimateOptions.SET.key(),
              "",
              "KEY=VALUE for an option that a chosen plug-in declares")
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

  /** One estimator with one scheme. */
  public Methods(Request request, String estimator, String scheme) {
    this.request = request;
    this.estimator = estimator;
    this.scheme = scheme;
    Plugins plugins = request.truebus().plugins();
    Lists.join(
            plugins.estimator(estimator).create().options(),
            plugins.badDataScheme(scheme).create().options())
        .forEach(option -> declared.add(option.key()));
    given = given(request);
    given.keySet().retainAll(declared);
    pipeline(request.grid()); // Refuses a wrong value now, and not in every trial.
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

  private static Map<String, String> given(Request request) {
    Map<String, String> given = new TreeMap<>();
    for (String item : Lists.split(request.get(SET), ";")) {
      String[] pair = item.split("=", 2);
      if (pair.length < 2) {
        throw new RefusalException("option set: '" + item + "' is not KEY=VALUE");
      }
      given.put(pair[0].strip(), pair[1]);
    }
    return given;
  }

  /** Refuses an option that none of the plug-ins of a study declares. */
  public static void requireDeclared(Request request, Collection<Methods> all) {
    Set<String> known = new TreeSet<>();
    all.forEach(methods -> known.addAll(methods.declared));
    for (String key : given(request).keySet()) {
      if (!known.contains(key)) {
        throw new RefusalException(
            "neither the study nor its plug-ins have an option '%s'; the plug-ins have %s"
                .formatted(key, known.isEmpty() ? "none" : String.join(", ", known)));
      }
    }
  }

  /** A pipeline that remembers nothing yet, and takes its model as it is. */
  public Pipeline pipeline(Grid grid) {
    Map<String, String> options = new HashMap<>(request.settings().given());
    options.keySet().retainAll(GENERAL.stream().map(Option::key).toList());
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
