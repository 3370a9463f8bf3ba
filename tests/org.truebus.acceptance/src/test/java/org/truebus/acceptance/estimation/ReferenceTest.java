package org.truebus.acceptance.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.truebus.acceptance.Shared;
import org.truebus.core.estimation.Jacobian;
import org.truebus.core.estimation.Problem;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.grid.Grid;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.Scan;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.PowerFlow;
import org.truebus.engine.tests.Estimates;

/** Answers from outside: an independent estimator's, a textbook's and a thesis's. */
class ReferenceTest {
  static List<String> cases() {
    return List.of(
        "ieee14",
        "ieee30-currents",
        "ieee57-phasors",
        "ieee118-exact",
        "ieee118-gross",
        "ieee118-thin",
        "ieee300",
        "pegase89-shifters",
        "pegase1354",
        "rte6515",
        "pegase9241",
        "pegase9241-gross",
        "activs10k");
  }

  private static JsonNode expected(String name) throws IOException {
    Path file = Shared.path("cases/reference/" + name + "/expected.json");
    return new ObjectMapper().readTree(file.toFile());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void reachesTheReferenceOptimumFromCold(String name) throws IOException {
    JsonNode expected = expected(name);
    Grid grid = Runs.grid(expected.get("network").asText());
    ScanResult result = Estimates.fit(grid, Runs.scan(name, grid));

    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(result.objective())
        .isCloseTo(expected.get("objective").asDouble(), withinPercentage(1e-3));
    assertThat(result.degreesOfFreedom()).isEqualTo(expected.get("degreesOfFreedom").asInt());
    Map<String, BusResult> buses = new HashMap<>();
    result.buses().forEach(bus -> buses.put(bus.id(), bus));
    for (JsonNode bus : expected.get("buses")) {
      BusResult found = buses.get(bus.get("id").asText());
      assertThat(found.vm()).isCloseTo(bus.get("vm").asDouble(), within(1e-6));
      assertThat(found.va()).isCloseTo(bus.get("va").asDouble(), within(1e-4));
      if (bus.has("vmSigma")) {
        assertThat(found.vmSigma()).isCloseTo(bus.get("vmSigma").asDouble(), withinPercentage(0.1));
        assertThat(found.vaSigma()).isCloseTo(bus.get("vaSigma").asDouble(), withinPercentage(0.1));
      }
    }
    Map<String, Double> normalized = new HashMap<>();
    result.meters().forEach(meter -> normalized.put(meter.id(), meter.normalizedResidual()));
    for (JsonNode meter : expected.path("meters")) {
      double found = normalized.get(meter.get("id").asText());
      if (meter.get("normalizedResidual").isNull()) {
        assertThat(found).as("%s", meter).isNaN();
      } else {
        assertThat(found)
            .as("%s", meter)
            .isCloseTo(meter.get("normalizedResidual").asDouble(), within(0.01));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void namesExactlyThePlantedMeters(String name) throws IOException {
    JsonNode expected = expected(name);
    Grid grid = Runs.grid(expected.get("network").asText());
    ScanResult result = Estimates.estimate(grid, Runs.scan(name, grid));

    List<String> planted = new ArrayList<>();
    expected.path("planted").forEach(id -> planted.add(id.asText()));
    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(Estimates.badMeters(result)).containsExactlyInAnyOrderElementsOf(planted);
    assertThat(result.findings()).allMatch(finding -> planted.contains(finding.element()));
    if (expected.has("objectiveAfterRemoval")) {
      assertThat(result.objective())
          .isCloseTo(expected.get("objectiveAfterRemoval").asDouble(), withinPercentage(1e-3));
    }
  }

  @Test
  void solvesTheTextbookLoadFlow() throws IOException {
    Grid grid = Runs.TRUEBUS.readGrid(Shared.project("examples/four_bus.m"));
    List<BusResult> buses = PowerFlow.run(grid, false).buses();

    assertThat(buses.stream().mapToDouble(BusResult::vm).toArray())
        .containsExactly(new double[] {1, 0.9629, 0.9597, 0.9742}, within(5e-5));
    assertThat(buses.stream().mapToDouble(BusResult::va).toArray())
        .containsExactly(new double[] {0, -2.76, -3.58, -3.96}, within(5e-3));
  }

  @Test
  void hasTheTextbookGainAndEstimate() throws IOException {
    Grid grid = Runs.TRUEBUS.readGrid(Shared.project("examples/three_bus.m"));
    Scan scan = Runs.TRUEBUS.readScan(Shared.project("examples/three_bus-meters.csv"), grid);
    Problem problem = Problem.of(grid, scan);
    Jacobian h = problem.equations().jacobian(problem.flatStart());
    double[] diagonal = new double[6];
    for (int i = 0; i < scan.size(); i++) {
      for (int k = 0; k < h.length(i); k++) {
        diagonal[h.column(i, k)] += Math.pow(h.derivative(i, k) / scan.sigma(i), 2) / 1e7;
      }
    }
    assertThat(IntStream.of(2, 4, 1, 3, 5).mapToDouble(k -> diagonal[k]).toArray())
        .containsExactly(new double[] {3.4392, 0.6758, 3.1075, 3.4455, 0.6758}, within(5e-5));

    ScanResult result = Estimates.estimate(grid, scan);
    assertThat(result.objective()).isCloseTo(8.63819, within(5e-6));
    assertThat(result.buses().stream().mapToDouble(BusResult::vm).toArray())
        .containsExactly(new double[] {0.999629, 0.974156, 0.943890}, within(1e-6));
    assertThat(result.buses().stream().mapToDouble(BusResult::va).toArray())
        .containsExactly(new double[] {0, -1.24755, -2.74572}, within(1e-5));
  }

  @Test
  void findsTheStateThatTheThesisPublished() throws IOException {
    Grid grid = Runs.TRUEBUS.readGrid(Shared.project("examples/ipalco58.m"));
    Scan scan = Runs.TRUEBUS.readScan(Shared.project("examples/ipalco58-meters.csv"), grid);
    List<BusResult> buses = Estimates.estimate(grid, scan).buses();

    List<String> rows = Files.readAllLines(Shared.path("cases/ipalco58/published-state.csv"));
    assertThat(rows).hasSize(1 + buses.size());
    for (int bus = 0; bus < buses.size(); bus++) {
      String[] cells = rows.get(1 + bus).split(",");
      assertThat(buses.get(bus).id()).isEqualTo(cells[0]);
      assertThat(buses.get(bus).vm()).isCloseTo(Double.parseDouble(cells[1]), within(0.006));
      assertThat(Math.toRadians(buses.get(bus).va()))
          .isCloseTo(Double.parseDouble(cells[2]), within(0.001));
    }
  }

  @Test
  void noiseFreeReadingsGiveBackTheLoadFlowOfEveryPublicCase() throws IOException {
    List<String> unsolved = new ArrayList<>();
    List<String> missed = new ArrayList<>();
    try (Stream<Path> files = Files.list(Shared.path("public/matpower"))) {
      for (Path file : files.filter(f -> f.toString().endsWith(".m")).sorted().toList()) {
        Grid grid = Runs.TRUEBUS.readGrid(file);
        LoadFlow flow = LoadFlow.solve(grid);
        if (!flow.converged()) {
          unsolved.add(file.getFileName().toString());
          continue;
        }
        ScanResult result =
            Estimates.estimate(grid, new Metering(grid, flow.state()).full().exact());
        double error = Estimates.voltageError(result, flow.state());
        if (result.status() != Status.SOLVED
            || error > 1e-7
            || !result.badMeters().isEmpty()
            || !result.findings().isEmpty()) {
          missed.add(file.getFileName() + " " + result.status() + " " + error + result.findings());
        }
      }
    }
    assertThat(missed).isEmpty();
    assertThat(unsolved).isEmpty();
  }
}
