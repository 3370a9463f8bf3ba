package org.truebus.acceptance.studies;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.truebus.acceptance.studies.Examples.TEN_BUS;
import static org.truebus.acceptance.studies.Examples.run;
import static org.truebus.acceptance.studies.Examples.withId;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Cli;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.report.document.Document;
import org.truebus.report.table.Column;
import org.truebus.report.table.Table;
import org.truebus.study.InstalledStudy;
import org.truebus.study.Progress;
import org.truebus.study.Request;
import org.truebus.study.Studies;
import org.truebus.study.Study;
import org.truebus.study.Study.FileOption;
import org.truebus.study.StudyResult;

/** What a study is given, and what becomes of its result. */
class StudyInterfaceTest {
  private static final Option<List<String>> ACTION = Option.list("action", "Something to do");
  private static final FileOption TUNED = FileOption.output("tuned", "A file to write");
  private static final Document DONE =
      new Document("Test", List.of("Done."), true, List.of(), List.of());

  @TempDir static Path folder;
  private static Path meters;

  private final List<String> warnings = new ArrayList<>();

  @FunctionalInterface
  private interface Body {
    void run(Request request) throws IOException;
  }

  private record Probe(Meters meters, List<Option<?>> options, Body body) implements Study {
    @Override
    public List<FileOption> files() {
      return List.of(TUNED);
    }

    @Override
    public boolean takesEstimateOptions() {
      return true;
    }

    @Override
    public StudyResult run(Request request, Progress progress) throws IOException {
      body.run(request);
      return StudyResult.of(DONE);
    }
  }

  @BeforeAll
  static void simulate() {
    run("simulate", "--scans 3", TEN_BUS, "--out", folder).exits(0);
    meters = folder.resolve("meters.csv");
  }

  private void probe(Study.Meters wanted, Settings settings, Map<String, Path> files, Body body)
      throws IOException {
    TrueBus truebus = new TrueBus().withWarnings(warnings::add);
    Request request =
        Request.of(truebus, truebus.readGrid(TEN_BUS), List.of(), settings).withFiles(files);
    new InstalledStudy("probe", "", "", new Probe(wanted, List.of(ACTION), body))
        .run(request, Progress.NONE);
  }

  @Test
  void aSeriesCanBeEstimatedTwiceWithTheUsersOptionsAndWarnsOnce() throws IOException {
    Path flawed =
        Files.writeString(folder.resolve("flawed.csv"), Files.readString(meters) + "The end\n");
    List<String> seen = new ArrayList<>();
    Settings settings =
        new Settings(Map.of("estimator", "lav", "action", "open branch:7\nclose branch:8"));

    probe(
        Study.Meters.SERIES,
        settings,
        Map.of(Request.METERS, flawed),
        request -> {
          seen.addAll(request.get(ACTION));
          for (int pass = 0; pass < 2; pass++) {
            request.estimate(
                request.pipeline(request.grid()).build(),
                Progress.NONE,
                result -> seen.add(result.estimator() + result.scan().time()));
          }
        });

    assertThat(seen)
        .containsExactly(
            "open branch:7", "close branch:8", "lav0", "lav10", "lav20", "lav0", "lav10", "lav20");
    assertThat(warnings).hasSize(1);
  }

  @Test
  void anOptionalSeriesMayBeAbsentButARequiredOneMayNot() throws IOException {
    probe(
        Study.Meters.OPTIONAL_SERIES,
        Settings.DEFAULTS,
        Map.of(),
        request -> assertThat(request.measurements()).isEmpty());
    assertThatThrownBy(
            () ->
                probe(
                    Study.Meters.SERIES,
                    Settings.DEFAULTS,
                    Map.of(),
                    request -> request.measurements().orElseThrow().table()))
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining("name a meter file");
  }

