package org.truebus.acceptance.studies;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.truebus.acceptance.studies.Examples.TEN_BUS;
import static org.truebus.acceptance.studies.Examples.run;
import static org.truebus.acceptance.studies.Examples.withId;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.io.MeterRow;
import org.truebus.study.Cluster;
import org.truebus.study.Progress;
import org.truebus.study.Request;
import org.truebus.study.Studies;

/** The two Monte Carlo studies. */
class TrialsTest {
  @TempDir Path folder;

  private static JsonNode study(String kind, String options, Object... files) {
    return run(
            "study " + kind,
            "--json " + options,
            files.length == 0 ? new Object[] {TEN_BUS} : files)
        .exits(0)
        .json();
  }

  private static List<Double> column(JsonNode rows, String key) {
    return rows.findValues(key).stream().map(JsonNode::asDouble).toList();
  }

  @ParameterizedTest
  @CsvSource({"identification,--size 5 --sweep errors=2", "accuracy,--impedance-error 2"})
  void resultDependsOnTheSeedAlone(String kind, String options) {
    JsonNode serial = study(kind, options + " --trials 70 --threads 1");

    assertThat(study(kind, options + " --trials 70 --threads 5")).isEqualTo(serial);
    assertThat(study(kind, options + " --trials 70 --seed -12345678901")).isNotEqualTo(serial);
  }

  @ParameterizedTest
  @CsvSource({"ipalco58.m, ipalco58-meters.csv", "twelve_bus.m, twelve_bus-day/meters.csv"})
  void packedJobGivesTheSameTalliesInAnyOrder(String network, String meterFile) throws IOException {
    TrueBus truebus = new TrueBus();
    Path examples = Shared.project("examples");
    Grid grid = truebus.readGrid(examples.resolve(network));
    List<MeterRow> meters =
        truebus.readMeters(truebus.input(examples.resolve(meterFile)), grid).rows();
    Request request = Request.of(truebus, grid, meters, Settings.of("trials", "40"));
    Cluster elsewhere =
        (recipe, blocks, progress) -> {
          IntFunction<byte[]> copy = Cluster.unpack(recipe);
          byte[][] results = new byte[blocks][];
          for (int block = blocks - 1; block >= 0; block--) {
            results[block] = copy.apply(block);
          }
          return List.of(results);
        };

    assertThat(json(request.on(elsewhere))).isEqualTo(json(request));
  }

