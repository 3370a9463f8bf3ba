package org.truebus.acceptance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;

/** From a network without meters to estimates from the PMUs that {@code check} proposes. */
class PmuCommandsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "case14, 4, 9",
    "case_ieee30, 10, 21",
    "case57, 17, 33",
    "case118, 32, 68",
    "case300, 87, 202"
  })
  void thePlansHaveThePublishedLeastSizes(String name, int least, int redundant) {
    Path network = Shared.path("public/matpower/" + name + ".m");
    JsonNode result = Cli.run("check", network, "--json").exits(3).json();

    assertThat(result.get("suggestedPmus")).hasSize(least);
    assertThat(result.get("redundantPmus")).hasSize(redundant);
  }

  @Test
  void proposedPmusAreSimulatedAndEstimated() {
    Path pmus = folder.resolve("pmus.csv");
    Path series = folder.resolve("series");

    assertThat(Cli.run("check", Cases.NETWORK, "--redundant-pmus", pmus).exits(3).out())
        .contains("Buses where PMUs would make it observable", "with any one PMU lost");
    assertThat(Cli.run("check", Cases.NETWORK, pmus, "--json").exits(0).json().get("redundantPmus"))
        .isEmpty();
    Cli.run("simulate", Cases.NETWORK, pmus, "--scans", 5, "--out", series).exits(0);
    List<JsonNode> results =
        Cli.run(
                "estimate",
                Cases.NETWORK,
                series.resolve("meters.csv"),
                "--estimator",
                "linear-phasor",
                "--json")
            .exits(0)
            .jsonLines();
    assertThat(results)
        .extracting(it -> it.get("factorizations").asInt())
        .containsExactly(1, 0, 0, 0, 0);
  }

  @Test
  void scadaCountsUnlessOnlyPhasorsAreWanted() {
    JsonNode beside = Cli.run("check", Cases.NETWORK, Cases.METERS, "--json").exits(0).json();
    JsonNode alone =
        Cli.run("check", Cases.NETWORK, Cases.METERS, "--phasors-only", "--json").exits(3).json();

    assertThat(beside.get("suggestedPmus")).isEmpty();
    assertThat(alone.get("suggestedPmus"))
        .hasSameSizeAs(Cli.run("check", Cases.NETWORK, "--json").json().get("suggestedPmus"));
    assertThat(alone.at("/suggestedPmus/0/branches")).isNotEmpty();
  }

  @Test
  void noInputIsOverwrittenAndNoPlanByTheOther() throws IOException {
    Path meters = Files.copy(Cases.METERS, folder.resolve("meters.csv"));
    Path both = folder.resolve("both.csv");

    assertThat(Cli.run("check", Cases.NETWORK, meters, "--pmus", meters).exits(2).err())
        .contains("this is an input");
    assertThat(meters).hasSameTextualContentAs(Cases.METERS);
    assertThat(
            Cli.run("check", Cases.NETWORK, "--pmus", both, "--redundant-pmus", both)
                .exits(2)
                .err())
        .contains("the same file");
  }
}
