package org.truebus.acceptance.baddata;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Cli;

/** Scans on which plain elimination ends with the wrong meters, and a wrong state. */
class ManyBadMetersTest {
  @TempDir Path folder;

  private JsonNode estimate(String fault, String... options) throws IOException {
    for (String name : List.of("net.m", "meters.csv", "planted.txt", "truth.csv")) {
      try (InputStream in = getClass().getResourceAsStream("/faults/" + fault + "/" + name)) {
        Files.copy(in, folder.resolve(name));
      }
    }
    List<Object> arguments =
        new ArrayList<>(List.of("estimate", folder.resolve("net.m"), folder.resolve("meters.csv")));
    arguments.addAll(List.of("--json", "--tables", "buses"));
    arguments.addAll(List.of(options));
    return Cli.run(arguments.toArray()).exits(0).json();
  }

  private List<String> planted() throws IOException {
    return List.of(Files.readString(folder.resolve("planted.txt")).strip().split("\\s+"));
  }

  private static List<String> named(JsonNode result) {
    List<String> ids = new ArrayList<>();
    result.get("badMeters").forEach(id -> ids.add(id.asText()));
    return ids;
  }

  private void assertNearTruth(JsonNode result) throws IOException {
    List<String> rows = Files.readAllLines(folder.resolve("truth.csv"));
    for (int bus = 0; bus < rows.size() - 1; bus++) {
      String[] truth = rows.get(bus + 1).split(",");
      JsonNode found = result.get("buses").get(bus);
      assertThat(Math.abs(found.get("vm").asDouble() - Double.parseDouble(truth[1])))
          .isLessThan(6 * found.get("vmSigma").asDouble());
      assertThat(Math.abs(found.get("va").asDouble() - Double.parseDouble(truth[2])))
          .isLessThan(6 * found.get("vaSigma").asDouble() + 1e-4);
    }
  }

  @Test
  void namesOneMeterInTen() throws IOException {
    JsonNode result = estimate("search-skipped-silently", "--trust-model");

    assertThat(named(result)).containsExactlyInAnyOrderElementsOf(planted());
    assertNearTruth(result);
  }

  @Test
  void oneMeterInFiveIsNotTakenForSmallSigmasAndComesWithAWarning() throws IOException {
    JsonNode result = estimate("bad-meters-taken-for-small-sigmas", "--trust-model");

    assertThat(result.get("threshold").asDouble()).isLessThan(4.4);
    assertThat(named(result).stream().filter(planted()::contains)).hasSizeGreaterThan(137);
    assertThat(named(result)).hasSizeLessThanOrEqualTo(planted().size());
    assertThat(result.get("findings").findValuesAsText("message"))
        .anyMatch(message -> message.contains("too few are left to check"));
  }

  @Test
  void findsTheWayBackFromAMirrorImageThatAmmetersAllow() throws IOException {
    JsonNode result = estimate("ammeters-one-bad-three-blamed");

    assertThat(named(result)).containsExactly("PT20");
    assertNearTruth(result);
  }
}
