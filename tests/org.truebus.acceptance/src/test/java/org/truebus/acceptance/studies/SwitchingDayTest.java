package org.truebus.acceptance.studies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.truebus.acceptance.studies.Examples.csv;
import static org.truebus.acceptance.studies.Examples.number;
import static org.truebus.acceptance.studies.Examples.run;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.Pipeline;
import org.truebus.engine.tests.Estimates;
import org.truebus.study.Progress;
import org.truebus.study.Request;
import org.truebus.study.Studies;

/** A day that {@code simulate --day} writes, and the one that is shipped. */
class SwitchingDayTest {
  private static final Path NETWORK = Shared.project("examples/twelve_bus.m");
  private static final Path SHIPPED = Shared.project("examples/twelve_bus-day");

  @TempDir Path folder;

  private Cli simulate(Path network, String options) {
    return run("simulate", "--day " + options, network, "--out", folder).exits(0);
  }

  private static Cli onDay(String command, String options, Path network, Path day) {
    return run(
        command,
        options,
        network,
        day.resolve("meters.csv"),
        "--readings",
        day.resolve("readings.csv"));
  }

  private static List<String> all(List<JsonNode> scans, String table, String field) {
    return scans.stream()
        .flatMap(scan -> scan.get(table).findValuesAsText(field).stream())
        .toList();
  }

  @Test
  void theShippedDayShowsEachKindOfEventAndBlamesNoMeter() {
    List<JsonNode> scans = onDay("estimate", "--json", NETWORK, SHIPPED).exits(0).jsonLines();

    assertThat(scans).hasSize(48).allMatch(scan -> scan.get("status").asText().equals("solved"));
    assertThat(scans).allMatch(scan -> scan.get("badMeters").isEmpty());
    assertThat(all(scans, "changes", "property")).contains("fromClosed", "ratio", "inService");
    assertThat(all(scans, "changes", "subject")).contains("branch", "shunt", "generator");
    assertThat(all(scans, "changes", "source")).containsOnly("telemetry");
    assertThat(all(scans, "meters", "quality")).contains("bad", "suspect");
    assertThat(all(scans, "violations", "kind")).containsOnly("overload");
  }

  @Test
  void theShippedDayIsWhatItsCommandWritesOnAnyNumberOfThreads() {
    for (int threads : new int[] {1, 3}) {
      simulate(NETWORK, "--scans 48 --seed 2 --threads " + threads);

      for (String file : List.of("meters.csv", "readings.csv", "events.csv")) {
        assertThat(folder.resolve(file)).hasSameTextualContentAs(SHIPPED.resolve(file));
      }
    }
  }

  @Test
  void theCommandThatItPrintsRuns() {
    String last = simulate(NETWORK, "").out().lines().reduce("", (first, second) -> second);

    assertThat(last).startsWith("  truebus estimate ");
    Object[] words =
        Pattern.compile("'([^']*)'|\\S+")
            .matcher(last)
            .results()
            .skip(1)
            .map(word -> word.group(word.group(1) == null ? 0 : 1))
            .toArray();
    assertThat(Cli.run(words).exits(0).out())
        .contains("288 scans: 288 solved", "2026-01-05T23:55:00Z");
  }

  @ParameterizedTest
  @ValueSource(strings = {"twelve_bus.m", "ipalco58.m", "three_bus.m"})
  void withoutNoiseEveryEstimateIsTheTruth(String file) {
    Path network = Shared.project("examples/" + file);
    simulate(network, "--scans 24 --noise 0 --outages 5");

    JsonNode scores =
        onDay("compare", "--json --truth " + folder.resolve("truth.csv"), network, folder)
            .exits(0)
            .json();

    assertThat(scores.findValue("unsolvedScans").asInt()).isZero();
    assertThat(scores.findValue("estimationErrorMax").asDouble()).isLessThan(1e-6);
    assertThat(scores.findValue("lineFlowErrorMax").asDouble()).isLessThan(1e-3);
  }

