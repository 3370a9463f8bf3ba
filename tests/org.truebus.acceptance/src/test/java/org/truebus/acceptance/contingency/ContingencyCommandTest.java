package org.truebus.acceptance.contingency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.report.table.Element;
import org.truebus.report.table.Table;
import org.truebus.study.Cluster;
import org.truebus.study.Progress;
import org.truebus.study.Request;
import org.truebus.study.Studies;
import org.truebus.study.StudyResult;

class ContingencyCommandTest {
  private static final Path NETWORK = Shared.project("examples/twelve_bus.m");
  private static final Path METERS = Shared.project("examples/tutorial/corrected.csv");

  @TempDir Path folder;

  private static Cli run(Object... more) {
    return Cli.run(
        Stream.concat(Stream.of("contingency", NETWORK, "--json"), Stream.of(more)).toArray());
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static JsonNode outage(JsonNode result, String elements) {
    for (JsonNode each : result.get("contingencies")) {
      if (each.get("outage").toString().replace("\"", "").equals(elements)) {
        return each;
      }
    }
    throw new AssertionError("no outage " + elements);
  }

  @Test
  void byDefaultEachBranchAndGeneratorGoesOutOfTheLoadFlow() {
    JsonNode result = run().exits(0).json();

    assertThat(result.get("violations")).isEmpty();
    assertThat(result.get("contingencies")).hasSize(16 + 3);
    JsonNode overload = outage(result, "[branch:1]").get("violations").get(0);
    assertThat(overload.get("kind").asText()).isEqualTo("overload");
    assertThat(overload.get("element").asText()).isEqualTo("2");
    assertThat(overload.get("new").asBoolean()).isTrue();
    assertThat(overload.has("probability")).isFalse();
  }

  @Test
  void theBaseCaseOfAnEstimateHasItsViolationsAndTheDoubtfulOnesAMeter() {
    JsonNode result = run(METERS).exits(0).json();
    JsonNode estimated = Cli.run("estimate", NETWORK, METERS, "--json").json().get("violations");

    assertThat(result.get("violations")).hasSameSizeAs(estimated);
    assertThat(result.at("/violations/0/value").asDouble())
        .isCloseTo(estimated.at("/0/value").asDouble(), within(1e-6));
    JsonNode doubtful = outage(result, "[branch:15]").at("/possible/0");
    assertThat(doubtful.get("probability").asDouble()).isBetween(0.05, 0.5);
    assertThat(doubtful.at("/meters/0/branch")).isEqualTo(doubtful.get("element"));
  }

  @Test
  void aListHasNamesCommentsAndMultipleOutages() throws IOException {
    Path list =
        file(
            "list.txt",
            """
            \uFEFF# Winter
            Both feeds = branch:14, branch:15  # one substation

            "Branch: 3","generator:3",,
            branch:7 branch:8 + load:4
            """);
    JsonNode result = run("--list", list).exits(0).json();

    assertThat(result.get("contingencies")).hasSize(3);
    JsonNode cut = outage(result, "[branch:14,branch:15]");
    assertThat(cut.get("name").asText()).isEqualTo("Both feeds");
    assertThat(cut.get("status").asText()).isEqualTo("islanded");
    assertThat(cut.get("violations").findValuesAsText("kind")).containsOnly("unsupplied");
    outage(result, "[branch:3,generator:3]");
  }

  @Test
  void everyFaultOfAListIsLocatedBeforeAnyScanIsRead() throws IOException {
    Path list = file("list.txt", "branch:1\nbranch:99\n\nbranch:2, generator:x\nline 7\n");
    Cli failed = run(file("meters.csv", "id,type,bus,value,sigma\nV,v,1,oops,1\n"), "--list", list);

    assertThat(failed.exits(2).out()).isEmpty();
    assertThat(failed.err())
        .contains(
            "list.txt:2: the network has no branch '99'",
            "list.txt:4: the network has no generator 'x'",
            "list.txt:5: 'line 7' names no element")
        .doesNotContain("oops");
  }

  @Test
  void anActionShowsTheCaseBeforeAndAfter() {
    JsonNode result = run("--action", "open branch:1").exits(0).json();

    assertThat(result.at("/before/violations")).isEmpty();
    assertThat(result.at("/violations/0/value").asDouble())
        .isCloseTo(
            outage(result.get("before"), "[branch:1]").at("/violations/0/value").asDouble(),
            within(1e-5));
    assertThat(result.at("/branches/0/pFromBefore").asDouble()).isGreaterThan(100);
    assertThat(result.at("/branches/0/pFrom").asDouble()).isZero();
    assertThat(result.get("contingencies")).hasSize(15 + 3);
  }

  @Test
  void aCaseWithoutASolutionIsNeverSecure() throws IOException {
    JsonNode result = run("--action", "scale load 9").exits(3).json();
    assertThat(result.get("status").asText()).isEqualTo("diverged");
    assertThat(result.get("secure").asBoolean()).isFalse();

    JsonNode blind = run(file("few.csv", "id,type,bus,value,sigma\nP,p,4,-90,1\n")).exits(3).json();
    assertThat(blind.get("secure").asBoolean()).isFalse();
    assertThat(blind.at("/verdict/0").asText()).startsWith("Nothing was checked");
  }

  @Test
  void aForecastIsASeriesOfActions() throws IOException {
    Path table =
        file("day.csv", "Time;Load;Action\n06:00;472,5;\n18:00;810;open branch:1\n19:00;9000;\n");
    JsonNode steps = run("--forecast", table).exits(0).json().get("forecast");
    JsonNode peak = run("--action", "scale load 1.2; open branch:1").json();

    assertThat(steps.at("/0/load").asDouble()).isCloseTo(472.5, within(1e-9));
    assertThat(steps.at("/1/violations/0/value").asDouble())
        .isCloseTo(peak.at("/violations/0/value").asDouble(), within(1e-6));
    assertThat(steps.at("/1/insecure/0/outage")).isEqualTo(peak.at("/contingencies/0/outage"));
    assertThat(steps.at("/2/status").asText()).isEqualTo("diverged");
  }

  @Test
  void theFaultsOfAForecastAreLocated() throws IOException {
    assertThat(run("--forecast", file("a.csv", "time,sclae\n1,1\n")).exits(2).err())
        .contains("a.csv:1: unknown column 'sclae'");
    assertThat(
            run("--forecast", file("b.csv", "time,scale\n1,1\n2,high\n,1\n4,1,1\n")).exits(2).err())
        .contains("b.csv:3: ", "b.csv:4: it has no time", "b.csv:5: it has more cells");
  }

  private static Request request() throws IOException {
    TrueBus truebus = new TrueBus();
    Settings settings = new Settings(Map.of("action", "scale load 1.02", "model-error", "2"));
    return Request.of(truebus, truebus.readGrid(NETWORK), List.of(), settings)
        .withFiles(Map.of(Request.METERS, METERS));
  }

  private static StudyResult result(Request request) throws IOException {
    return Studies.named("contingency").run(request, Progress.NONE);
  }

  private static String json(StudyResult result) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    result.writeJson(out);
    return out.toString();
  }

  @Test
  void otherMachinesGiveTheSameProbabilities() throws IOException {
    Cluster elsewhere =
        (recipe, blocks, progress) -> {
          IntFunction<byte[]> job = Cluster.unpack(recipe);
          return IntStream.range(0, blocks).mapToObj(job).toList();
        };

    assertThat(json(result(request().on(elsewhere))))
        .isEqualTo(json(result(request())))
        .contains("sigmaAfter");
  }

  @Test
  void aRowOfTheRankingNamesItsOutageAndWhatThatBreaks() throws IOException {
    Table<?> ranking =
        result(request()).document().sections().stream()
            .map(section -> section.table())
            .filter(table -> table.name().equals("ranking"))
            .findFirst()
            .orElseThrow();

    assertThat(elements(ranking))
        .contains("OUTAGE branch:10, VIOLATION branch:7, VIOLATION branch:1");
  }

  private static <R> List<String> elements(Table<R> table) {
    return table.rows().stream().map(table.elements()).map(ContingencyCommandTest::words).toList();
  }

  private static String words(List<Element> elements) {
    return String.join(", ", elements.stream().map(each -> each.role() + " " + each).toList());
  }
}
