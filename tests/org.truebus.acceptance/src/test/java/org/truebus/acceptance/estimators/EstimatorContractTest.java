package org.truebus.acceptance.estimators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.Problem;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;
import org.truebus.testkit.Check;
import org.truebus.testkit.EstimatorContract;

/** Setups the contract suite against every registered estimator. */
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

  private static List<String> broken(Estimator estimator) {
    return EstimatorContract.checks(estimator).stream()
        .filter(check -> catchThrowable(check::run) != null)
        .map(Check::name)
        .toList();
  }

  private static Estimate fit(Problem problem, Cancellation cancellation) {
    return new LeastSquares().solve(problem, cancellation);
  }

  @Test
  void catchesAnEstimatorThatCannotBeCancelled() {
    assertThat(broken(settings -> (problem, cancellation) -> fit(problem, Cancellation.NEVER)))
        .containsExactly("cancelling stops it, and does no harm");
  }

  @Test
  void catchesAnEstimatorThatStopsEarly() {
    Estimator hasty = settings -> new LeastSquares(1, 1)::solve;
    assertThat(broken(hasty)).contains("noise-free readings lead to the true state");
  }

  @Test
  void catchesAnEstimatorThatFavoursTheFirstMeter() {
    Estimator partial =
        settings ->
            (problem, cancellation) -> {
              double[] sigmas = problem.scan().sigmas();
              sigmas[0] /= 2;
              return fit(problem.withScan(problem.scan().withSigmas(sigmas)), cancellation);
            };
    assertThat(broken(partial)).containsExactly("the order of elements does not matter");
  }

  @Test
  void catchesAnEstimatorThatTakesEveryMeterBack() {
    Estimator stubborn =
        settings ->
            (problem, cancellation) ->
                fit(problem.observability().problem(problem.scan()), cancellation);
    assertThat(broken(stubborn)).containsExactly("a meter that is set aside has no say");
  }
}