  @Test
  void aSeriesComesFromStandardInputToo() throws IOException {
    Object[] words = {"compare", TEN_BUS, "-", "--truth", folder.resolve("truth.csv"), "--json"};
    assertThat(Cli.piped(Files.readString(meters), words).exits(0).json().get("scans").asInt())
        .isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({"./meters.csv, this is an input", "absent/new.csv, does not exist", "., is a folder"})
  void anOutputThatCannotBeWrittenIsRefusedBeforeTheRun(String name, String cause) {
    Map<String, Path> files = Map.of(Request.METERS, meters, TUNED.key(), folder.resolve(name));
    assertThatThrownBy(
            () ->
                probe(
                    Study.Meters.SERIES,
                    Settings.DEFAULTS,
                    files,
                    request -> {
                      throw new IOException("it ran");
                    }))
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aFaultIsPutToTheStudysName() {
    assertThatThrownBy(
            () ->
                probe(
                    Study.Meters.NONE,
                    Settings.DEFAULTS,
                    Map.of(),
                    request -> request.grid().bus(99)))
        .isInstanceOf(PluginException.class)
        .hasMessageStartingWith("plug-in 'probe' failed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"json", "out", "tuned", "estimator", "readings", "two words", "-x"})
  void anOptionThatNoCommandCouldHaveIsAFault(String key) {
    Study study = new Probe(Study.Meters.SERIES, List.of(Option.text(key, "", "")), request -> {});
    assertThatThrownBy(() -> new InstalledStudy("probe", "", "", study))
        .isInstanceOf(PluginException.class)
        .hasMessageContaining("'" + key + "'");
  }

  @Test
  void everyStudyIsListedAndIsACommand() {
    JsonNode listed = Cli.run("plugins", "--json").exits(0).json().get("studies");
    String help = Cli.run("--help").exits(0).out();

    assertThat(withId(listed, "compare").get("options").findValuesAsText("key"))
        .contains("estimators");
    for (InstalledStudy study : Studies.all()) {
      assertThat(help).contains("  " + study.id() + " ");
      assertThat(Cli.run("study", study.id(), "--help").exits(0).out())
          .contains("--json", "--report");
    }
  }

  @Test
  void manyRowsWithNestedListsAreWrittenInEveryForm(@TempDir Path out) throws IOException {
    List<Column<Integer>> inner = List.of(Column.number("value", "Value", 0, k -> k));
    List<Column<Integer>> columns =
        List.of(
            Column.texts("outage", "Outage", k -> List.of("branch:" + k, "<b>")),
            Column.nested(
                "violations",
                "Violations",
                k -> new Table<>("", inner, Collections.nCopies(k % 3, k)),
                k -> k % 3 + " found"));
    Table<Integer> table =
        new Table<>("cases", columns, IntStream.range(0, 16_000).boxed().toList());
    StudyResult result =
        StudyResult.of(
            new Document(
                "Test",
                DONE.verdict(),
                true,
                List.of(),
                List.of(new Document.Section("Cases", "", table, true))));
    ByteArrayOutputStream json = new ByteArrayOutputStream();
    ByteArrayOutputStream text = new ByteArrayOutputStream();

    result.writeJson(json);
    result.writeText(text);
    result.writeCsv(out, List.of());
    result.writeHtml(out.resolve("report.html"));

    assertThat(new ObjectMapper().readTree(json.toByteArray()).at("/cases/15998"))
        .hasToString(
            "{\"outage\":[\"branch:15998\",\"<b>\"],\"violations\":[{\"value\":15998},{\"value\":15998}]}");
    assertThat(text.toString(UTF_8)).contains("(10 of 16000", "branch:9, <b>  0 found");
    assertThat(Files.readAllLines(out.resolve("cases.csv")))
        .hasSize(16_001)
        .contains("\"branch:15998, <b>\",2 found");
    assertThat(out.resolve("report.html"))
        .content()
        .contains("16000 rows", "&lt;b&gt;")
        .doesNotContain("<b>");
  }
}
