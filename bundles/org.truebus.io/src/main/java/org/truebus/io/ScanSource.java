package org.truebus.io;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.truebus.core.meter.Scan;

/**
 * A series of scans, read one at a time. While the meters stay the same, successive scans share one
 * instance of {@link Scan#meters}.
 */
@FunctionalInterface
public interface ScanSource extends Closeable {

  /** A series held in memory. */
  static ScanSource of(List<Scan> scans) {
    Iterator<Scan> rest = List.copyOf(scans).iterator();
    return () -> rest.hasNext() ? Optional.of(rest.next()) : Optional.empty();
  }

  /** The next scan, as soon as it is complete; empty at the end. */
  Optional<Scan> next() throws IOException;

  /**
   * Whether {@link #next} may be called before its scan is needed, and from another thread. Calls
   * never overlap, but {@link #close} may come while one waits, and must not wait for it. A live
   * source says no, since its scan would be stale.
   */
  default boolean mayReadAhead() {
    return false;
  }

  /** Reads all remaining scans into memory. */
  default List<Scan> toList() throws IOException {
    List<Scan> scans = new ArrayList<>();
    for (Optional<Scan> scan = next(); scan.isPresent(); scan = next()) {
      scans.add(scan.get());
    }
    return scans;
  }

  @Override
  default void close() throws IOException {
    // A source that holds no file has nothing to release.
  }
}
