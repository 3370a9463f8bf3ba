package org.truebus.workbench.internal.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.io.Input;
import org.truebus.io.MeterTable;
import org.truebus.io.ScanSource;
import org.truebus.study.Measurements;

/**
 * A file of many scans. It stays outside the network, and is read anew for each run.
 *
 * @param history whether it is a historian's export, and not a meter file
 */
public record Series(Path file, boolean history, Settings readOptions) {
  /** Its scans, without what comes from the meters and points that the user has disabled. */
  public Measurements measurements(Snapshot snapshot, Consumer<String> warnings) {
    return measurements(snapshot, Optional.empty(), warnings);
  }

  /** The same, ending with the scan at a time if one is given. */
  public Measurements measurements(
      Snapshot snapshot, Optional<String> last, Consumer<String> warnings) {
    TrueBus truebus = new TrueBus().withReadOptions(readOptions).withWarnings(warnings);
    return new Measurements() {
      private Optional<Input> latest = Optional.empty();

      @Override
      public MeterTable table() throws IOException {
        return history
            ? snapshot.table()
            : truebus.readMeters(truebus.input(file), snapshot.grid());
      }

      @Override
      public ScanSource scans() throws IOException {
        Input input = truebus.input(file);
        latest = Optional.of(input);
        ScanSource all =
            history
                ? truebus.openHistory(input, snapshot.table())
                : truebus.openScans(input, snapshot.grid());
        return part(all, snapshot, last);
      }

      @Override
      public double progress() {
        return latest.map(Input::progress).orElse(Double.NaN);
      }
    };
  }

  private static ScanSource part(ScanSource all, Snapshot snapshot, Optional<String> last) {
    return new ScanSource() {
      private boolean ended;

      @Override
      public Optional<Scan> next() throws IOException {
        Optional<Scan> next = ended ? Optional.empty() : all.next();
        ended = next.isEmpty() || next.map(Scan::time).equals(last);
        return next.map(snapshot::withoutDisabled);
      }

      @Override
      public void close() throws IOException {
        all.close();
      }
    };
  }
}
