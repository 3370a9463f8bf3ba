package org.truebus.acceptance.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;

/** The three-bus case loses line 3, which overloads line 2; then line 2, and with it bus 3. */
class SwitchingReportsTest {
  private static final String METERS =
      """
      id,type,bus,branch,sigma
      V1,v,1,,0.004
      V2,v,2,,0.004
      p12,p,1,1,0.8
      q12,q,1,1,0.8
      p13,p,1,2,0.8
      q13,q,1,2,0.8
      p2,p,2,,1
      q2,q,2,,1
      s2,status,,2,
      s3,status,,3,
      """;

  /** From load flows. In the last scan, V1 and V2 contradict each other. */
  private static final String READINGS =
      """
      time,V1,V2,p12,q12,p13,q13,p2,q2,s2,s3
      1,1,0.9744,89.17,56.44,116.19,67.61,-50,-30,1,1
      2,1,0.9857,50.35,31.05,156.80,97.00,-50,-30,1,0
      3,1,0.9857,50.35,31.05,0,0,-50,-30,0,0
      4,1.02,0.9544,89.17,56.44,116.19,67.61,-50,-30,1,1
      """;

  @TempDir Path folder;

  @BeforeEach
  void writeTheCase() throws IOException {
    rate(150);
    Files.writeString(folder.resolve("meters.csv"), METERS);
    Files.writeString(folder.resolve("day.csv"), READINGS);
  }

  @Test
  void jsonHasViolationsAndChangesEvenWithoutTables() {
    List<JsonNode> scans = day("--json", "--tables", "none").jsonLines();
    assertThat(scans).extracting(scan -> scan.get("violations").size()).containsExactly(0, 1, 1, 0);
    assertThat(scans).extracting(scan -> scan.get("changes").size()).containsExactly(0, 2, 4, 0);
    assertThat(scans.get(0).has("equipment")).isFalse();

    JsonNode overload = scans.get(1).at("/violations/0");
    assertThat(texts(overload, "kind", "subject", "element", "limit"))
        .isEqualTo("overload branch 2 100");
    assertThat(overload.get("value").asDouble())
        .isCloseTo(Math.hypot(156.8, 97) / 1.5, within(0.1));
    assertThat(overload.get("probability").asDouble()).isBetween(0.99, 1.0);
    assertThat(texts(scans.get(2).at("/violations/0"), "kind", "element", "value"))
        .isEqualTo("unsupplied 3 150");
    assertThat(
            texts(
                scans.get(1).at("/changes/0"),
                "element",
                "property",
                "recorded",
                "solved",
                "source"))
        .isEqualTo("3 fromClosed 1 0 telemetry");
  }

  @Test
  void equipmentIsATableOfItsOwn() {
    JsonNode first = day("--json", "--tables", "equipment").jsonLines().get(0);
    assertThat(first.has("buses")).isFalse();
    JsonNode generator = first.at("/equipment/0");
    assertThat(generator.fieldNames())
        .toIterable()
        .containsExactly("kind", "id", "bus", "p", "q", "inService");
    assertThat(generator.get("p").asDouble()).isCloseTo(89.17 + 116.19, within(0.1));
    assertThat(generator.get("inService").booleanValue()).isTrue();
    assertThat(day("--tables", "equipment").out()).contains("In service");
  }

  @Test
  void textAndPageSayWhatSwitchedAndHowOftenTheReadingsAgree() throws IOException {
    Path page = folder.resolve("day.html");
    String text = day("--report", page).out();
    for (String report : List.of(text, Files.readString(page))) {
      assertThat(report)
          .contains(
              "4 scans: 4 solved",
              "The readings agree in 3 of 4 scans (75.0%).",
              "Limits are broken in 2 of 4 scans (50.0%); worst: unsupplied bus 3 150.0 MW at 3.",
              "The network switches at 3 scans.",
              "branch 3 open",
              "branch 2 closed",
              "122.9%");
    }
    assertThat(text.lines().filter(line -> line.startsWith("3  solved")))
        .singleElement()
        .asString()
        .contains("unsupplied bus 3 150.0 MW");
  }

  @Test
  void csvKeepsItsColumnsAndGivesQualityAFileOfItsOwn() throws IOException {
    Path meters =
        Files.writeString(
            folder.resolve("flagged.csv"),
            Files.readString(Shared.project("examples/three_bus-meters.csv"))
                .replace("unit\n", "unit,quality\n")
                .replaceAll("(MW|Mvar|pu)\n", "$1,\n")
                .replace("0.968,0.004,pu,", "0.5,0.004,pu,bad"));
    rate(100);
    Path out = folder.resolve("out");
    JsonNode result =
        Cli.run("estimate", folder.resolve("case.m"), meters, "--json", "--out", out)
            .exits(0)
            .json();
    assertThat(texts(result.at("/meters/7"), "value", "status", "quality"))
        .isEqualTo("0.5 unused bad");
    assertThat(Files.readAllLines(out.resolve("meters.csv")).get(0))
        .isEqualTo("id,value,estimate,residual,unit,normalizedResidual,status");
    assertThat(Files.readAllLines(out.resolve("quality.csv")))
        .containsExactly("id,quality", "V2,bad");
    assertThat(Files.readAllLines(out.resolve("violations.csv")).get(1))
        .startsWith("overload,branch,2,");
    assertThat(Files.readAllLines(out.resolve("equipment.csv")).get(1)).endsWith(",true");
  }

  @Test
  void loadFlowHasViolationsWithoutAProbability() throws IOException {
    rate(100);
    Path network = folder.resolve("case.m");
    JsonNode overload =
        Cli.run("powerflow", network, "--json", "--tables", "none")
            .exits(0)
            .json()
            .at("/violations/0");
    assertThat(overload.get("value").asDouble())
        .isCloseTo(Math.hypot(116.185, 67.61), within(0.01));
    assertThat(overload.has("probability")).isFalse();
    assertThat(Cli.run("powerflow", network).out())
        .contains("Branch 2 (1 to 3) carries 134.4% of its rating.");
  }

  private void rate(int mva) throws IOException {
    Files.writeString(
        folder.resolve("case.m"),
        Files.readString(Shared.project("examples/three_bus.m"))
            .replace("0.02\t0.05\t0\t0", "0.02\t0.05\t0\t" + mva));
  }

  private Cli day(Object... options) {
    Stream<Object> command =
        Stream.of(
            "estimate",
            folder.resolve("case.m"),
            folder.resolve("meters.csv"),
            "--readings",
            folder.resolve("day.csv"),
            "--bad-data",
            "none");
    return Cli.run(Stream.concat(command, Stream.of(options)).toArray()).exits(0);
  }

  private static String texts(JsonNode object, String... keys) {
    return Stream.of(keys).map(key -> object.get(key).asText()).collect(Collectors.joining(" "));
  }
}
