package org.truebus.acceptance.baddata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;
import org.truebus.acceptance.estimators.Setups;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;

/** Every scheme with every estimator, and with unsuitable meters, through the command line. */
class PairingsTest {
  private static final Set<String> INJECTION_SCHEMES =
      Set.of("independent-equations", "injection-correction");

  /** Fourteen buses, with V, P and Q at each and flows at every from end. */
  private static final Path CASE =
      Shared.project("tests/org.truebus.acceptance/src/test/resources/estimators/rising-load");

  @TempDir Path folder;

  static Stream<String> estimators() {
    return Plugins.installed().estimators().stream().map(Plugin::id).filter(Setups::takesScada);
  }

  static Stream<String> schemes() {
    return Plugins.installed().badDataSchemes().stream()
        .filter(plugin -> plugin.create().doubtsReadings())
        .map(Plugin::id);
  }

  static Stream<Arguments> pairings() {
    return estimators().flatMap(first -> schemes().map(second -> Arguments.of(first, second)));
  }

  @ParameterizedTest
  @MethodSource("pairings")
  void aPairingNamesTheBadMeterOrIsRefused(String estimator, String scheme) throws IOException {
    boolean needsInjections = INJECTION_SCHEMES.contains(scheme);
    String bad = needsInjections ? "P4" : "PF4";

    Cli run = estimate(off(bad, 25), "--estimator", estimator, "--bad-data", scheme);

    if (needsInjections && estimator.equals("line-flow")) {
      assertThat(run.exits(2).err())
          .contains("line-flow uses no P or Q injection", "Use the estimator wls");
    } else if (needsInjections && estimator.equals("dc")) {
      assertThat(run.exits(2).err()).contains("uses the DC model", "Use the estimator wls");
    } else {
      assertThat(badMeters(run)).containsExactly(bad);
      assertThat(run.json().at("/chiSquare/passed").asBoolean()).isTrue();
    }
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void everyEstimatorHasAWorkingDefault(String estimator) throws IOException {
    assertThat(badMeters(estimate(off("PF4", 25), "--estimator", estimator)))
        .containsExactly("PF4");
  }

  @ParameterizedTest
  @CsvSource({
    "independent-equations, [PQ]F.*, no flow meter",
    "injection-correction, [PQ]F.*, no flow meter",
    "independent-equations, [PQ][0-9].*, no P or Q injection meter",
    "injection-correction, [PQ][0-9].*, no P or Q injection meter"
  })
  void unsuitableMetersAreRefusedWithWhatWouldWork(String scheme, String absent, String reason)
      throws IOException {
    Path meters = edited(line -> line.matches(absent) ? "" : line);

    assertThat(estimate(meters, "--bad-data", scheme).exits(2).err())
        .contains(scheme, reason, "suspect-correction");
    estimate(meters, "--bad-data", "suspect-correction").exits(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"independent-equations", "injection-correction"})
  void aBadFlowIsReportedAndNotBlamedOnInjections(String scheme) throws IOException {
    Cli run = estimate(off("PF4", 25), "--bad-data", scheme);

    assertThat(badMeters(run)).isEmpty();
    assertThat(run.json().get("findings").toString()).contains("Bad data remain", "PF4");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "independent-equations",
        "injection-correction",
        "suspect-correction",
        "iterative-correction"
      })
  void aCorrectingSchemeRebuildsALostReading(String scheme) throws IOException {
    JsonNode findings =
        estimate(off("P4", Double.NaN), "--bad-data", scheme).exits(0).json().get("findings");

    assertThat(findings).hasSize(1);
    assertThat(findings.at("/0/element").asText()).isEqualTo("P4");
    assertThat(findings.at("/0/value").asDouble()).as("bus 4's load").isCloseTo(-47.8, within(3.0));
  }

  @Test
  void theSeedDecidesThePerturbations() throws IOException {
    Path meters = off("PF4", 25);
    IntFunction<JsonNode> evidence =
        seed ->
            estimate(meters, "--bad-data", "perturbation", "--set", "seed=" + seed)
                .json()
                .required("badData");

    assertThat(evidence.apply(7)).isEqualTo(evidence.apply(7)).isNotEqualTo(evidence.apply(8));
  }

  private static Cli estimate(Path meters, String... options) {
    Stream<Object> start = Stream.of("estimate", CASE.resolve("net.m"), meters, "--json");
    return Cli.run(Stream.concat(start, Stream.of(options)).toArray());
  }

  private static List<String> badMeters(Cli run) {
    return run.exits(0).json().get("badMeters").valueStream().map(JsonNode::asText).toList();
  }

  /** The first scan, with one reading off by so much of its own unit. */
  private Path off(String id, double error) throws IOException {
    return edited(
        line -> {
          String[] cells = line.split(",");
          if (cells[0].equals(id)) {
            cells[4] = Double.toString(Double.parseDouble(cells[4]) + error);
          }
          return String.join(",", cells);
        });
  }

  private Path edited(UnaryOperator<String> edit) throws IOException {
    List<String> lines =
        Files.readAllLines(CASE.resolve("meters.csv")).stream()
            .filter(line -> line.matches("(time|0),.*"))
            .map(line -> line.substring(line.indexOf(',') + 1))
            .toList();
    return Files.write(folder.resolve("meters.csv"), lines.stream().map(edit).toList());
  }
}
