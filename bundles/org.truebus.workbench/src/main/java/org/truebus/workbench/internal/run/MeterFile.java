package org.truebus.workbench.internal.run;

import java.nio.file.Path;
import java.util.List;
import org.truebus.io.MeterRow;

/** The file from which a network's meters were imported, and what it held. */
public record MeterFile(Path file, List<MeterRow> rows) {
  /** False once a meter has been edited, added or removed. */
  public boolean describes(Snapshot snapshot) {
    return rows.equals(snapshot.table().rows());
  }
}
