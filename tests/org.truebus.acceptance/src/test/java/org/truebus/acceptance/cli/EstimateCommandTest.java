package org.truebus.acceptance.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;

class EstimateCommandTest {
  @TempDir Path folder;
  private Path network;

  @BeforeEach
  void writeNetwork() throws IOException {
    network = Cases.threeBus(folder);
  }

  private Cli estimate(List<String> rows, Object... options) {
    Object[] arguments =
        Stream.concat(Stream.of("estimate", network, "-"), Stream.of(options)).toArray();
    return Cli.piped(Cases.scan(rows), arguments);
  }

  private static List<String> changed(String from, String to) {
    return Cases.ROWS.stream().map(row -> row.replace(from, to)).toList();
  }

  @Test
  void jsonHasTheTextbookAnswerUnderThePromisedNames() {
    JsonNode result = estimate(Cases.ROWS, "--json", "--bad-data", "none").exits(0).json();

    assertThat(result.get("time").isNull()).isTrue();
    assertThat(result.get("estimator").textValue()).isEqualTo("wls");
    assertThat(result.get("status").textValue()).isEqualTo("solved");
    assertThat(result.get("iterations").isInt()).isTrue();
    assertThat(result.get("objective").doubleValue()).isCloseTo(8.63819, within(1e-4));
    assertThat(result.get("degreesOfFreedom").intValue()).isEqualTo(3);
    assertThat(result.at("/chiSquare/limit").doubleValue()).isCloseTo(11.345, within(1e-3));
    assertThat(result.at("/chiSquare/passed").booleanValue()).isTrue();
    assertThat(result.get("badMeters")).isEmpty();
    assertThat(result.get("timing").fieldNames()).toIterable().contains("estimateMs", "badDataMs");
    assertThat(result.at("/buses/2/id").textValue()).isEqualTo("3");
    assertThat(result.at("/buses/2/vm").doubleValue()).isCloseTo(0.943890, within(1e-6));
    assertThat(result.at("/buses/2/va").doubleValue()).isCloseTo(-2.74572, within(1e-5));
    assertThat(result.at("/buses/0").fieldNames())
        .toIterable()
        .contains("p", "q", "vmSigma", "vaSigma", "state");
    assertThat(result.at("/branches/0").fieldNames())
        .toIterable()
        .containsExactly(
            "id", "from", "to", "pFrom", "qFrom", "pTo", "qTo", "iFrom", "iTo", "pLoss", "qLoss");
    assertThat(result.at("/meters/0/value").doubleValue()).isEqualTo(88.8);
    assertThat(result.at("/meters/0/residual").doubleValue()).isCloseTo(-0.5, within(0.05));
    assertThat(result.at("/meters/0/status").textValue()).isEqualTo("good");
  }

  @Test
  void textGivesTheVerdictThenBadMetersThenTables() {
    Cli run = estimate(changed("1.006", "1.2")).exits(0);

    assertThat(run.out()).startsWith("Solved: 3 buses").containsSubsequence("Bad meters", "Buses");
    assertThat(run.err()).isEmpty();
  }

  @Test
  void largeTablesAreCutShortUnlessAskedFor() {
    Path large = Shared.path("public/matpower/case300.m");
    Path meters = Shared.path("cases/reference/ieee300/meters.csv");

    String brief = Cli.run("estimate", large, meters).exits(0).out();
    String full = Cli.run("estimate", large, meters, "--tables", "buses").exits(0).out();

    assertThat(brief).contains("of 300", "--tables");
    assertThat(brief.lines()).hasSizeLessThan(80);
    assertThat(full.lines().filter(line -> line.endsWith("  estimated"))).hasSize(300);
    assertThat(full).doesNotContain("Branches");
  }

  @Test
  void tablesChoosesWhatIsWritten() {
    JsonNode some = estimate(Cases.ROWS, "--json", "--tables", "meters,buses").json();
    JsonNode none = estimate(Cases.ROWS, "--json", "--tables", "none").json();

    assertThat(some.fieldNames())
        .toIterable()
        .contains("buses", "meters")
        .doesNotContain("branches");
    assertThat(none.fieldNames()).toIterable().doesNotContain("buses", "meters", "branches");
  }

