package org.truebus.acceptance.studies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.truebus.acceptance.studies.Examples.IPALCO;
import static org.truebus.acceptance.studies.Examples.IPALCO_METERS;
import static org.truebus.acceptance.studies.Examples.TEN_BUS;
import static org.truebus.acceptance.studies.Examples.number;
import static org.truebus.acceptance.studies.Examples.run;
import static org.truebus.acceptance.studies.Examples.withId;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Shared;

class SensitivityTest {
  @TempDir Path folder;

  private static JsonNode study(String options, Object... files) {
    return run("sensitivity", "--json " + options, files).exits(0).json();
  }

  /** Every voltage and flow that has a variance. */
  private static List<JsonNode> quantities(JsonNode result) {
    return result.findParents("actualVariance").stream()
        .filter(at -> at.get("optimumVariance").asDouble() > 1e-14)
        .toList();
  }

  private static double[] all(JsonNode result, String key) {
    return quantities(result).stream().mapToDouble(at -> at.get(key).asDouble()).toArray();
  }

  @Test
  void reproducesTheTablesOfTheThesis() throws IOException {
    Path cases = Shared.path("cases/ipalco58");
    Map<String, JsonNode> results = new HashMap<>();
    List<Map<String, String>> published = Examples.csv(cases.resolve("published.csv"));

    assertThat(published).hasSize(23);
    for (Map<String, String> row : published) {
      JsonNode result =
          results.computeIfAbsent(
              row.get("assumed"),
              file ->
                  study(
                      "",
                      cases.resolve("ipalco58.m"),
                      cases.resolve("meters.csv"),
                      "--assumed",
                      cases.resolve(file)));
      boolean angle = row.get("state").equals("va");
      JsonNode ours = withId(result.get("buses"), row.get("bus")).get(angle ? "va" : "vm");
      double unit = angle ? Math.PI / 180 : 1;
      double error = number(row, "expected_error");
      assertThat(unit * ours.get("expectedError").asDouble())
          .as("%s", row)
          .isCloseTo(error, within(0.0002 + 0.05 * Math.abs(error)));
      for (String kind : List.of("optimum", "actual")) {
        assertThat(unit * unit * ours.get(kind + "Variance").asDouble())
            .as("%s", row)
            .isCloseTo(number(row, kind + "_variance"), withinPercentage(1));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"--scale-x 1.1", "--scale-x 1.1 --scale-sigmas v=6,q=0.3 --zero-injection"})
  void monteCarloConfirmsTheActualVariances(String wrong) {
    int trials = 1500;
    List<JsonNode> quantities =
        quantities(study(wrong + " --top 0 --seed 7 --trials " + trials, IPALCO, IPALCO_METERS));

    assertThat(quantities).hasSizeGreaterThan(300);
    for (JsonNode at : quantities) {
      double actual = at.get("actualVariance").asDouble();
      // Four standard errors of a sampled variance, since there are hundreds of them.
      assertThat(at.get("sampledVariance").asDouble())
          .as("%s", at)
          .isCloseTo(actual, withinPercentage(400 * Math.sqrt(2.0 / trials)));
      assertThat(at.get("sampledError").asDouble())
          .as("%s", at)
          .isCloseTo(at.get("expectedError").asDouble(), within(4 * Math.sqrt(actual / trials)));
    }
  }

  /** With voltmeters of sigma 1 and 2 weighted as if they were 2 and 1, the mean is 0.2a + 0.8b. */
  @Test
  void swappedSigmasGiveTheVariancesOfAWeightedMean() throws IOException {
    Path network = Shared.project("examples/three_bus.m");
    String meters =
        "id,type,bus,branch,sigma\na,v,1,,%s\nb,v,1,,%s\np,p,1,1,1\nq,q,1,1,1\nr,p,1,2,1\ns,q,1,2,1\n";
    Path right = Files.writeString(folder.resolve("true.csv"), meters.formatted(0.01, 0.02));
    Path wrong = Files.writeString(folder.resolve("assumed.csv"), meters.formatted(0.02, 0.01));

    JsonNode vm =
        study("--offset-meters b=0.5sigma", network, right, "--assumed-meters", wrong)
            .at("/buses/0/vm");

    assertThat(vm.get("expectedError").asDouble()).isCloseTo(0.8 * 0.01, within(1e-8));
    assertThat(vm.get("optimumVariance").asDouble()).isCloseTo(0.8e-4, withinPercentage(1e-4));
    assertThat(vm.get("calculatedVariance").asDouble()).isCloseTo(0.8e-4, withinPercentage(1e-4));
    assertThat(vm.get("actualVariance").asDouble())
        .isCloseTo((0.04 + 0.64 * 4) * 1e-4, withinPercentage(1e-3));
  }

  @Test
  void scalingAllSigmasChangesOnlyWhatTheEstimatorBelieves() {
    for (JsonNode at : quantities(study("--scale-sigmas 2", TEN_BUS))) {
      double optimum = at.get("optimumVariance").asDouble();
      assertThat(at.get("expectedError").asDouble()).isCloseTo(0, within(1e-6));
      assertThat(at.get("actualVariance").asDouble()).isCloseTo(optimum, withinPercentage(1e-4));
      assertThat(at.get("calculatedVariance").asDouble())
          .isCloseTo(4 * optimum, withinPercentage(1e-4));
    }
  }

  @Test
  void flowsAreGivenInPercentOfThemselvesAndOfTheirRating() {
    JsonNode flow = study("--scale-x 1=1.2", TEN_BUS).at("/branches/0/pFrom");
    double error = flow.get("expectedError").asDouble();

    assertThat(error).isNegative();
    assertThat(flow.get("percentOfRating").asDouble()).isCloseTo(error / 3, within(1e-9));
    assertThat(flow.get("percentOfFlow").asDouble())
        .isCloseTo(100 * error / flow.get("value").asDouble(), within(1e-9));
  }

  @Test
  void assumedFileMayOrderItsBranchesOtherwise() throws IOException {
    String first = "\t1\t4\t0.006\t0.042\t0.070\t300\t0\t0\t0\t0\t1\t-360\t360;\n";
    Path lacking = Examples.edited(TEN_BUS, first, "", folder.resolve("lacking.m"));
    Path moved =
        Examples.edited(
            lacking,
            "\t9\t10\t",
            first.replace("1\t4\t0.006\t0.042", "4\t1\t0.006\t0.0462") + "\t9\t10\t",
            folder.resolve("moved.m"));

    assertThat(all(study("", TEN_BUS, "--assumed", moved), "expectedError"))
        .containsExactly(all(study("--scale-x 1=1.1", TEN_BUS), "expectedError"), within(1e-6));
    assertThat(study("", TEN_BUS, "--assumed", lacking).at("/wrongParameters/0/parameter").asText())
        .isEqualTo("status");
  }

  /** The ranking is linear, so it is held against the estimator itself with one parameter wrong. */
  @ParameterizedTest
  @ValueSource(strings = {"", "--zero-injection"})
  void rankedEffectsAgreeWithTheEstimator(String options) {
    Map<String, String> wrongBy =
        Map.of(
            "x",
            "--scale-x %s=1.01",
            "r",
            "--scale-r %s=1.01",
            "b",
            "--scale-b %s=1.01",
            "ratio",
            "--move-taps %s=1");
    JsonNode ranked = study(options + " --top 12", IPALCO, IPALCO_METERS).get("parameters");

    assertThat(ranked).hasSize(12);
    for (JsonNode effect : ranked) {
      String wrong =
          wrongBy.get(effect.get("parameter").asText()).formatted(effect.get("branch").asText());
      double squares = 0;
      for (JsonNode bus :
          study(options + " --top 0 " + wrong, IPALCO, IPALCO_METERS).get("buses")) {
        squares += Math.pow(bus.at("/vm/expectedError").asDouble(), 2);
        squares +=
            Math.pow(
                bus.at("/vm/value").asDouble()
                    * Math.toRadians(bus.at("/va/expectedError").asDouble()),
                2);
      }
      assertThat(effect.get("stateError").asDouble())
          .as(wrong)
          .isCloseTo(Math.sqrt(squares), withinPercentage(5));
    }
  }

  @Test
  void shortListLosesNoneOfTheTopParameters() {
    Object[] files = {
      Shared.path("public/matpower/case300.m"), Shared.path("cases/reference/ieee300/meters.csv")
    };
    JsonNode all = study("--zero-injection --top 5000", files).get("parameters");

    assertThat(all).hasSizeGreaterThan(1000);
    assertThat(study("--zero-injection", files).get("parameters"))
        .containsExactlyElementsOf(IntStream.range(0, 20).mapToObj(all::get).toList());
  }

  @Test
  void staysSparseOn2869Buses() {
    JsonNode result =
        study(
            "--scale-sigmas v=4 --redundancy 2.5", Shared.path("public/matpower/case2869pegase.m"));

    assertThat(result.get("buses")).hasSize(2869);
    // No weights but the true ones give a smaller variance: the theorem of Gauss and Markov.
    assertThat(quantities(result))
        .allMatch(
            at ->
                at.get("actualVariance").asDouble()
                    > 0.9999 * at.get("optimumVariance").asDouble());
  }

  @Test
  void whatTheMetersCannotSeeIsNull() throws IOException {
    Path meters =
        Files.writeString(
            folder.resolve("few.csv"), "type,bus,branch,sigma\nv,1,,0.01\np,1,1,1\nq,1,1,1\n");
    JsonNode buses =
        run("sensitivity", "--json --scale-x 1.1", TEN_BUS, meters).exits(3).json().get("buses");

    assertThat(withId(buses, "4").at("/va/actualVariance").asDouble()).isPositive();
    assertThat(withId(buses, "9").at("/va/actualVariance").isNull()).isTrue();
    assertThat(withId(buses, "9").at("/vm/optimumVariance").isNull()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--scale-x 99=2|no branch '99'",
        "--scale-x 1,1|decimals take a point",
        "--scale-r -1|cannot be negative",
        "--move-taps 2|no transformer",
        "--scale-sigmas v=0|must be above 0",
        "--offset-meters v=much|'much' is not a number",
        "--offset-meters w=1|no meter or type of meter 'w'"
      })
  void wrongOptionsAreExplained(String options, String message) {
    assertThat(run("sensitivity", options, TEN_BUS).exits(2).err()).contains(message);
  }

  @Test
  void anotherNetworkIsRefused() {
    assertThat(run("sensitivity", "", TEN_BUS, "--assumed", IPALCO).exits(2).err())
        .contains("ipalco58.m: its bus 11 is not in the true network");
  }
}
