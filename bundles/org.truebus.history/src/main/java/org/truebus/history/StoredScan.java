package org.truebus.history;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Set;
import org.truebus.history.internal.pack.Answers;
import org.truebus.history.internal.pack.Readings;
import org.truebus.history.internal.pack.Sheet;
import org.truebus.report.Part;

/** One scan of a history with its answer, in memory. */
public final class StoredScan {
  final long segment;
  final long epochMillis;
  final Sheet sheet;
  private final long id;

  StoredScan(long id, long segment, long epochMillis, Sheet sheet) {
    this.id = id;
    this.segment = segment;
    this.epochMillis = epochMillis;
    this.sheet = sheet;
  }

  public long id() {
    return id;
  }

  public String time() {
    return Readings.time(sheet);
  }

  /** Writes the line that {@code estimate --json} wrote for it, byte for byte. */
  public void writeJson(Set<Part> parts, OutputStream out) throws IOException {
    Answers.writeJson(sheet, parts, out);
  }
}