  @Test
  void whatIsUndeterminedIsNullAndExitsWithThree() {
    List<String> rows = List.of("p12,p,1,1,88.8,0.8", "q12,q,1,1,56.8,0.8", "v1,v,1,,1.006,0.004");

    JsonNode result = estimate(rows, "--json").exits(3).json();

    assertThat(result.get("status").textValue()).isEqualTo("partial");
    assertThat(result.at("/buses/2/vm").isNull()).isTrue();
    assertThat(result.get("chiSquare").isNull()).isTrue();
    assertThat(estimate(rows, "--json", "--pseudo-meters").exits(0).json().get("pseudoMeters"))
        .isNotEmpty();
  }

  @Test
  void allFaultsOfAFileAreListedAndNoOutputIsLeft() throws IOException {
    Path meters = folder.resolve("meters.csv");
    Files.writeString(meters, Cases.scan(List.of("a,v,9,,1,0.01", "b,p,3,1,5,1", "c,v,1,,1,-1")));

    Cli run = Cli.run("estimate", network, meters, "--out", folder.resolve("out")).exits(2);

    assertThat(run.err())
        .contains(meters + ":2:", meters + ":3:", meters + ":4:")
        .doesNotContain("\tat ");
    assertThat(run.out()).isEmpty();
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({
    "--estimator,psychic,wls",
    "--bad-data,psychic,largest-residual",
    "--set,colour=red,colour",
    "--set,tolerance=lots,tolerance",
    "--threshold,-1,--threshold",
    "--threshold,NaN,--threshold",
    "--tables,loads,loads",
    "--estimate-taps,77,77",
    "--format-option,colour=red,colour",
    "--encoding,klingon,klingon",
    "--readings,-,standard input",
    "--jsno,x,--json"
  })
  void badUsageIsExplained(String option, String value, String hint) {
    assertThat(estimate(Cases.ROWS, option, value).exits(2).err())
        .contains(hint)
        .doesNotContain("\tat ");
  }

  @Test
  void mistakenFilesAreExplained() {
    assertThat(Cli.run("estimate", network).exits(2).err()).contains("holds no meters");
    assertThat(Cli.run("estimate", "absent.m").exits(2).err()).contains("absent.m: no such file");
    assertThat(Cli.run("estimate", Cases.METERS, Cases.NETWORK).exits(2).err())
        .contains("is a meter file");
    assertThat(Cli.run("estimate", network, network).exits(2).err()).contains("is a network");
    assertThat(Cli.piped("", "estimate", network, "-").exits(2).err()).contains("standard input");
  }

  @Test
  void csvKeepsUsersTextAsText() throws IOException {
    Path out = folder.resolve("new/results");

    estimate(changed("p12,", "\"=SUM(1,2)\","), "--out", out).exits(0);

    assertThat(out.toFile().list())
        .containsExactlyInAnyOrder(
            "buses.csv",
            "branches.csv",
            "meters.csv",
            "scans.csv",
            "findings.csv",
            "equipment.csv",
            "quality.csv",
            "violations.csv",
            "changes.csv");
    assertThat(Files.readAllLines(out.resolve("buses.csv")))
        .hasSize(4)
        .first()
        .asString()
        .startsWith("id,vm,va");
    assertThat(Files.readAllLines(out.resolve("meters.csv")).get(1))
        .startsWith("\"'=SUM(1,2)\",88.8,");
  }

  @Test
  void resultsNeverOverwriteAnInput() throws IOException {
    Path meters = Files.writeString(folder.resolve("meters.csv"), Cases.scan(Cases.ROWS));

    assertThat(Cli.run("estimate", network, meters, "--out", folder).exits(2).err())
        .contains("is an input");

    assertThat(meters).hasContent(Cases.scan(Cases.ROWS));
    assertThat(folder.toFile().list()).hasSize(2);
  }
}
