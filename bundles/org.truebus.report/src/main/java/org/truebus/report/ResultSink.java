package org.truebus.report;

import java.io.IOException;
import org.truebus.engine.result.ScanResult;

/** Takes the results of a series one at a time, in memory that does not grow with the series. */
@FunctionalInterface
public interface ResultSink {
  void accept(ScanResult result) throws IOException;

  /** Called after the last result, unless the run failed. */
  default void finish() throws IOException {
    // Most sinks write each result at once.
  }

  /** Releases what the sink holds, whether the run finished or failed. */
  default void close() throws IOException {
    // Most sinks hold nothing.
  }
}
