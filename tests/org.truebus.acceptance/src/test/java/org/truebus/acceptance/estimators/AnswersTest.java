package org.truebus.acceptance.estimators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.truebus.acceptance.estimation.Runs;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.Problem;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.PluginException;
import org.truebus.engine.run.Pipeline;
import org.truebus.testkit.EstimatorContract;
import org.truebus.testkit.internal.Sample;
import org.truebus.testkit.internal.SampleGrids;

/** What becomes of an outside estimator's answers. */
class AnswersTest {
  private static final Sample MESH = Sample.of(SampleGrids.mesh());

  private static Arguments fault(String report, UnaryOperator<Estimate> spoil) {
    Estimator estimator =
        settings -> (problem, stop) -> spoil.apply(new LeastSquares().solve(problem, stop));
    return Arguments.of(report, estimator);
  }

  private static double[] filled(Estimate estimate, int more, double value) {
    double[] variances = new double[estimate.problem().stateCount() + more];
    Arrays.fill(variances, value);
    return variances;
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        fault("variances for a state of", it -> it.withVariances(new double[3])),
        fault("variances for a state of", it -> it.withVariances(filled(it, 1, 1e-6))),
        fault("negative variance", it -> it.withVariances(filled(it, 0, -1e-4))),
        fault("they were null", it -> it.withVariancesFrom(() -> null)),
        fault("failed to give its variances", it -> it.withVariancesFrom(() -> new double[-1])),
        fault("without a state", it -> Estimate.converged(it.problem(), null, 1)),
        fault("negative count", it -> it.withFactorizations(-1)),
        fault("null as a finding", it -> it.withFinding(null)),
        fault("returned null", it -> null));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void anIllShapedAnswerIsThePluginsFaultAndFailsTheContract(String report, Estimator estimator) {
    Pipeline pipeline = Pipeline.builder(MESH.grid(), "mine", estimator).build();

    assertThatThrownBy(() -> pipeline.estimate(MESH.scan()))
        .isInstanceOf(PluginException.class)
        .hasMessageContainingAll("'mine'", report);
    assertThat(EstimatorContract.checks(estimator).stream().map(it -> catchThrowable(it::run)))
        .anyMatch(
            thrown -> thrown instanceof AssertionError && thrown.getMessage().contains(report));
  }

  @Test
  void theMemoOfTheFinalSolveComesBackToAccept() {
    List<Integer> accepted = new ArrayList<>();
    Estimator.Session session =
        new Estimator.Session() {
          @Override
          public Estimate estimate(Problem problem, Cancellation cancellation) {
            return new LeastSquares().solve(problem, cancellation).withMemo(problem.inUseCount());
          }

          @Override
          public void accept(Estimate estimate) {
            accepted.add(estimate.memo(Integer.class).orElseThrow());
          }
        };
    Pipeline pipeline =
        Pipeline.builder(MESH.grid(), "mine", settings -> session)
            .badData(
                "largest-residual",
                Runs.TRUEBUS.plugins().badDataScheme("largest-residual").create())
            .build();

    pipeline.estimate(MESH.scan());
    pipeline.estimate(MESH.withError(30, 30).scan());

    assertThat(accepted).containsExactly(MESH.scan().size(), MESH.scan().size() - 1);
  }
}
