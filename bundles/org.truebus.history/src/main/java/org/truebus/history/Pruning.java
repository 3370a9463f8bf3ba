package org.truebus.history;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import org.truebus.history.internal.sql.Database;

/** Drops the oldest segments of a history, and gives their room back to the disk. */
final class Pruning {
  /** Estimation waits for this, so a large backlog is spread over many scans. */
  private static final Duration TURN = Duration.ofMillis(100);

  private static final int PAGES_A_TURN = 4096;

  private final Database database;
  private final Retention retention;

  Pruning(Database database, Retention retention) {
    this.database = database;
    this.retention = retention;
  }

  /**
   * Makes room for the next scan.
   *
   * @param now its time, in milliseconds
   * @param bytes its size, which also passes through the log
   * @param spared the segment that it joins
   */
  void makeRoom(long now, long bytes, long spared) throws SQLException, IOException {
    long start = System.nanoTime();
    long allowed = (retention.bytes() - retention.logBytes() - 2 * bytes) / pragma("page_size");
    do {
      long segment =
          pragma("page_count") - pragma("freelist_count") > allowed
              ? database.number("SELECT min(id) FROM segments")
              : expired(now - retention.ageMillis());
      if (segment == 0 || segment == spared) {
        break;
      }
      drop(segment);
    } while (System.nanoTime() - start < TURN.toNanos());
    // Free pages are used again, so they are given back only if there are too many.
    long pages = pragma("page_count");
    long free = pragma("freelist_count");
    long surplus = Math.min(free, Math.max(pages - allowed, free - pages / 8));
    if (surplus > 0) {
      database.execute("PRAGMA incremental_vacuum(" + Math.min(surplus, PAGES_A_TURN) + ")");
    }
  }

  private long pragma(String name) throws SQLException, IOException {
    return database.number("PRAGMA " + name);
  }

  /** A segment whose scans are all older than a time; 0 if there is none. */
  private long expired(long time) throws SQLException, IOException {
    return database.number(
        """
        SELECT segment FROM scans AS old WHERE epoch_ms < ?1 AND NOT EXISTS
          (SELECT 1 FROM scans WHERE segment = old.segment AND +epoch_ms >= ?1)
        LIMIT 1
        """,
        time);
  }

  private void drop(long segment) throws SQLException, IOException {
    database.transaction(
        () -> {
          database.update(
              "DELETE FROM blobs WHERE scan IN (SELECT id FROM scans WHERE segment = ?)", segment);
          database.update("DELETE FROM scans WHERE segment = ?", segment);
          database.update("DELETE FROM segments WHERE id = ?", segment);
          database.update(
              "DELETE FROM setups WHERE NOT EXISTS (SELECT 1 FROM segments WHERE setup = setups.id)");
        });
  }
}
