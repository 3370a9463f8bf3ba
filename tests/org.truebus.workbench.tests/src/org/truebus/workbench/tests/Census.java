package org.truebus.workbench.tests;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.core.plugin.Option;
import org.truebus.engine.result.ScanResult;
import org.truebus.report.document.Document;
import org.truebus.report.table.Column;
import org.truebus.report.table.Element;
import org.truebus.report.table.Element.Role;
import org.truebus.report.table.Table;
import org.truebus.study.Progress;
import org.truebus.study.Request;
import org.truebus.study.Study;
import org.truebus.study.StudyResult;

/** A study of which the workbench knows nothing, and that declares one of each kind of thing. */
public final class Census implements Study {
  static final int ROWS = 16_000;
  private static final Option<List<String>> BUS = Option.list("bus", "A bus for each row to name");
  private static final FileOption TALLY = FileOption.output("tally", "Where to write the verdict");

  @Override
  public List<Option<?>> options() {
    return List.of(BUS);
  }

  @Override
  public List<FileOption> files() {
    return List.of(TALLY);
  }

  @Override
  public Meters meters() {
    return Meters.OPTIONAL_SERIES;
  }

  @Override
  public boolean takesEstimateOptions() {
    return true;
  }

  @Override
  public StudyResult run(Request request, Progress progress) throws IOException {
    List<ScanResult> scans = new ArrayList<>();
    if (request.measurements().isPresent()) {
      request.estimate(request.pipeline(request.grid()).build(), progress, scans::add);
    }
    String verdict =
        "Counted "
            + scans.size()
            + " by "
            + scans.stream().map(ScanResult::estimator).distinct().toList()
            + " on "
            + request.network().getBuses().size()
            + " buses.";
    if (request.file(TALLY).isPresent()) {
      Files.writeString(request.file(TALLY).get(), verdict);
    }
    List<String> ids = request.get(BUS);
    Table<String> buses =
        new Table<String>("buses", List.of(Column.text("bus", "Named bus", id -> id)), ids)
            .about(Subject.BUS, id -> id);
    List<Column<Integer>> columns =
        List.of(
            Column.number("row", "Row", 0, row -> row),
            Column.nested("buses", "Buses", row -> buses, row -> ids.size() + " buses"));
    Table<Integer> table =
        new Table<>(
            "rows",
            columns,
            IntStream.range(0, ROWS).boxed().toList(),
            row ->
                Stream.concat(
                        Stream.of(
                            new Element(
                                Subject.BRANCH,
                                request
                                    .grid()
                                    .branches()
                                    .get(row % request.grid().branchCount())
                                    .id(),
                                Role.OUTAGE)),
                        ids.stream()
                            .map(id -> new Element(Subject.BUS, id, Role.VIOLATION, "row " + row)))
                    .toList());
    return StudyResult.of(
        new Document(
            "Census",
            List.of(verdict),
            true,
            List.of(),
            List.of(new Document.Section("Rows", "", table))));
  }
}
