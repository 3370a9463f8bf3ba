package org.truebus.acceptance.estimators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Shared;
import org.truebus.acceptance.estimation.Runs;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.Pipeline;
import org.truebus.testkit.internal.Sample;
import org.truebus.testkit.internal.SampleGrids;

class FastDecoupledTest {
  private static ScanResult fit(Grid grid, Scan scan) {
    return Runs.TRUEBUS.pipeline(grid, "fast-decoupled", "none").build().estimate(scan);
  }

  @Test
  void solvesTheTextbookCase() throws IOException {
    Grid grid = Runs.TRUEBUS.readGrid(Shared.path("cases/textbook/three_bus.m"));
    Scan scan = Runs.TRUEBUS.readScan(Shared.path("cases/textbook/three_bus-meters.csv"), grid);

    ScanResult result = fit(grid, scan);

    assertThat(result.buses().stream().mapToDouble(BusResult::vm).toArray())
        .containsExactly(new double[] {0.999629, 0.974156, 0.943890}, within(1e-6));
    assertThat(result.buses().stream().mapToDouble(BusResult::va).toArray())
        .containsExactly(new double[] {0, -1.24755, -2.74572}, within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ieee14",
        "ieee118-exact",
        "ieee118-gross",
        "ieee118-thin",
        "ieee300",
        "pegase89-shifters",
        "pegase1354",
        "rte6515"
      })
  void reachesTheOptimumOfAnIndependentEstimator(String name) throws IOException {
    JsonNode expected =
        new ObjectMapper()
            .readTree(Shared.path("cases/reference/" + name + "/expected.json").toFile());
    Grid grid = Runs.grid(expected.get("network").asText());

    ScanResult result = fit(grid, Runs.scan(name, grid));

    assertThat(result.objective())
        .as("%s", result.findings())
        .isCloseTo(expected.get("objective").asDouble(), withinPercentage(1e-3));
    Map<String, BusResult> buses = new HashMap<>();
    result.buses().forEach(bus -> buses.put(bus.id(), bus));
    for (JsonNode bus : expected.get("buses")) {
      BusResult found = buses.get(bus.get("id").asText());
      assertThat(found.vm()).isCloseTo(bus.get("vm").asDouble(), within(1e-6));
      assertThat(found.va()).isCloseTo(bus.get("va").asDouble(), within(1e-4));
    }
  }

  @Test
  void factorizesOnceForASeries() {
    Sample sample = Sample.of(SampleGrids.mesh());
    Pipeline pipeline = Setups.pipeline(sample.grid(), "fast-decoupled");
    for (int scan = 0; scan < 5; scan++) {
      assertThat(pipeline.estimate(sample.noisy(7919L * scan).scan()).factorizations())
          .isEqualTo(scan == 0 ? 2 : 0);
    }
  }
}
