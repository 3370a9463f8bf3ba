package org.truebus.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.ResultSink;
import org.truebus.report.table.CsvFolder;
import org.truebus.report.table.Table;

/** A series as CSV files: the chosen tables, the verdict on each scan, and the findings. */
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
    for (Table<?> table : Tables.of(result, parts)) {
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
