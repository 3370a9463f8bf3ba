package org.truebus.acceptance.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;

/** What the commands say of a network that is thinly metered, or not as on record. */
class ImperfectModelReportsTest {
  @TempDir Path folder;

  private static Path fault(String file) {
    return Shared.project("tests/org.truebus.acceptance/src/test/resources/faults/" + file);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--pseudo-meters", "--pseudo-meters-everywhere"})
  void aFeederAtSixtyPercentOfItsCaseGetsSoundLoads(String option) {
    Path feeder = fault("feeder-pseudo-meters");
    JsonNode result =
        Cli.run(
                "estimate",
                feeder.resolve("grid.m"),
                feeder.resolve("meters.csv"),
                option,
                "--json")
            .exits(0)
            .json();

    assertThat(result.get("pseudoMeters")).hasSize(2 * 32);
    assertThat(result.get("badMeters")).isEmpty();
    assertThat(result.at("/buses/29/p").doubleValue()).isCloseTo(-0.10, within(0.02));
    assertThat(result.get("buses").findValues("vm"))
        .allSatisfy(vm -> assertThat(vm.doubleValue()).isBetween(0.945, 1.002));
  }

  @Test
  void aSplitBusLeavesEveryTableInTheShapeOfTheRecord() throws IOException {
    Path grid = fault("bus-split/grid.m");
    Path meters = fault("bus-split/meters.csv");
    Path page = folder.resolve("report.html");
    JsonNode result =
        Cli.run("estimate", grid, meters, "--json", "--out", folder, "--report", page)
            .exits(0)
            .json();

    assertThat(result.get("buses")).hasSize(14);
    assertThat(result.at("/branches/5/to").asText()).isEqualTo("4");
    assertThat(Files.readAllLines(folder.resolve("buses.csv"))).hasSize(1 + 14);
    assertThat(page).content().contains("Bus 4 looks split");
    assertThat(
            Cli.run("estimate", grid, meters, "--tables", "buses,branches,meters,equipment")
                .exits(0)
                .out())
        .contains("Solved: 14 buses", "Bus 4 looks split");
  }

  @Test
  void aLoadFlowCountsItsDeadBuses() {
    assertThat(
            Cli.run("powerflow", fault("open-switch-sourceless-island/five.truebus"))
                .exits(0)
                .out())
        .contains("Solved: 3 buses", "2 buses are dead", "8 MW unsupplied");
  }

  @Test
  void aSeriesStatesItsModelErrorOnce() {
    Path grid = fault("bus-split/grid.m");
    Path meters = folder.resolve("meters.csv");
    Path page = folder.resolve("report.html");
    Cli.run("simulate", grid, "--scans", 6, "--out", folder).exits(0);
    String text =
        Cli.run("estimate", grid, meters, "--model-error", 2, "--report", page).exits(0).out();

    assertThat(text.substring(0, text.indexOf("Last scan")))
        .containsOnlyOnce("impedances")
        .contains("A model error of 2% is allowed for in 6 of 6 scans");
    assertThat(page).content().contains("A model error of 2% is allowed for in 6 of 6 scans");
    assertThat(Cli.run("estimate", grid, meters, "--model-error", 2, "--json").jsonLines())
        .hasSize(6)
        .allSatisfy(scan -> assertThat(scan.get("modelError").doubleValue()).isEqualTo(2));
  }
}
