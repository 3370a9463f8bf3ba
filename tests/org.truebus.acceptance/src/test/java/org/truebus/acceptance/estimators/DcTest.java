package org.truebus.acceptance.estimators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;
import org.truebus.acceptance.estimation.Runs;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.Pipeline;
import org.truebus.testkit.internal.Sample;
import org.truebus.testkit.internal.SampleGrids;

class DcTest {
  private static final Grid MESH = SampleGrids.mesh();

  private static Sample activeOnly(Grid grid) {
    Sample full = Sample.of(grid);
    return Sample.of(
        full.truth(), full.scan().meters().stream().filter(m -> m.type() == MeterType.P).toList());
  }

  /**
   * The classroom example of three buses. Its normal equations are 31.25 θ1 − 25 θ2 = 3.25 and −25
   * θ1 + 41 θ2 = −4.58, so θ1 is 1/35 and θ2 is −33/350.
   */
  @Test
  void solvesTheThreeBusExample() {
    Grid grid =
        new Grid(
            "three",
            100,
            List.of(
                Bus.of("1", Bus.Role.PQ),
                Bus.of("2", Bus.Role.PQ),
                Bus.of("3", Bus.Role.REFERENCE)),
            List.of(
                Branch.line("12", 0, 1, 0, 0.2, 0),
                Branch.line("13", 0, 2, 0, 0.4, 0),
                Branch.line("32", 2, 1, 0, 0.25, 0)),
            List.of(),
            List.of(),
            List.of());
    List<Meter> meters =
        IntStream.range(0, 3)
            .mapToObj(k -> Meter.of("M" + k, MeterType.P, grid.branch(k).from(), k))
            .toList();
    Scan scan = new Scan("", meters, new double[] {0.62, 0.06, 0.37}, new double[] {.01, .01, .01});

    ScanResult result = Setups.pipeline(grid, "dc", "allowance=0").estimate(scan);

    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(Math.toRadians(result.buses().get(0).va())).isCloseTo(1.0 / 35, within(1e-12));
    assertThat(Math.toRadians(result.buses().get(1).va())).isCloseTo(-33.0 / 350, within(1e-12));
    assertThat(result.branches().get(0).pTo()).isCloseTo(-430.0 / 7, within(1e-9));
    assertThat(result.degreesOfFreedom()).isOne();
    assertThat(result.chiSquare().orElseThrow().statistic()).isCloseTo(15.0 / 7, within(1e-9));
  }

  /** A meter's row of the DC model, and in the last place its constant. */
  private static double[] row(Grid grid, Meter meter) {
    double[] row = new double[grid.busCount() + 1];
    for (int k = 0; k < grid.branchCount(); k++) {
      Branch branch = grid.branch(k);
      boolean touches = branch.from() == meter.bus() || branch.to() == meter.bus();
      if (touches && (meter.isInjection() || meter.branch() == k)) {
        double b =
            (branch.from() == meter.bus() ? 1 : -1) / (branch.section().x() * branch.ratio());
        row[branch.from()] += b;
        row[branch.to()] -= b;
        row[grid.busCount()] -= b * branch.shift();
      }
    }
    grid.shunts().stream()
        .filter(shunt -> meter.isInjection() && shunt.bus() == meter.bus())
        .forEach(shunt -> row[grid.busCount()] += shunt.g());
    return row;
  }

