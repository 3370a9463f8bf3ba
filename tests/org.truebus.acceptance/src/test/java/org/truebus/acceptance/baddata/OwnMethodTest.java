package org.truebus.acceptance.baddata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Significance;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.Plugins;
import org.truebus.engine.result.ScanResult;
import org.truebus.testkit.internal.Sample;
import org.truebus.testkit.internal.SampleGrids;
import org.truebus.testkit.internal.SchemeRun;

/** What sets the published methods apart from elimination by the largest normalized residual. */
class OwnMethodTest {
  private final Sample mesh = Sample.of(SampleGrids.mesh());

  private Sample withErrors(Sample sample, String... ids) {
    Sample spoilt = sample;
    for (String id : ids) {
      spoilt = spoilt.withError(Trials.indexOf(sample, id), 30);
    }
    return spoilt;
  }

  /** The problems that a scheme's single pass gives to the estimator. */
  private static List<Problem> requests(String scheme, Sample sample) {
    List<Problem> requests = new ArrayList<>();
    LeastSquares solver = new LeastSquares();
    SchemeRun.of(
        Plugins.installed().badDataScheme(scheme).create().open(Trials.AS_PUBLISHED),
        sample,
        (problem, cancellation) -> {
          requests.add(problem);
          return solver.solve(problem, cancellation);
        });
    // The last is the estimate that is reported.
    return requests.subList(0, requests.size() - 1);
  }

  @Test
  void hypothesisTestSizesInteractingErrorsWithoutEstimatingAgain() {
    Sample sample = withErrors(mesh, "p at 5", "p at 5 into 5-6");

    ScanResult result = Trials.run("hypothesis-test", Trials.AS_PUBLISHED, sample);

    assertThat(requests("hypothesis-test", sample)).isEmpty();
    assertThat(Trials.named(result)).containsExactly("p at 5", "p at 5 into 5-6");
    for (BadMeter bad : result.badMeters()) {
      assertThat(Double.parseDouble(bad.evidence().split(" ")[2]))
          .as(bad.evidence())
          .isCloseTo(30, withinPercentage(1));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"independent-equations", "injection-correction"})
  void noBadFlowOrVoltageIsBlamedOnAnInjection(String scheme) {
    for (Meter meter : mesh.scan().meters()) {
      if (!meter.isInjection()) {
        ScanResult result =
            Trials.run(scheme, Settings.DEFAULTS, withErrors(mesh.noisy(1), meter.id()));

        assertThat(result.badMeters()).as(meter.id()).isEmpty();
        assertThat(result.findings()).anyMatch(finding -> finding.meters().contains(meter.id()));
      }
    }
  }

  @Test
  void suspectCorrectionEstimatesFromTheCorrectionSetAlone() {
    Sample sample = withErrors(mesh, "p at 5");

    assertThat(requests("suspect-correction", sample))
        .singleElement()
        .matches(rest -> rest.inUseCount() < sample.scan().size() - 1, "lacks several suspects");
  }

  @Test
  void iterativeCorrectionKeepsEveryMeterAndMovesTheBadOneToTheTruth() {
    int meter = Trials.indexOf(mesh, "p at 5");

    List<Problem> requests = requests("iterative-correction", mesh.withError(meter, 30));

    assertThat(requests).allMatch(problem -> problem.inUseCount() == mesh.scan().size());
    assertThat(requests.get(requests.size() - 1).value(meter))
        .isCloseTo(mesh.scan().value(meter), within(mesh.scan().sigma(meter)));
  }

  @Test
  void reweightingMakesFiveEstimatesWithAWeightOfOneOverRSquared() {
    int meter = Trials.indexOf(mesh, "p at 5");
    Sample sample = mesh.withError(meter, 30);
    Problem problem = Problem.of(sample.grid(), sample.scan());
    Estimate first = new LeastSquares().solve(problem, Cancellation.NEVER);
    double bound = Significance.residualThreshold(problem.inUseCount()) / 2;

    List<Problem> requests = requests("reweighting", sample);

    assertThat(requests).hasSize(5);
    assertThat(requests.get(0).sigma(meter))
        .isCloseTo(first.residuals().residual(meter) / bound, within(1e-9));
  }

  @Test
  void reweightingTakesALineEndAsOneReadingAndItsReviewClearsTheHealthyHalf() {
    Sample sample = withErrors(mesh, "p at 5 into 5-6");
    Settings apart = new Settings(Map.of("review", "false", "judge", "meters"));

    assertThat(Trials.named(Trials.run("reweighting", Trials.AS_PUBLISHED, sample)))
        .containsExactly("p at 5 into 5-6", "q at 5 into 5-6");
    assertThat(Trials.named(Trials.run("reweighting", apart, sample)))
        .containsExactly("p at 5 into 5-6");
    assertThat(Trials.named(Trials.run("reweighting", Settings.DEFAULTS, sample)))
        .containsExactly("p at 5 into 5-6");
  }

  /**
   * Both estimate the suspects' errors together, so they agree, but for what the iteration leaves.
   */
  @Test
  void iterativeCorrectionTestsEachChangeAgainstItsJointDeviation() {
    Sample sample = withErrors(mesh, "p at 5", "p at 5 into 5-6");
    Problem rest = requests("suspect-correction", sample).get(0);
    Estimate fit = new LeastSquares().solve(rest, Cancellation.NEVER);

    List<BadMeter> named =
        Trials.run("iterative-correction", Trials.AS_PUBLISHED, sample).badMeters();

    assertThat(named)
        .hasSize(2)
        .allSatisfy(
            bad ->
                assertThat(bad.statistic())
                    .isCloseTo(fit.residuals().normalized(bad.meter()), withinPercentage(5)));
  }

  @Test
  void aSchemeThatNamesOneMeterAtMostIsNotCalledTheBestForIt() {
    Cli run =
        Cli.run(
            "study",
            "identification",
            Shared.project("examples/ten_bus.m"),
            "--redundancy",
            2.2,
            "--trials",
            200,
            "--threshold",
            3,
            "--schemes",
            "largest-residual,perturbation",
            "--set",
            "review=false");

    assertThat(run.exits(0).out())
        .contains("never named more than one meter")
        .doesNotContain("did best");
  }

  @Test
  void perturbationChangesEveryReadingByAtMostHalfAPercent() {
    Sample sample = withErrors(mesh.noisy(1), "p at 5");

    List<Problem> requests = requests("perturbation", sample);

    assertThat(requests).hasSize(5);
    for (Problem request : requests) {
      assertThat(request.metersInUse().mapToObj(i -> request.value(i) / sample.scan().value(i)))
          .allMatch(ratio -> ratio != 1 && Math.abs(ratio - 1) <= 0.005);
    }
  }

  /** At the optimum, the bad meter pulls with the slope of the cost: (a/u)^1.5 of its weight. */
  @Test
  void nonQuadraticStopsAtTheOptimumOfItsCost() {
    int meter = Trials.indexOf(mesh, "p at 5");
    Sample sample = mesh.withError(meter, 30);

    BadMeter bad = Trials.run("non-quadratic", Trials.AS_PUBLISHED, sample).badMeters().get(0);

    double[] sigmas = sample.scan().sigmas();
    sigmas[meter] *= Math.pow(bad.statistic() / 2.5, 0.75);
    Problem weighted = Problem.of(sample.grid(), sample.scan().withSigmas(sigmas));
    Estimate optimum = new LeastSquares().solve(weighted, Cancellation.NEVER);
    assertThat(weighted.residualsAt(optimum.state())[meter] / sample.scan().sigma(meter))
        .isCloseTo(bad.statistic(), within(0.05));
  }
}
