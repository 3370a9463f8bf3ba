package org.truebus.workbench.internal.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.io.Input;
import org.truebus.io.ScanSource;

/**
 * A file of many scans. It stays outside the network, and is read anew for each run.
 *
 * @param history whether it is a historian's export, and not a meter file
 */
public record Series(Path file, boolean history, Settings readOptions) {
  /** The scans, with a measure of how far the file has been read. */
  public record Opened(ScanSource scans, Input input) implements AutoCloseable {
    @Override
    public void close() throws IOException {
      scans.close();
    }
  }

  public Opened open(Snapshot snapshot, Consumer<String> warnings) throws IOException {
    TrueBus truebus = new TrueBus().withReadOptions(readOptions).withWarnings(warnings);
    Input input = truebus.input(file);
    return new Opened(
        history
            ? truebus.openHistory(input, snapshot.table())
            : truebus.openScans(input, snapshot.grid()),
        input);
  }
}
