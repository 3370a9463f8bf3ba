package org.truebus.acceptance.estimators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;

/** The commands say where a filter is not what it seems. */
class LagTest {
  /** Fourteen buses whose load rises by 0.4% a scan. The truth is that of the last scan. */
  private static final Path RISING =
      Shared.project("tests/org.truebus.acceptance/src/test/resources/estimators/rising-load");

  private static List<JsonNode> scans(String estimator, String... options) {
    Stream<Object> start =
        Stream.of(
            "estimate",
            RISING.resolve("net.m"),
            RISING.resolve("meters.csv"),
            "--estimator",
            estimator,
            "--json");
    return Cli.run(Stream.concat(start, Stream.of(options)).toArray()).exits(0).jsonLines();
  }

  @ParameterizedTest
  @ValueSource(strings = {"kalman", "sequential"})
  void aFilterOnARisingLoadStaysWithinItsSigmas(String estimator) throws IOException {
    JsonNode buses = scans(estimator).get(16).get("buses");

    List<String> truth = Files.readAllLines(RISING.resolve("truth.csv"));
    for (int bus = 1; bus < buses.size(); bus++) {
      String[] cells = truth.get(bus + 1).split(",");
      JsonNode row = buses.get(bus);
      assertThat(row.get("vm").asDouble())
          .isCloseTo(Double.parseDouble(cells[1]), within(3 * row.get("vmSigma").asDouble()));
      assertThat(row.get("va").asDouble())
          .isCloseTo(Double.parseDouble(cells[2]), within(3 * row.get("vaSigma").asDouble()));
    }
  }

  @Test
  void theFixedFormSaysThatItLags() {
    List<JsonNode> scans = scans("kalman", "--set", "process-noise=fixed");

    assertThat(scans.subList(6, 17))
        .allSatisfy(scan -> assertThat(scan.get("findings").toString()).contains("process-sigma"));
  }

  @Test
  void compareCountsTheRestarts(@TempDir Path folder) {
    Path network = Shared.project("examples/ten_bus.m");
    Cli.run("simulate", network, "--out", folder, "--scans", 4, "--ramp", "0:1,10:1,20:0.6")
        .exits(0);

    Cli run =
        Cli.run(
            "compare",
            network,
            folder.resolve("meters.csv"),
            "--truth",
            folder.resolve("truth.csv"),
            "--estimators",
            "wls,sequential");

    assertThat(run.exits(0).out())
        .contains("sequential restarted from least squares in 1 of 4 scans")
        .doesNotContain("wls restarted");
  }

  @ParameterizedTest
  @CsvSource({"'wls,kalman', true", "sequential, true", "'wls,lav', false"})
  void theAccuracyStudySaysThatItsTrialsGiveAFilterNoMemory(String estimators, boolean says) {
    Cli run =
        Cli.run(
            "study",
            "accuracy",
            Shared.project("examples/ten_bus.m"),
            "--trials",
            3,
            "--estimators",
            estimators);

    assertThat(run.exits(0).out().contains("cold start")).isEqualTo(says);
  }
}
