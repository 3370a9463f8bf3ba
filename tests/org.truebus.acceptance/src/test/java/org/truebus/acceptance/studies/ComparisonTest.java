package org.truebus.acceptance.studies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.truebus.acceptance.studies.Examples.TEN_BUS;
import static org.truebus.acceptance.studies.Examples.csv;
import static org.truebus.acceptance.studies.Examples.number;
import static org.truebus.acceptance.studies.Examples.run;
import static org.truebus.acceptance.studies.Examples.withId;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;

class ComparisonTest {
  @TempDir static Path folder;
  private static Path meters;
  private static Path truth;

  @BeforeAll
  static void simulate() {
    run("simulate", "--scans 6", TEN_BUS, "--out", folder).exits(0);
    run("simulate", "--scans 6 --noise 0", TEN_BUS, "--out", folder.resolve("exact")).exits(0);
    meters = folder.resolve("meters.csv");
    truth = folder.resolve("truth.csv");
  }

  private static JsonNode wls(Path truthFile, String options) {
    return run("compare", "--json " + options, TEN_BUS, meters, "--truth", truthFile)
        .exits(0)
        .json()
        .at("/estimators/0");
  }

  /** The scores again, from the output of {@code estimate} and a series without noise. */
  @Test
  void scoresFollowTheirDefinitions() throws IOException {
    Iterator<Map<String, String>> states = csv(truth).iterator();
    Iterator<Map<String, String>> exact = csv(folder.resolve("exact/meters.csv")).iterator();
    double[] means = new double[3];
    Map<Double, String> elements = new TreeMap<>(Comparator.reverseOrder());
    for (JsonNode scan : run("estimate", "--json --bad-data none", TEN_BUS, meters).jsonLines()) {
      double[] squares = new double[4];
      for (JsonNode bus : scan.get("buses")) {
        Map<String, String> row = states.next();
        double v = bus.get("vm").asDouble();
        double w = number(row, "vm");
        double square =
            v * v
                + w * w
                - 2
                    * v
                    * w
                    * Math.cos(Math.toRadians(bus.get("va").asDouble() - number(row, "va")));
        squares[0] += square;
        elements.put(square, "bus " + row.get("bus") + " " + row.get("time"));
      }
      for (JsonNode meter : scan.get("meters")) {
        Map<String, String> row = exact.next();
        double base = row.get("type").equals("v") ? 1 : 100;
        double error = meter.get("estimate").asDouble() - number(row, "value");
        squares[1] += row.get("branch").isEmpty() ? 0 : error * error;
        squares[2] += Math.pow(error / base, 2);
        squares[3] += Math.pow((meter.get("value").asDouble() - number(row, "value")) / base, 2);
      }
      means[0] += Math.sqrt(squares[0]) / 6;
      means[1] += Math.sqrt(squares[1]) / 6;
      means[2] += Math.sqrt(squares[2] / squares[3]) / 6;
    }
    JsonNode scores = wls(truth, "");

    assertThat(scores.get("estimationError").asDouble())
        .isCloseTo(means[0], withinPercentage(0.001));
    assertThat(scores.get("lineFlowError").asDouble()).isCloseTo(means[1], withinPercentage(0.001));
    assertThat(scores.get("measurementIndex").asDouble())
        .isCloseTo(means[2], withinPercentage(0.001));
    assertThat(
            scores.get("estimationErrorWorstPlace").asText()
                + " "
                + scores.get("estimationErrorWorstTime").asText())
        .isEqualTo(elements.values().iterator().next());
    assertThat(scores.get("estimationErrorMax").asDouble()).isGreaterThan(means[0]);
    assertThat(scores.get("msPerScan").asDouble()).isPositive();
  }

  @Test
  void referenceSeriesRanksTheEstimatorsAsItsAuthorsDid() {
    JsonNode scores =
        run(
                "compare",
                "--json --estimators wls,kalman,sequential --set process-sigma=1e-4",
                Shared.path("public/matpower/case_ieee30.m"),
                Shared.path("cases/series/meters.csv"),
                "--truth",
                Shared.path("cases/series/truth.csv"))
            .exits(0)
            .json()
            .get("estimators");
    ToDoubleFunction<String> rms =
        id -> withId(scores, id).get("estimationError").asDouble() / Math.sqrt(30);

    // The published 0.00250 is over the last 50 scans, and ours over all 100.
    assertThat(rms.applyAsDouble("wls")).isCloseTo(0.0025, withinPercentage(5));
    assertThat(List.of("kalman", "wls", "sequential"))
        .isSortedAccordingTo(Comparator.comparingDouble(rms));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--scale-x 1.2", "--scale-sigmas p=100", "--offset-meters v=1%"})
  void wrongModelCostsAccuracy(String options) {
    assertThat(wls(truth, options).get("estimationError").asDouble())
        .isGreaterThan(1.1 * wls(truth, "").get("estimationError").asDouble());
  }

  @Test
  void truthSpellsItsTimesAsFreelyAsTheSeries(@TempDir Path dated) throws IOException {
    String clock = "(?m)^(\\d)0?,";
    Path series =
        Files.writeString(
            dated.resolve("m.csv"),
            Files.readString(meters).replaceAll(clock, "14.03.2026 10:0$1,"));
    Path states =
        Files.writeString(
            dated.resolve("t.csv"),
            Files.readString(truth).replaceAll(clock, "3/14/2026 10:0$1 AM,"));

    JsonNode scores = run("compare", "--json", TEN_BUS, series, "--truth", states).exits(0).json();

    assertThat(scores.at("/estimators/0/estimationErrorMaxTime").asText()).startsWith("2026-03-14");
    assertThat(scores.at("/estimators/0/estimationError"))
        .isEqualTo(wls(truth, "").get("estimationError"));
  }

  @Test
  void truthMayBeSortedAndSavedAsASpreadsheetWould() throws IOException {
    Stream<String> rows =
        csv(truth).stream()
            .map(
                row ->
                    String.join(
                            ";",
                            row.get("bus") + ".0",
                            row.get("va"),
                            row.get("vm"),
                            row.get("time") + ".0")
                        .replace('.', ','))
            .sorted();
    Path saved =
        Files.writeString(
            folder.resolve("saved.csv"),
            "\uFEFFBus;VA;VM;Time\r\n" + rows.collect(Collectors.joining("\r\n")));

    assertThat(wls(saved, "").get("estimationError"))
        .isEqualTo(wls(truth, "").get("estimationError"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time,bus,vm,va|time,bus,v,a|bad.csv:1: a truth file needs the columns",
        "10,1,1.04|10,77,1.04|bad.csv:12: the network has no bus '77'",
        "10,1,1.04|10,1,high|bad.csv:12: vm must be a number",
        "10,1,1.04|10,2,1.04|given twice",
        "10,1,1.04|11,1,1.04|lacks bus 1 at time '10'",
        "10,1,1.04|10,\"1,1.04|this is not CSV"
      })
  void faultsOfTheTruthAreLocated(String part, String replacement, String message)
      throws IOException {
    Path bad = Examples.edited(truth, part, replacement, folder.resolve("bad.csv"));

    assertThat(run("compare", "", TEN_BUS, meters, "--truth", bad).exits(2).err())
        .contains(message);
  }

  @Test
  void unsolvedScansAreCountedAndGiveExitCode3() {
    Cli result =
        run("compare", "--json --set max-iterations=1", TEN_BUS, meters, "--truth", truth).exits(3);

    assertThat(result.json().at("/estimators/0/unsolvedScans").asInt()).isEqualTo(6);
    assertThat(result.json().at("/estimators/0/estimationError").isNull()).isTrue();
  }
}
