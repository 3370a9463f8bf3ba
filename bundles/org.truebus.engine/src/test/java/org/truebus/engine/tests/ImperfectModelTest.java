package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.PiSection;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Finding.Kind;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.Pipeline;

/** A model whose every R, X and B is 1 to 3% off, with sigmas that are guesses. */
class ImperfectModelTest {
  private final Random random = new Random(1);

  private Grid recorded(Grid real) {
    return real.withBranches(
        real.branches().stream()
            .map(
                branch -> {
                  PiSection pi = branch.section();
                  return branch.withSection(
                      PiSection.of(
                          off() * pi.r(), off() * pi.x(), off() * (pi.bFrom() + pi.bTo())));
                })
            .toList());
  }

  private double off() {
    return 1 + (random.nextBoolean() ? 1 : -1) * random.nextDouble(0.01, 0.03);
  }

  private Scan read(Metering metering, double guessing) {
    Scan exact = metering.exact();
    Scan noisy =
        Metering.withNoise(
            exact.withSigmas(Arrays.stream(exact.sigmas()).map(sigma -> sigma / 3).toArray()),
            random);
    return noisy.withSigmas(
        Arrays.stream(noisy.sigmas())
            .map(sigma -> sigma * Math.exp(guessing * random.nextGaussian()))
            .toArray());
  }

  @ParameterizedTest
  @ValueSource(strings = {"wls", "lav", "tracking", "kalman"})
  void itsSizeIsInferredAndTheSigmasAreHonest(String estimator) {
    int within = 0;
    int all = 0;
    int blamed = 0;
    for (int seed = 0; seed < 12; seed++) {
      Grid real = Networks.transmission(60, seed);
      Metering metering = new Metering(real).full();
      ScanResult result =
          Estimates.TRUEBUS.pipeline(recorded(real), estimator).build().estimate(read(metering, 0));
      assertThat(result.modelError()).isBetween(1.2, 3.2);
      blamed += result.badMeters().size();
      for (int bus = 1; bus < real.busCount(); bus++, all += 2) {
        BusResult row = result.buses().get(bus);
        within += Math.abs(row.vm() - metering.truth().vm(bus)) <= 2 * row.vmSigma() ? 1 : 0;
        within +=
            Math.abs(row.va() - Math.toDegrees(metering.truth().va(bus))) <= 2 * row.vaSigma()
                ? 1
                : 0;
      }
    }
    assertThat(blamed).isZero();
    assertThat((double) within / all).isBetween(0.93, 0.995);
  }

  /** With a rising load, and sigmas that are guesses. */
  @ParameterizedTest
  @ValueSource(strings = {"wls", "lav", "line-flow", "tracking", "sequential", "kalman"})
  void twoSigmasHoldWhatTheyShouldThroughoutASeries(String estimator) {
    IntSummaryStatistics within = new IntSummaryStatistics();
    for (int seed = 0; seed < 16; seed++) {
      Grid real = Networks.transmission(30, seed);
      Pipeline pipeline = Estimates.TRUEBUS.pipeline(recorded(real), estimator).build();
      for (int scan = 0; scan < 8; scan++) {
        double level = 1 + 0.005 * scan;
        List<Load> loads =
            real.loads().stream()
                .map(load -> new Load(load.bus(), level * load.p(), level * load.q(), load.id()))
                .toList();
        Metering metering = new Metering(real.withSchedule(loads, real.generators())).full();
        ScanResult result = pipeline.estimate(read(metering, 0.35));
        for (int bus = 1; bus < real.busCount(); bus++) {
          BusResult row = result.buses().get(bus);
          within.accept(Math.abs(row.vm() - metering.truth().vm(bus)) <= 2 * row.vmSigma() ? 1 : 0);
          within.accept(
              Math.abs(row.va() - Math.toDegrees(metering.truth().va(bus))) <= 2 * row.vaSigma()
                  ? 1
                  : 0);
        }
      }
    }
    assertThat(within.getAverage()).isBetween(0.93, 0.99);
  }

  @Test
  void itIsZeroWhileTheReadingsAgreeWithAnExactModel() {
    Grid real = Networks.transmission(60, 1);
    Grid recorded = recorded(real);
    Pipeline pipeline = Estimates.byDefault(recorded).build();

    assertThat(pipeline.estimate(read(new Metering(real).full(), 0)).modelError()).isPositive();
    assertThat(pipeline.estimate(read(new Metering(recorded).full(), 0)).modelError()).isZero();
    assertThat(Estimates.fit(recorded, read(new Metering(real).full(), 0)).modelError()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "largest-residual"})
  void itCanBeSet(String scheme) {
    Grid real = Networks.transmission(60, 1);
    Grid recorded = recorded(real);
    Scan scan = read(new Metering(real).full(), 0);
    ScanResult exact =
        Estimates.TRUEBUS.pipeline(recorded, "wls", scheme).modelError(0).build().estimate(scan);
    ScanResult uncertain =
        Estimates.TRUEBUS.pipeline(recorded, "wls", scheme).modelError(2).build().estimate(scan);

    assertThat(exact.modelError()).isZero();
    assertThat(exact.chiSquare().orElseThrow().passed()).isFalse();
    assertThat(uncertain.modelError()).isEqualTo(2);
    assertThat(uncertain.chiSquare().orElseThrow().passed()).isTrue();
    assertThat(uncertain.changes()).isEmpty();
  }

  @Test
  void openBranchesAreNamedAndFewMetersBlamed() {
    Grid real = Networks.transmission(200, 2);
    State state = new Metering(real).truth();
    Pipeline pipeline = Estimates.byDefault(recorded(real)).build();
    int blamed = 0;
    for (int trial = 0; trial < 6; trial++) {
      Grid opened = real;
      List<String> ids = new ArrayList<>();
      while (ids.size() < 3) {
        int k = random.nextInt(real.branchCount());
        Grid more = opened.withBranch(k, real.branch(k).withStatus(false, false));
        Topology topology = Topology.of(more);
        if (opened.branch(k).closed()
            && Math.abs(state.flow(k).pFrom()) > 0.2
            && topology.islandCount() == 1
            && topology.nodeCount() == real.busCount()
            && LoadFlow.solve(more).converged()) {
          opened = more;
          ids.add(real.branch(k).id());
        }
      }
      ScanResult result = pipeline.estimate(read(new Metering(opened).full(), 0.35));
      assertThat(Estimates.findings(result, Kind.TOPOLOGY))
          .extracting(Finding::element)
          .containsExactlyInAnyOrderElementsOf(ids);
      assertThat(result.grid().branches())
          .filteredOn(branch -> !branch.closed())
          .extracting(Branch::id)
          .containsExactlyInAnyOrderElementsOf(ids);
      blamed += result.badMeters().size();
    }
    assertThat(blamed).isLessThanOrEqualTo(6);
  }
}
