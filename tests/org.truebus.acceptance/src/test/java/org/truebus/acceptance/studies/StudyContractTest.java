package org.truebus.acceptance.studies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;
import org.truebus.report.document.Document;
import org.truebus.report.table.Column;
import org.truebus.report.table.Table;
import org.truebus.study.Progress;
import org.truebus.study.Request;
import org.truebus.study.Studies;
import org.truebus.study.Study;
import org.truebus.study.StudyResult;
import org.truebus.testkit.Check;
import org.truebus.testkit.StudyContract;

/** Our own studies keep the rules that an outsider's must, and the rules catch a careless one. */
class StudyContractTest {
  @TempDir Path folder;

  @TestFactory
  Stream<DynamicTest> everyStudyKeepsTheContract() throws IOException {
    StringBuilder truth = new StringBuilder("time,bus,vm,va\n");
    for (int row = 0; row < 12 * 5; row++) {
      truth.append(60 * (row / 5)).append(',').append(1 + row % 5).append(",1,0\n");
    }
    Map<String, Path> files =
        Map.of(
            "truth",
            Files.writeString(folder.resolve("truth.csv"), truth),
            "out",
            folder.resolve("out"));
    Settings few = new Settings(Map.of("trials", "8", "scans", "3"));
    return Studies.plugins().stream()
        .flatMap(
            plugin ->
                StudyContract.checks(plugin.create(), it -> it.withSettings(few).withFiles(files))
                    .stream()
                    .map(check -> dynamicTest(plugin.id() + ": " + check.name(), check::run)));
  }

  private static final class Careless implements Study {
    private int runs;

    @Override
    public List<Option<?>> options() {
      return List.of(Option.integer("depth", 0, 1, 9, "Its default is out of range"));
    }

    @Override
    public Meters meters() {
      return Meters.SERIES;
    }

    @Override
    public StudyResult run(Request request, Progress progress) throws IOException {
      request.measurements().orElseThrow().scans().next();
      Table<String> table =
          new Table<String>("verdict", List.of(Column.text("id", "Bus", id -> id)), List.of("99"))
              .about(Finding.Subject.BUS, id -> id);
      return StudyResult.of(
          new Document(
              "",
              List.of("Run " + ++runs),
              true,
              List.of(),
              List.of(new Document.Section("Buses", "", table))));
    }
  }

  @Test
  void eachRuleCatchesItsFault() {
    List<String> complaints = new ArrayList<>();
    for (Check check :
        StudyContract.checks(new Careless(), it -> it.withSettings(Settings.of("depth", "1")))) {
      complaints.add(assertThrows(AssertionError.class, check::run).getMessage());
    }

    assertThat(complaints)
        .zipSatisfy(
            List.of(
                "option depth must be",
                "Duplicate field 'verdict'",
                "bus:99",
                "leaves a pass",
                "ran to its end",
                "differs in a second run"),
            (complaint, words) -> assertThat(complaint).contains(words));
  }
}
