package org.truebus.acceptance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;

/** Faults of the IEEE 14 and 118 that look like bad meters, with their known causes. */
class RightCauseTest {
  private static Path input(String name) {
    return Shared.project("tests/org.truebus.acceptance/src/test/resources/faults/" + name);
  }

  private static List<String> causes(JsonNode result) {
    return StreamSupport.stream(result.get("findings").spliterator(), false)
        .filter(finding -> !Set.of("network", "meter").contains(finding.get("subject").asText()))
        .map(
            finding ->
                Stream.of("kind", "subject", "element")
                    .map(key -> finding.get(key).asText())
                    .collect(Collectors.joining(" ")))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "bus-split, --model-error=auto, topology bus 4",
    "capacitor-switched, --model-error=auto, topology shunt 9",
    "pmu-clock-error, --model-error=auto, plausibility device 49",
    "taps-blamed-on-zero-injections, --zero-injection, parameter branch 8;parameter branch 93;parameter branch 95;parameter branch 107;parameter branch 127"
  })
  void namesTheCauseAndNoMeter(String name, String option, String expected) throws IOException {
    JsonNode result =
        Cli.run("estimate", input(name + "/grid.m"), input(name + "/meters.csv"), option, "--json")
            .json();

    assertThat(causes(result)).containsExactlyInAnyOrder(expected.split(";"));
    assertThat(result.get("badMeters")).isEmpty();
    assertThat(result.get("objective").doubleValue()).isLessThan(0.1);
    assertThat(result.get("modelError").doubleValue()).isZero();
  }

  @Test
  void findsAnOpenTransformerOnAnImperfectModel() throws IOException {
    Path folder = input("open-transformer-blamed-on-meters");
    JsonNode result =
        Cli.run(
                "estimate",
                folder.resolve("grid.m"),
                folder.resolve("meters.csv"),
                "--zero-injection",
                "--json")
            .json();

    assertThat(causes(result)).containsExactly("topology branch 51");
    assertThat(result.get("badMeters")).hasSizeLessThanOrEqualTo(2);
    assertThat(result.at("/branches/50/pFrom").doubleValue()).isZero();
    assertThat(result.get("modelError").doubleValue()).isBetween(1.0, 3.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--model-error=auto", "--zero-injection"})
  void anIslandWithLoadAndNoSourceIsFedThroughItsSwitch(String option) throws IOException {
    JsonNode result =
        Cli.run("estimate", input("open-switch-sourceless-island/five.truebus"), option, "--json")
            .json();

    assertThat(causes(result)).containsExactly("topology branch 4");
    assertThat(result.get("badMeters")).isEmpty();
  }
}
