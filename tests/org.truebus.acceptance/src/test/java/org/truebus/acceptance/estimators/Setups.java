package org.truebus.acceptance.estimators;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.truebus.acceptance.estimation.Runs;
import org.truebus.core.estimation.ScanFit;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.Plugin;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.Pipeline;
import org.truebus.testkit.internal.Series;

/** Sets estimators up with options. */
public final class Setups {
  private Setups() {}

  /** The ids of the installed estimators that give magnitudes. DcTest has the other. */
  public static Stream<String> acEstimators() {
    return Runs.TRUEBUS.plugins().estimators().stream()
        .filter(plugin -> !plugin.create().flowModel(Settings.DEFAULTS).isDc())
        .map(Plugin::id)
        .filter(Setups::takesScada);
  }

  /** Whether an estimator can do without PMUs. The one that cannot has tests of its own. */
  public static boolean takesScada(String estimator) {
    return !estimator.equals("linear-phasor");
  }

  /** A pipeline with the estimator's default scheme, and options written as KEY=VALUE. */
  static Pipeline pipeline(Grid grid, String estimator, String... options) {
    return Runs.TRUEBUS.pipeline(grid, estimator).settings(settings(options)).build();
  }

  /** An estimator's own session, with no scheme and no engine around it. */
  static Series series(String estimator, String... options) {
    return new Series(Runs.TRUEBUS.plugins().estimator(estimator).create(), settings(options));
  }

  static Settings settings(String... options) {
    return new Settings(
        Stream.of(options)
            .map(option -> option.split("=", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])));
  }

  static int meter(Scan scan, String id) {
    return scan.meters().stream().map(Meter::id).toList().indexOf(id);
  }

  static boolean restarted(ScanResult result) {
    return result.findings().contains(ScanFit.restart());
  }
}
