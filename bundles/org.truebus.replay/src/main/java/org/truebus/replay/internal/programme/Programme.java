package org.truebus.replay.internal.programme;

import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.truebus.core.meter.Quality;

/** What a replay plays: the values of a meter table, time after time. */
public interface Programme extends Closeable {

  /**
   * The values at one time, as a source delivers them: those of the table's meters, and then those
   * of its points.
   *
   * @param elapsed the seconds since the first take; they never go back
   * @param events what has just happened, in words
   */
  record Take(double elapsed, double[] values, Quality[] qualities, List<String> events) {}

  /** The time of the first take. */
  Instant start();

  /** The usual number of seconds between two takes. */
  double step();

  /** Empty at the end. */
  Optional<Take> next() throws IOException;

  @Override
  default void close() throws IOException {
    // Only a series has a file.
  }
}
