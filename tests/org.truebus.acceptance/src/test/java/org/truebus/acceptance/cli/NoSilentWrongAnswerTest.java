package org.truebus.acceptance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.engine.run.MeterCheck;
import org.truebus.engine.tests.Estimates;

/** Clean scans that are hard to solve, or easy to misjudge. */
class NoSilentWrongAnswerTest {
  /** The result, in which no meter is bad and every value is within 4 sigmas of the truth. */
  private static JsonNode sound(String name) throws IOException {
    Path folder = Shared.project("tests/org.truebus.acceptance/src/test/resources/faults/" + name);
    JsonNode result =
        Cli.run("estimate", folder.resolve("net.m"), folder.resolve("meters.csv"), "--json").json();
    assertThat(result.get("badMeters")).isEmpty();
    assertThat(result.at("/chiSquare/passed").booleanValue()).isTrue();
    List<String> truth = Files.readAllLines(folder.resolve("truth.csv"));
    for (int bus = 0; bus < truth.size() - 1; bus++) {
      JsonNode row = result.get("buses").get(bus);
      String[] cells = truth.get(bus + 1).split(",");
      assertNear(row, "vm", cells[1]);
      assertNear(row, "va", cells[2]);
    }
    return result;
  }

  private static void assertNear(JsonNode row, String field, String truth) {
    double rounding = new BigDecimal(truth).ulp().doubleValue() / 2;
    if (row.get(field).isNumber()) {
      assertThat(Math.abs(row.get(field).doubleValue() - Double.parseDouble(truth)))
          .as("%s of %s", field, row)
          .isLessThanOrEqualTo(4 * row.get(field + "Sigma").doubleValue() + rounding);
    }
  }

  @ParameterizedTest
  @CsvSource({"clean-scan-diverges-feeder, 65", "clean-scan-diverges-short-lines, 29"})
  void aWeaklySeenScanIsPartial(String name, int buses) throws IOException {
    JsonNode result = sound(name);

    assertThat(result.get("status").asText()).isEqualTo("partial");
    assertThat(result.get("buses").findValues("va")).filteredOn(JsonNode::isNumber).hasSize(buses);
    assertThat(result.get("findings").toString())
        .contains("settled only without")
        .doesNotContain("cannot use");
  }

  @Test
  void aSecondSolutionIsReported() throws IOException {
    assertThat(sound("second-solution-near-collapse").get("findings").findValuesAsText("kind"))
        .containsExactly("ambiguous");
  }

  @Test
  void aVagueVoltmeterShowsNoOutage() throws IOException {
    assertThat(sound("vague-voltmeter-reads-zero").get("findings")).isEmpty();
  }

  @Test
  void exactReadingsFarFromOnePuBalance() throws IOException {
    Grid whole = Estimates.TRUEBUS.readGrid(Shared.project("examples/four_bus.m"));
    Grid grid =
        whole.withBranches(
            whole.branches().stream()
                .map(b -> b.id().equals("2") ? b.withStatus(false, false) : b)
                .toList());
    Metering meters = new Metering(grid).full();
    for (int k = 0; k < grid.branchCount(); k++) {
      meters.add(MeterType.P, grid.branch(k).to(), k).add(MeterType.Q, grid.branch(k).to(), k);
    }
    Scan scan = meters.exact();

    assertThat(meters.truth().vm(2)).isLessThan(0.7);
    assertThat(Estimates.estimate(grid, scan).findings()).isEmpty();
    assertThat(MeterCheck.run(grid, scan, false).findings()).isEmpty();
  }
}
