package org.truebus.engine.run;

import java.io.IOException;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.ScanResult;

/** Takes the results of a series from a {@link Runner}, one at a time and in order. */
@FunctionalInterface
public interface ResultSink {
  void accept(ScanResult result) throws IOException;

  /** Called in the place of {@link #accept} for a scan that was refused. */
  default void skipped(Scan scan, RefusalException cause) {
    // The runner has warned of it.
  }

  /** Called after the last result, unless the run failed. */
  default void finish() throws IOException {
    // Most sinks write each result at once.
  }

  /** Releases what the sink holds, whether the run finished or failed. */
  default void close() throws IOException {
    // Most sinks hold nothing.
  }
}
