package org.truebus.acceptance.studies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.truebus.acceptance.studies.Examples.TEN_BUS;
import static org.truebus.acceptance.studies.Examples.csv;
import static org.truebus.acceptance.studies.Examples.number;
import static org.truebus.acceptance.studies.Examples.run;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulationTest {
  @TempDir Path folder;
  private int runs;

  private Path simulate(String options, Object... files) {
    Path out = folder.resolve("series" + runs++);
    Object[] inputs = files.length == 0 ? new Object[] {TEN_BUS} : files;
    run("simulate", options, Stream.concat(Stream.of(inputs), Stream.of("--out", out)).toArray())
        .exits(0);
    return out;
  }

  private Map<String, Double> readings(String options, Object... files) throws IOException {
    return csv(simulate(options, files).resolve("meters.csv")).stream()
        .collect(
            Collectors.toMap(
                row -> row.get("id") + " " + row.get("time"), row -> number(row, "value")));
  }

  @Test
  void defaultSeriesIsSolvedAndItsNoiseIsAsStated() {
    List<JsonNode> scans =
        run("estimate", "--json --bad-data none", TEN_BUS, simulate("").resolve("meters.csv"))
            .exits(0)
            .jsonLines();

    assertThat(scans).hasSize(20);
    double freedom = scans.get(0).get("degreesOfFreedom").asDouble();
    double mean =
        scans.stream()
            .mapToDouble(scan -> scan.get("objective").asDouble())
            .average()
            .orElseThrow();
    assertThat(mean).isCloseTo(freedom, within(3 * Math.sqrt(2 * freedom / 20)));
  }

  @Test
  void rampsKeepThePowerFactorAndMayBeForOneBus() throws IOException {
    Map<String, Double> read = readings("--noise 0 --scans 4 --ramp 0:1,20:1.2 --ramp 5=10:1,30:0");

    assertThat(read.get("p@4 10")).isCloseTo(-95 * 1.1, within(1e-5));
    assertThat(read.get("q@4 10")).isCloseTo(-30 * 1.1, within(1e-5));
    assertThat(read.get("p@4 30")).isCloseTo(-95 * 1.2, within(1e-5));
    assertThat(read.get("p@5 20")).isCloseTo(-35, within(1e-5));
  }

  @Test
  void economicDispatchEvensMarginalCostsUpToTheLimits() throws IOException {
    Map<String, Double> read =
        readings("--noise 0 --scans 2 --dispatch economic --ramp 0:1,10:1.45");

    // 600 MW costs 23.6 a MWh at the margin, by hand. The readings are net of each bus's load.
    assertThat(read.get("p@2 0")).isCloseTo(200 - 40, within(1e-4));
    assertThat(read.get("p@3 0")).isCloseTo(120 - 30, within(1e-4));
    // At 870 MW the second unit is on its limit of 260, and the others share 610 at 26.6.
    assertThat(read.get("p@2 10")).isCloseTo(260 - 1.45 * 40, within(1e-4));
    assertThat(read.get("p@3 10")).isCloseTo(180 - 1.45 * 30, within(1e-4));
  }

  @Test
  void readingsDependOnTheSeedTheMeterAndTheScanAlone() throws IOException {
    Map<String, Double> all = readings("--scans 3 --bias 1 --threads 1");

    assertThat(all)
        .containsAllEntriesOf(readings("--scans 3 --bias 1 --threads 3 --redundancy 1.5"));
    assertThat(readings("--scans 3 --bias 1 --seed 2").values())
        .doesNotContainAnyElementsOf(all.values());
  }

  @Test
  void biasStaysTheSameFromScanToScan() throws IOException {
    Map<String, Double> read = readings("--scans 2 --noise 0 --bias 2 --ramp 0:1");

    assertThat(read.get("p@4 0")).isEqualTo(read.get("p@4 10")).isNotCloseTo(-95, within(1e-3));
  }

  @Test
  void plantedErrorsAreListedAndFound() throws IOException {
    Path series = simulate("--errors 2 --size 40 --lost 5 --scans 10");
    List<String> named = new ArrayList<>();
    for (JsonNode scan :
        run("estimate", "--json --trust-model --threshold 6", TEN_BUS, series.resolve("meters.csv"))
            .jsonLines()) {
      scan.get("badMeters").forEach(id -> named.add(id.asText() + " " + scan.get("time").asText()));
    }

    assertThat(csv(series.resolve("planted.csv")))
        .hasSize(20)
        .map(row -> row.get("id") + " " + row.get("time"))
        .containsExactlyInAnyOrderElementsOf(named);
    assertThat(csv(series.resolve("meters.csv")))
        .filteredOn(row -> row.get("value").isEmpty())
        .hasSizeBetween(20, 62);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1.5, 2.2, 3.5})
  void generatedPlacementsAreObservableAtTheirRedundancy(double redundancy) throws IOException {
    for (int seed = 1; seed <= 3; seed++) {
      Path meters =
          simulate(
                  "--scans 1 --redundancy " + redundancy + " --placement-seed " + seed,
                  Examples.IPALCO)
              .resolve("meters.csv");

      assertThat((double) csv(meters).size()).isCloseTo(redundancy * 115, within(1.5));
      run("estimate", "--tables none", Examples.IPALCO, meters).exits(0);
    }
  }

  @Test
  void placementFileKeepsItsUnitsAndConstraints() throws IOException {
    Path placement =
        Files.writeString(
            folder.resolve("placement.csv"),
            """
            id,type,bus,branch,sigma,percent_of_reading,unit
            volts,v,1,,1,,kV
            load,p,4,,,2,kW
            exact,q,4,,0,,
            """);
    Path series =
        simulate("--scans 1 --errors 2 --start 2026-01-05T09:00:00+01:00", TEN_BUS, placement);
    List<Map<String, String>> rows = csv(series.resolve("meters.csv"));

    assertThat(rows.get(0))
        .containsEntry("unit", "kV")
        .containsEntry("time", "2026-01-05T08:00:00Z");
    assertThat(Math.abs(number(rows.get(0), "value") - 1.04 * 220)).isCloseTo(20, within(4.0));
    assertThat(number(rows.get(1), "sigma")).isCloseTo(1900, within(1e-3));
    assertThat(number(rows.get(2), "value")).isCloseTo(-30, within(1e-5));
  }

  @Test
  void overloadedCaseGivesASeriesAtALoadThatItCanCarry() throws IOException {
    Path heavy =
        Examples.edited(TEN_BUS, "9\t1\t60\t20", "9\t1\t1500\t500", folder.resolve("heavy.m"));

    assertThat(run("simulate", "--json", heavy, "--out", folder).exits(0).out())
        .contains("% of its load");
    run("estimate", "--tables none", heavy, folder.resolve("meters.csv")).exits(0);
  }

  @Test
  void failedRunLeavesTheEarlierSeries() throws IOException {
    Path series = simulate("--scans 2");
    String before = Files.readString(series.resolve("meters.csv"));

    assertThat(run("simulate", "--ramp 0:1,190:20", TEN_BUS, "--out", series).exits(2).err())
        .contains("no solution at time");
    assertThat(
            run("simulate", "", TEN_BUS, series.resolve("meters.csv"), "--out", series)
                .exits(2)
                .err())
        .contains("this is an input");
    assertThat(series.resolve("meters.csv")).hasContent(before);
    assertThat(series.toFile().list())
        .containsExactlyInAnyOrder("meters.csv", "truth.csv", "planted.csv");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--scans 0|scans must be a whole number",
        "--ramp 5:1,5:2|must rise",
        "--ramp fast|SECONDS:FACTOR",
        "--ramp 1=0:2|no load at a bus '1'",
        "--redundancy 9|from 1 to 4.31",
        "--errors 100|among 82 meters",
        "--seed x|whole number",
        "--start noon|2026-01-05T08:00:00Z",
        "--dispatch economic --ramp 0:2|120 to 910 MW"
      })
  void wrongOptionsAreExplained(String options, String message) {
    assertThat(run("simulate", options, TEN_BUS, "--out", folder).exits(2).err()).contains(message);
    assertThat(folder).isEmptyDirectory();
  }
}
