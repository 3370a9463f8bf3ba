package org.truebus.acceptance.estimators;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;
import org.truebus.testkit.EstimatorContract;

/** Runs the contract suite against every registered estimator. */
class EstimatorContractTest {
  /** Once with its defaults, and once for each other word that one of its options allows. */
  @TestFactory
  Stream<DynamicTest> everyEstimatorKeepsTheContract() {
    return Plugins.installed().estimators().stream()
        .flatMap(plugin -> variants(plugin.create()).flatMap(settings -> tests(plugin, settings)));
  }

  private static Stream<Settings> variants(Estimator estimator) {
    Stream<Settings> others =
        estimator.options().stream()
            .flatMap(
                option ->
                    option.choices().stream()
                        .filter(word -> !word.equals(option.defaultText()))
                        .map(word -> Settings.of(option.key(), word)));
    return Stream.concat(Stream.of(Settings.DEFAULTS), others);
  }

  private static Stream<DynamicTest> tests(Plugin<Estimator> plugin, Settings settings) {
    String name = plugin.id() + " " + settings.given() + ": ";
    return EstimatorContract.checks(plugin.create(), settings).stream()
        .map(check -> DynamicTest.dynamicTest(name + check.name(), check::run));
  }
}