  static Stream<Arguments> generated() {
    return Stream.of(
        Arguments.of(
            Networks.withCouplers(Networks.transmission(40, 1), 5),
            List.of("tap", "sections", "status")),
        Arguments.of(Networks.feeder(20, 1), List.of("status")));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("generated")
  void positionsSectionsAndLostLoadReachTheEstimator(Grid grid, List<String> types)
      throws IOException {
    TrueBus truebus = Estimates.TRUEBUS;
    Settings settings = new Settings(Map.of("day", "true", "scans", "24", "noise", "0"));
    Studies.named("simulate")
        .run(
            Request.of(truebus, grid, List.of(), settings).withFiles(Map.of("out", folder)),
            Progress.NONE);
    Pipeline pipeline = truebus.pipeline(grid, "wls").build();
    Set<Grid> networks = new HashSet<>();

    var meters = truebus.readMeters(truebus.input(folder.resolve("meters.csv")), grid);
    try (var scans = truebus.openHistory(truebus.input(folder.resolve("readings.csv")), meters)) {
      for (Optional<Scan> scan = scans.next(); scan.isPresent(); scan = scans.next()) {
        ScanResult result = pipeline.estimate(scan.get());
        assertThat(result.objective()).as(scan.get().time()).isLessThan(1e-6);
        assertThat(result.badMeters()).isEmpty();
        networks.add(result.grid());
      }
    }
    assertThat(meters.points()).extracting(point -> point.type()).hasSameElementsAs(types);
    assertThat(networks).hasSizeGreaterThan(3);
  }

  @Test
  void theLoadFollowsTheDayAndEachUnitIsReadAlone() throws IOException {
    simulate(NETWORK, "--scans 24 --noise 0 --outages 0");
    Map<String, Double> read = new HashMap<>();
    csv(folder.resolve("readings.csv"))
        .forEach(
            row ->
                read.put(
                    row.get("tag") + " " + row.get("time").substring(11, 13),
                    number(row, "value")));

    assertThat(read.get("p@load:3 18")).isCloseTo(30, within(1e-9));
    assertThat(read.get("p@load:3 03")).isCloseTo(0.62 * 30, within(1e-9));
    assertThat(read.get("p@generator:3 03")).isZero();
    assertThat(read.get("q@generator:3 18") - read.get("q@load:3 18"))
        .isCloseTo(read.get("q@3 18"), within(1e-9));
    assertThat(read.get("q@shunt:8 18"))
        .isCloseTo(20 * Math.pow(read.get("v@8 18"), 2), within(1e-9));
    assertThat(folder.resolve("events.csv")).content().doesNotContain("opens");
  }

  @Test
  void givenMetersOnUnitsOrWithMultipliersAreSimulatedAndStudied() throws IOException {
    Path meters =
        Files.writeString(
            folder.resolve("mine.csv"),
            "id,type,bus,equipment,value,sigma,multiplier,quality\nu,v,3,,1,0.01,,\nd,p,,load:3,,1,-2,bad\n");
    run("simulate", "--noise 0 --scans 1", NETWORK, meters, "--out", folder).exits(0);
    Map<String, String> row = csv(folder.resolve("meters.csv")).get(1);

    assertThat(row).containsEntry("equipment", "load:3");
    assertThat(number(row, "value")).isCloseTo(30, within(1e-9));
    JsonNode study =
        run(
                "study identification",
                "--json --trials 40 --errors 1",
                NETWORK,
                SHIPPED.resolve("meters.csv"))
            .exits(0)
            .json();
    assertThat(study.findValue("successRate").asDouble()).isGreaterThan(0.9);
  }

  @Test
  void outagesAreRefusedWithoutADay() {
    assertThat(run("simulate", "--outages 1", NETWORK, "--out", folder).exits(2).err())
        .contains("add --day");
  }
}
