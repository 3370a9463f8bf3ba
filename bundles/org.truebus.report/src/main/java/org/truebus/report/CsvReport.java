package org.truebus.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.ResultSink;
import org.truebus.report.table.CsvFolder;
import org.truebus.report.table.Table;

/**
 * A series as CSV files: the chosen tables, and each scan's verdict, findings, violations and
 * changes.
 */
public final class CsvReport implements ResultSink {
  private final CsvFolder folder;
  private final Set<Part> parts;

  /**
   * Makes a report in a folder, which need not exist yet.
   *
   * @param inputs files that must not be overwritten
   */
  public CsvReport(Path folder, List<Path> inputs, Set<Part> parts) {
    this.folder = new CsvFolder(folder, inputs);
    this.parts = Set.copyOf(parts);
  }

  @Override
  public void accept(ScanResult result) throws IOException {
    String time = result.scan().time();
    folder.add(Tables.verdict(result), time);
    folder.add(Tables.findings(result.findings()), time);
    folder.add(Violations.table(result.violations(), true), time);
    folder.add(Changes.table(result.changes()), time);
    if (parts.contains(Part.METERS)) {
      // In a file of its own, because scripts rely on the columns of meters.csv.
      folder.add(Tables.flagged(result.scan()), time);
    }
    for (Table<?> table : Tables.of(result, parts, false)) {
      folder.add(table, time);
    }
  }

  @Override
  public void finish() throws IOException {
    folder.commit();
  }

  @Override
  public void close() throws IOException {
    folder.close();
  }
}
