package org.truebus.acceptance.estimators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;
import org.truebus.acceptance.estimation.Runs;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.Pipeline;
import org.truebus.testkit.internal.Sample;
import org.truebus.testkit.internal.SampleGrids;

/** Every registered estimator, with its default scheme, under what a real series brings. */
class FieldConditionsTest {
  private static final int SCANS = Integer.getInteger("scans", 40);

  static Stream<String> estimators() {
    return Setups.acEstimators();
  }

  private static Sample switched(int scan, double loading) {
    return Sample.of(SampleGrids.loaded(SampleGrids.switched(), loading))
        .holding(m -> m.isInjection() && m.bus() == SampleGrids.EMPTY_BUS)
        .noisy(7919L * scan);
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void followsSwitchesIslandsAndConstraintsWhileMetersComeAndGo(String estimator) {
    Pipeline pipeline = Setups.pipeline(SampleGrids.switched(), estimator);
    Random random = new Random(1);
    List<Status> statuses = new ArrayList<>();
    for (int scan = 0; scan < SCANS; scan++) {
      double lost = scan % 10 == 9 ? 1 : scan % 4 == 3 ? 0.5 : 0.05;
      Sample sample =
          switched(scan, 1 + 0.002 * (scan % 100)).losing(meter -> random.nextDouble() < lost);
      ScanResult result = pipeline.estimate(sample.scan());
      statuses.add(result.status());
      assertThat(result.status())
          .as("scan %d %s", scan, result.findings())
          .isNotEqualTo(Status.DIVERGED);
      assertThat(Runs.voltageError(result, sample.truth()))
          .as("scan %d", scan)
          .isLessThan(lost < 0.5 ? 0.02 : 0.1);
    }
    assertThat(statuses).contains(Status.SOLVED, Status.PARTIAL, Status.UNOBSERVABLE);
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void namesAGrossOrWildFlowAndKeepsItOutOfItsMemory(String estimator) {
    Pipeline pipeline = Setups.pipeline(SampleGrids.switched(), estimator);
    for (int scan = 0; scan < SCANS; scan++) {
      Sample sample = switched(scan, 1);
      int meter = Setups.meter(sample.scan(), "p at 1 into 1-2a") + scan % 44;
      double sigmas = List.of(30.0, -1e3, 1e5, 0.0, -50.0).get(scan % 5);
      ScanResult result = pipeline.estimate(sample.withError(meter, sigmas).scan());
      assertThat(result.status())
          .as("scan %d %s", scan, result.findings())
          .isEqualTo(Status.SOLVED);
      assertThat(result.badMeters().stream().anyMatch(bad -> bad.meter() == meter))
          .as("scan %d %s", scan, result.findings())
          .isEqualTo(sigmas != 0);
      assertThat(Setups.restarted(result)).as("scan %d", scan).isFalse();
      assertThat(Runs.voltageError(result, sample.truth())).as("scan %d", scan).isLessThan(0.02);
    }
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void solvesAStiffBranchAndALargeShift(String estimator) {
    Grid mesh = SampleGrids.mesh();
    Branch line = mesh.branch(7);
    Grid stiff = mesh.withBranch(7, line.withSection(line.section().withImpedance(0, 1e-7)));
    double shift = Math.toRadians(150);
    Grid grid = stiff.withBranch(11, mesh.branch(11).withTap(1, shift));
    State unshifted = Sample.of(stiff).truth();
    State truth =
        State.of(
            Topology.of(grid),
            unshifted::vm,
            bus -> unshifted.va(bus) - (bus == SampleGrids.SPUR_BUS ? shift : 0));
    Sample sample = Sample.of(truth, Sample.fullMetering(grid));
    Pipeline pipeline = Setups.pipeline(grid, estimator);
    for (int scan = 0; scan < 10; scan++) {
      ScanResult result = pipeline.estimate(sample.noisy(7919L * scan).scan());
      assertThat(result.status()).as("scan %d", scan).isEqualTo(Status.SOLVED);
      assertThat(result.findings()).as("scan %d", scan).isEmpty();
      assertThat(Runs.voltageError(result, sample.truth())).isLessThan(0.02);
      assertThat(result.branches().get(7).pFrom())
          .isCloseTo(100 * sample.truth().flow(7).pFrom(), within(4.0));
    }
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void runsASeriesFromTheCommandLine(String estimator, @TempDir Path folder) throws IOException {
    Path network = Shared.project("examples/ten_bus.m");
    Cli.run("simulate", network, "--out", folder, "--scans", 10, "--bias", 1).exits(0);
    List<String> rows = Files.readAllLines(folder.resolve("meters.csv"));
    double truth =
        Double.parseDouble(Files.readAllLines(folder.resolve("truth.csv")).get(10).split(",")[2]);
    Random random = new Random(30);
    String input =
        Stream.concat(
                Stream.of(rows.get(0)), rows.stream().skip(1).filter(row -> random.nextInt(50) > 0))
            .collect(Collectors.joining("\n", "", "\n"));

    Cli run =
        Cli.piped(
            input,
            "estimate",
            network,
            "-",
            "--estimator",
            estimator,
            "--zero-injection",
            "--json");

    assertThat(run.exits(0).jsonLines())
        .hasSize(10)
        .allSatisfy(
            scan -> {
              assertThat(scan.get("estimator").asText()).isEqualTo(estimator);
              assertThat(scan.get("buses").get(9).get("vm").asDouble())
                  .isCloseTo(truth, within(0.03));
            });
  }
}
