package org.truebus.acceptance.estimators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.estimation.Runs;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.MeterResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.Pipeline;
import org.truebus.testkit.internal.Sample;
import org.truebus.testkit.internal.SampleGrids;
import org.truebus.testkit.internal.Series;

class LineFlowTest {
  private final Sample mesh = Sample.of(SampleGrids.mesh());

  @ParameterizedTest
  @ValueSource(strings = {"case89pegase", "case300", "case9241pegase"})
  void recoversTheLoadFlowAcrossTapsAndPhaseShifters(String name) {
    Sample sample = Sample.of(Runs.grid(name + ".m"));
    Estimate estimate = Setups.series("line-flow").next(sample);
    assertThat(estimate.problem().observability().isComplete()).isTrue();
    assertThat(estimate.state().distanceTo(sample.truth())).isLessThan(1e-7);
    assertThat(estimate.factorizations()).isOne();
  }

  @Test
  void usesOnlyFlowPairsAndItsReferenceVoltage() {
    Scan scan = mesh.losing(meter -> meter.id().equals("q at 2 into 2-3")).scan();
    List<String> used =
        Setups.pipeline(mesh.grid(), "line-flow").estimate(scan).meters().stream()
            .filter(meter -> meter.status() != MeterResult.State.UNUSED)
            .map(MeterResult::id)
            .toList();
    assertThat(used).filteredOn(id -> !id.contains("into")).containsExactly("v at 1");
    assertThat(used)
        .hasSize(1 + 4 * mesh.grid().branchCount() - 2)
        .doesNotContain("p at 2 into 2-3");
  }

  @Test
  void factorizesOnceForEachSetOfWeights() {
    Sample other = mesh.losing(meter -> meter.id().endsWith("at 2 into 2-3"));
    Pipeline pipeline = Setups.pipeline(mesh.grid(), "line-flow");
    List<Integer> counts =
        Stream.of(mesh.noisy(1), mesh.noisy(2), other.noisy(3), other.noisy(4), mesh.noisy(5))
            .map(sample -> pipeline.estimate(sample.scan()).factorizations())
            .toList();
    assertThat(counts).containsExactly(1, 0, 1, 0, 0);
  }

  @Test
  void anErrorInTheReferenceVoltageShiftsTheLevelAndSparesTheMegawatts() {
    Sample sample = Sample.of(Runs.grid("case118.m"));
    int reference = Setups.meter(sample.scan(), "v at 69");
    Scan high = sample.scan().withValue(reference, sample.scan().value(reference) + 0.01);

    State state = Setups.series("line-flow").next(new Sample(sample.truth(), high)).state();

    for (int bus = 0; bus < sample.grid().busCount(); bus++) {
      assertThat(state.vm(bus) - sample.truth().vm(bus)).isCloseTo(0.01, within(0.002));
    }
    for (int k = 0; k < sample.grid().branchCount(); k++) {
      // 0.2 MW, in flows of up to 450 MW.
      assertThat(state.flow(k).pFrom()).isCloseTo(sample.truth().flow(k).pFrom(), within(0.002));
    }
  }

  @Test
  void severalReferencesShareTheLevelAndCheckEachOther() {
    int meter = Setups.meter(mesh.scan(), "v at 1");
    State two =
        Setups.series("line-flow", "references=1, 3").next(mesh.withError(meter, 2)).state();
    assertThat(two.vm(0) - mesh.truth().vm(0)).isCloseTo(0.004, withinPercentage(2));

    ScanResult all =
        Setups.pipeline(mesh.grid(), "line-flow", "references=all")
            .estimate(mesh.withError(meter, 20).scan());
    assertThat(all.badMeters()).extracting(BadMeter::meter).containsExactly(meter);
    assertThat(Runs.voltageError(all, mesh.truth())).isLessThan(1e-7);

    assertThatThrownBy(() -> Setups.series("line-flow", "references=77").next(mesh))
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining("'77'");
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, 0, 230})
  void takesAnotherVoltmeterWhenItsReferenceFails(double reading) {
    Scan scan = mesh.scan().withValue(Setups.meter(mesh.scan(), "v at 1"), reading);
    ScanResult result = Setups.pipeline(mesh.grid(), "line-flow").estimate(scan);
    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(Runs.voltageError(result, mesh.truth())).isLessThan(1e-7);
  }

  @Test
  void eachTerminalHasItsOwnWeight() {
    int meter = Setups.meter(mesh.scan(), "p at 8 into 8-9");
    double[] sigmas = mesh.scan().sigmas();
    sigmas[meter] *= 3;
    sigmas[meter + 1] *= 3;
    Sample doubted = new Sample(mesh.truth(), mesh.withError(meter, 1).scan().withSigmas(sigmas));
    int spur = mesh.scan().meter(meter).branch();

    State state = Setups.series("line-flow").next(doubted).state();

    // A ninth of the other end's weight: a tenth of the error comes through.
    assertThat(state.flow(spur).pFrom() - mesh.truth().flow(spur).pFrom())
        .isCloseTo(0.001, withinPercentage(3));
  }

  @Test
  void thePartnerOfABadMeterStaysInUse() {
    Sample oneEnd = mesh.losing(m -> m.isFlow() && mesh.grid().branch(m.branch()).to() == m.bus());
    Series series = Setups.series("line-flow");
    int p = Setups.meter(mesh.scan(), "p at 1 into 1-2a");
    Problem problem = series.problem(oneEnd.withError(p + 1, 5)).without(p);
    assertThat(series.next(problem).state().distanceTo(mesh.truth())).isGreaterThan(1e-4);
    assertThat(series.next(problem.without(p + 1)).state().distanceTo(mesh.truth()))
        .isLessThan(1e-7);
  }

  @ParameterizedTest
  @ValueSource(strings = {"p at 3 into 2-3", " at 3 into 2-3", " at 5 into coupler"})
  void meetsAnExactFlow(String ending) {
    Sample sample =
        Sample.of(SampleGrids.switched()).holding(m -> m.id().endsWith(ending)).noisy(1);
    Estimate estimate = Setups.series("line-flow").next(sample);
    double[] residuals = estimate.problem().residualsAt(estimate.state());
    assertThat(estimate.problem().metersInUse().filter(estimate.problem()::isExact))
        .isNotEmpty()
        .allSatisfy(meter -> assertThat(residuals[meter]).isCloseTo(0, within(1e-7)));
  }

  @Test
  void saysWhenAnotherEstimatorWouldSeeMore() {
    ScanResult result =
        Setups.pipeline(mesh.grid(), "line-flow").estimate(mesh.losing(Meter::isFlow).scan());
    assertThat(result.status()).isEqualTo(Status.PARTIAL);
    assertThat(result.findings())
        .anySatisfy(
            finding -> assertThat(finding.message()).contains("line-flow cannot use", "wls"));
  }
}