  @ParameterizedTest
  @ValueSource(strings = {"case14.m", "case57.m", "case89pegase.m"})
  void agreesWithADenseFit(String file) {
    Grid grid = Runs.grid(file);
    Sample sample = activeOnly(grid).noisy(1);
    Scan scan = sample.scan();
    int n = grid.busCount();
    RealMatrix h = MatrixUtils.createRealMatrix(scan.size() + 1, n);
    RealVector z = new ArrayRealVector(scan.size() + 1);
    for (int i = 0; i < scan.size(); i++) {
      RealVector row = new ArrayRealVector(row(grid, scan.meter(i)));
      h.setRowVector(i, row.getSubVector(0, n).mapDivide(scan.sigma(i)));
      z.setEntry(i, (scan.value(i) - row.getEntry(n)) / scan.sigma(i));
    }
    int reference = sample.truth().topology().referenceBus(0);
    h.setEntry(scan.size(), reference, 1e8);
    z.setEntry(scan.size(), 1e8 * grid.bus(reference).va());
    RealMatrix inverse = new QRDecomposition(h).getSolver().getInverse();
    RealVector angles = inverse.operate(z);
    RealVector residuals = z.subtract(h.operate(angles));

    ScanResult result =
        Runs.TRUEBUS
            .pipeline(grid, "dc", "none")
            .settings(Setups.settings("allowance=0"))
            .build()
            .estimate(scan);

    assertThat(result.degreesOfFreedom()).isEqualTo(scan.size() - (n - 1));
    for (int bus = 0; bus < n; bus++) {
      BusResult found = result.buses().get(bus);
      assertThat(Math.toRadians(found.va())).isCloseTo(angles.getEntry(bus), within(1e-8));
      assertThat(Math.toRadians(found.vaSigma()))
          .isCloseTo(inverse.getRowVector(bus).getNorm(), within(2e-8));
    }
    for (int i = 0; i < scan.size(); i++) {
      double leverage = h.getRowVector(i).dotProduct(inverse.getColumnVector(i));
      assertThat(result.meters().get(i).normalizedResidual())
          .isCloseTo(residuals.getEntry(i) / Math.sqrt(1 - leverage), within(1e-4));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"case_ieee30.m", "case118.m", "case300.m"})
  void blamesNoMeterForTheErrorOfItsModel(String file) {
    Grid grid = Runs.grid(file);
    Pipeline pipeline = Runs.TRUEBUS.pipeline(grid, "dc").zeroInjection(true).build();
    Sample sample = activeOnly(grid);
    for (int seed = 0; seed < 3; seed++) {
      ScanResult result = pipeline.estimate(sample.noisy(7919L * seed).scan());

      assertThat(result.badMeters()).isEmpty();
      assertThat(result.chiSquare().orElseThrow().passed()).isTrue();
      assertThat(result.findings()).hasSize(1);
      long held =
          IntStream.range(0, grid.busCount())
              .filter(
                  bus ->
                      Math.abs(
                              result.buses().get(bus).va() - Math.toDegrees(sample.truth().va(bus)))
                          <= 2 * result.buses().get(bus).vaSigma() + 1e-9)
              .count();
      assertThat(held).isGreaterThan(Math.round(0.8 * grid.busCount()));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {30, -200, 1e3, 1e5, -1e9})
  void namesAGrossOrWildReadingAmongSwitchesAndIslands(double sigmas) {
    Grid grid = SampleGrids.switched();
    Sample sample = activeOnly(grid).noisy(2);
    for (String id : List.of("p at 1 into 1-2a", "p at 7", "p at 6 into 2-6")) {
      int meter = Setups.meter(sample.scan(), id);

      ScanResult result =
          Setups.pipeline(grid, "dc").estimate(sample.withError(meter, sigmas).scan());

      assertThat(result.status()).isEqualTo(Status.SOLVED);
      assertThat(result.badMeters()).extracting(BadMeter::meter).containsExactly(meter);
    }
  }

  @Test
  void saysWhichAnglesAreUnknownAndFillsThemWithPseudoMetersOfPAlone() {
    Scan scan =
        activeOnly(MESH).losing(m -> m.bus() == SampleGrids.SPUR_BUS || m.bus() == 7).scan();

    ScanResult partial = Setups.pipeline(MESH, "dc").estimate(scan);
    ScanResult filled = Runs.TRUEBUS.pipeline(MESH, "dc").pseudoMeters(true).build().estimate(scan);

    assertThat(partial.status()).isEqualTo(Status.PARTIAL);
    assertThat(partial.buses().get(SampleGrids.SPUR_BUS).va()).isNaN();
    assertThat(partial.findings()).anyMatch(it -> it.message().contains("the angle of bus 9"));
    assertThat(filled.status()).isEqualTo(Status.SOLVED);
    assertThat(filled.pseudoMeters()).hasSizeBetween(1, 2);
    assertThat(filled.buses().get(SampleGrids.SPUR_BUS).p()).isCloseTo(-10, within(2.0));
  }

  @Test
  void followsPmusOnAnyClock() {
    Sample sample = activeOnly(MESH);
    List<Meter> all = new ArrayList<>(sample.scan().meters());
    IntStream.of(0, 4, 8).forEach(bus -> all.add(Sample.meter(MESH, MeterType.VA, bus, -1)));
    double[] turn = new double[2 * MESH.busCount()];
    IntStream.range(0, MESH.busCount()).forEach(bus -> turn[2 * bus] = Math.PI - 0.15);
    Sample turned = Sample.of(sample.truth().plus(turn), all).noisy(3);

    ScanResult result = Setups.pipeline(MESH, "dc").estimate(turned.scan());

    assertThat(result.badMeters()).isEmpty();
    for (int bus = 0; bus < MESH.busCount(); bus++) {
      double error = result.buses().get(bus).va() - Math.toDegrees(turned.truth().va(bus));
      assertThat(Math.IEEEremainder(error, 360)).isCloseTo(0, within(1.0));
    }
  }

  @Test
  void passesOnItsAllowanceAndRefusesWhatNeedsVoltages() {
    ScanResult result = Setups.pipeline(MESH, "dc").estimate(activeOnly(MESH).scan());

    Problem problem = result.problem().orElseThrow();
    assertThat(problem.modelError().sigma()).isOne();
    assertThatThrownBy(result::solvedCase).isInstanceOf(RefusalException.class);
    assertThatThrownBy(() -> Runs.TRUEBUS.pipeline(MESH, "dc").modelError(2).build())
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining("DC model");
  }

  @Test
  void winsNoComparisonByWhatItLeavesOut(@TempDir Path folder) {
    Path network = Shared.project("examples/ten_bus.m");
    Cli.run("simulate", network, "--out", folder, "--scans", 2).exits(0);
    Function<String, String> compare =
        ids ->
            Cli.run(
                    "compare",
                    network,
                    folder.resolve("meters.csv"),
                    "--truth",
                    folder.resolve("truth.csv"),
                    "--estimators",
                    ids)
                .exits(0)
                .out();

    assertThat(compare.apply("dc,wls")).contains("wls came closest", "dc uses the DC model");
    assertThat(compare.apply("dc")).contains("dc uses the DC model").doesNotContain("NaN");
  }

  @Test
  void plotsNoMagnitudes(@TempDir Path folder) throws IOException {
    Path network = Shared.project("examples/ten_bus.m");
    Path report = folder.resolve("report.html");
    Cli.run("simulate", network, "--out", folder, "--scans", 2).exits(0);

    Cli.run(
            "estimate",
            network,
            folder.resolve("meters.csv"),
            "--estimator",
            "dc",
            "--report",
            report)
        .exits(0);

    assertThat(Files.readString(report))
        .contains("Voltage angles", "DC model")
        .doesNotContain("Voltage profile", "Uncertainty of the voltages", "NaN");
  }

  @Test
  void inventsNoVoltageOrReactivePowerInItsJson() {
    Path folder =
        Shared.project("tests/org.truebus.acceptance/src/test/resources/estimators/rising-load");

    List<JsonNode> scans =
        Cli.run(
                "estimate",
                folder.resolve("net.m"),
                folder.resolve("meters.csv"),
                "--estimator",
                "dc",
                "--json")
            .exits(0)
            .jsonLines();

    for (JsonNode scan : scans) {
      assertThat(scan.get("status").asText()).isEqualTo("solved");
      assertThat(scan.get("badMeters")).isEmpty();
      for (String key : List.of("vm", "vmSigma", "q", "qFrom", "qTo")) {
        assertThat(scan.findValues(key)).as(key).isNotEmpty().allMatch(JsonNode::isNull);
      }
      for (String key : List.of("va", "vaSigma", "pFrom")) {
        assertThat(scan.findValues(key)).as(key).isNotEmpty().allMatch(JsonNode::isNumber);
      }
    }
  }
}