  private static String json(Request request) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Studies.named("accuracy").run(request, Progress.NONE).writeJson(out);
    return out.toString(UTF_8);
  }

  /** Of nine like voltmeters, one with an error of k sigmas has a residual of N(k√(8/9), 1). */
  @Test
  void detectionFollowsTheNormalDistribution() throws IOException {
    Path meters =
        Files.writeString(
            folder.resolve("meters.csv"),
            "type,bus,branch,sigma\n"
                + "v,1,,0.002\n".repeat(9)
                + "p,1,1,1\nq,1,1,1\np,1,2,1\nq,1,2,1\n");
    JsonNode scheme =
        study(
                "identification",
                "--size 6 --threshold 5 --plant checked --trials 2000",
                Shared.project("examples/three_bus.m"),
                meters)
            .at("/schemes/0");
    double expected = new NormalDistribution().cumulativeProbability(6 * Math.sqrt(8.0 / 9) - 5);

    assertThat(scheme.get("successRate").asDouble()).isCloseTo(expected, within(0.03));
    assertThat(
            scheme.at("/confidenceInterval/1").asDouble()
                - scheme.at("/confidenceInterval/0").asDouble())
        .isCloseTo(2 * 1.96 * Math.sqrt(expected * (1 - expected) / 2000), withinPercentage(5));
  }

  @Test
  void referencePlacementHasThePublishedRate() {
    JsonNode schemes =
        study(
                "identification",
                "--schemes largest-residual,none --errors 1 --size 20 --trials 400 --seed 3",
                Shared.path("public/matpower/case14.m"),
                Shared.path("cases/reference/ieee14/meters.csv"))
            .get("schemes");

    assertThat(withId(schemes, "largest-residual").get("successRate").asDouble())
        .isCloseTo(0.99, within(0.015));
    assertThat(withId(schemes, "none").get("successRate").asDouble()).isZero();
    assertThat(withId(schemes, "none").at("/confidenceInterval/0").asDouble()).isZero();
  }

  @Test
  void withoutErrorsEveryFailureIsAFalseAlarm() {
    JsonNode scheme =
        study("identification", "--errors 0 --threshold 3 --trials 200").at("/schemes/0");

    assertThat(scheme.get("falseAlarmRate").asDouble())
        .isBetween(0.1, 0.3)
        .isCloseTo(1 - scheme.get("successRate").asDouble(), within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"size=3,5,20", "redundancy=1.1,1.5,4", "meter-class=8,4,1", "errors=25,12,1"})
  void easierPointsOfASweepSucceedMoreOften(String sweep) {
    assertThat(
            column(
                study("identification", "--trials 40 --sweep " + sweep).get("sweep"),
                "successRate"))
        .hasSize(3)
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void optionsOfAPluginCanBeSweptAndGoOnlyToIt() {
    JsonNode sweep =
        study(
                "identification",
                "--schemes perturbation,none --trials 5 --sweep perturbations=2,3 --sweep perturbation-size")
            .get("sweep");

    assertThat(sweep).hasSize(2 * 4 * 2);
    assertThat(sweep.get(15).get("at").toString())
        .isEqualTo("{\"perturbations\":3,\"perturbation-size\":5}");
  }

  @ParameterizedTest
  @CsvSource({"identification,schemes", "accuracy,estimators"})
  void everyInstalledPluginCanBeScored(String kind, String list) {
    JsonNode rows = study(kind, "--trials 4 --" + list + " all").get(list);

    assertThat(column(rows, "unsolved")).hasSizeGreaterThan(5).containsOnly(0.0);
  }

  /** With like errors on m meters, least squares leaves n/m of their variance: 18 of 52 here. */
  @Test
  void qualityIndexIsTheRootOfTheRedundancy() {
    JsonNode wls =
        study("accuracy", "--placement line-flows --meter-error 0 --trials 600")
            .at("/estimators/0");

    for (String index : List.of("cdqiP", "cdqiQ")) {
      assertThat(wls.get(index).asDouble()).isCloseTo(Math.sqrt(52.0 / 18), withinPercentage(3));
    }
  }

  @Test
  void intervalsOfTheIndexHoldItsTrueValue() {
    String seeds =
        IntStream.range(0, 60).mapToObj(Integer::toString).collect(Collectors.joining(","));
    JsonNode result =
        study("accuracy", "--trials 1500 --seed 99 --sweep-trials 20 --sweep seed=" + seeds);
    double index = result.at("/estimators/0/cdqiP").asDouble();

    assertThat(result.get("sweep").findValues("cdqiPInterval"))
        .filteredOn(
            interval -> interval.get(0).asDouble() < index && index < interval.get(1).asDouble())
        .hasSizeBetween(52, 59);
  }

  @Test
  void radialNetworkMeteredAtOneEndFiltersNothing() throws IOException {
    Path meters =
        Files.writeString(
            folder.resolve("tree.csv"),
            "type,bus,branch,sigma\nv,1,,0.002\np,1,1,1\nq,1,1,1\np,1,2,1\nq,1,2,1\n");
    JsonNode wls =
        study("accuracy", "--trials 20", Shared.project("examples/three_bus.m"), meters)
            .at("/estimators/0");

    assertThat(wls.get("cdqiP").asDouble()).isCloseTo(1, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "impedance-error=10,3,0|cdqiP",
        "ends=one,both|cdqiQ",
        "lines=radial,no-parallel,all|cdqiP",
        "reference-error=0,1,1.6|vmError"
      })
  void sweepsOfThePaperMoveTheScoresItsWay(String sweep, String score) throws IOException {
    String line = "\t1\t4\t0.006\t0.042\t0.070\t300\t0\t0\t0\t0\t1\t-360\t360;\n";
    Path doubled = Examples.edited(TEN_BUS, line, line + line, folder.resolve("doubled.m"));
    JsonNode rows =
        study(
                "accuracy",
                "--estimators line-flow --placement line-flows --trials 60 --sweep " + sweep,
                doubled)
            .get("sweep");

    assertThat(column(rows, score)).isSorted().doesNotHaveDuplicates();
  }

  @Test
  void lowRatesThatNoSchemeIsToBlameForAreExplained() {
    assertThat(study("identification", "--trials 2 --schemes injection-correction").toString())
        .contains("can name only 20 of the 82 meters");
    assertThat(study("identification", "--trials 2 --redundancy 1").toString())
        .contains("19 critical meters");
  }

  @Test
  void schemeThatDeclinesIsExplainedBesideTheOthers() {
    String options = "--placement line-flows --trials 5 --schemes independent-equations";
    Cli alone = run("study identification", options, TEN_BUS).exits(2);
    JsonNode both =
        run("study identification", "--json " + options + ",none", TEN_BUS).exits(3).json();

    assertThat(both.at("/schemes/0/successRate").isNull()).isTrue();
    assertThat(both.at("/schemes/1/successRate").isNumber()).isTrue();
    assertThat(alone.err()).contains("injection");
    assertThat(both.get("verdict").toString()).contains("independent-equations declined 5 trials");
  }

  @ParameterizedTest
  @ValueSource(strings = {"simulate", "sensitivity", "accuracy", "identification"})
  void cancelledStudyWritesNothing(String id) throws IOException {
    TrueBus truebus = new TrueBus();
    Settings many = Settings.of(id.equals("simulate") ? "scans" : "trials", "100000");
    Request request =
        Request.of(truebus, truebus.readGrid(TEN_BUS), List.of(), many)
            .withFiles(Map.of("out", folder));
    AtomicBoolean cancelled = new AtomicBoolean();
    Progress progress =
        Progress.of(cancelled::get, (fraction, label) -> cancelled.set(fraction > 0));

    assertThatThrownBy(() -> Studies.named(id).run(request, progress))
        .isInstanceOf(CancellationException.class);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void theVerdictNamesAnEstimatorThatSolvedNoTrial() {
    String out =
        run(
                "study accuracy",
                "--trials 3 --estimators wls,line-flow",
                Shared.path("public/matpower/case_ieee30.m"),
                Shared.path("cases/reference/ieee30-currents/meters.csv"))
            .exits(3)
            .out();

    assertThat(out).contains("line-flow did not give the whole state in 3 trials");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--trials 0|trials must be a whole number",
        "--schemes best|no bad-data scheme 'best'",
        "--errors 83|among 82 meters",
        "--size -1|size must be a number",
        "--sweep size=1,big|not 'big'",
        "--sweep colour=1,2|an option 'colour'",
        "--sweep colour|give the values",
        "--sweep trials=1,2|cannot be swept",
        "--set tolerance=loose|tolerance must be",
        "--spark nearby|takes a master such as local[2]",
        "--report absent/report.html|its folder does not exist"
      })
  void wrongOptionsAreExplained(String options, String message) {
    assertThat(run("study identification", options, TEN_BUS).exits(2).err()).contains(message);
  }
}
