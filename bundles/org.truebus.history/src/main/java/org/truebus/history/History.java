package org.truebus.history;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.truebus.core.plugin.RefusalException;
import org.truebus.history.internal.pack.Packing;
import org.truebus.history.internal.pack.Sheet;
import org.truebus.history.internal.sql.Database;
import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;

/**
 * Reads a history, also while a service writes it. Any thread may use it. It holds nothing open
 * between calls, so no reader can keep the writer from freeing room.
 */
public final class History {
  private static final String WITHIN = "id > ? AND id < ? AND epoch_ms >= ? AND epoch_ms <= ?";

  private final Path file;

  /** Some of the scans. Both of its times count as inside, and neither of its ids. */
  public record Range(long afterId, long beforeId, long fromMillis, long toMillis) {
    public static final Range ALL = new Range(0, Long.MAX_VALUE, Long.MIN_VALUE, Long.MAX_VALUE);

    public Range after(long id) {
      return new Range(id, beforeId, fromMillis, toMillis);
    }

    public Range before(long id) {
      return new Range(afterId, id, fromMillis, toMillis);
    }

    public Range from(Instant time) {
      return new Range(afterId, beforeId, time.toEpochMilli(), toMillis);
    }

    public Range to(Instant time) {
      return new Range(afterId, beforeId, fromMillis, time.toEpochMilli());
    }
  }

  private History(Path file) {
    this.file = file;
  }

  /** The history in a folder, or in a file. It is not looked at until it is read. */
  public static History in(Path path) {
    return new History(Files.isRegularFile(path) ? path : path.resolve(Database.FILE));
  }

  /**
   * A time in ISO 8601, which is in UTC unless it has an offset; or a date; or seconds since 1970.
   *
   * @throws RefusalException if it is none of these
   */
  public static Instant instant(String text) {
    String time = text.strip().replaceFirst("^(\\S{10}) ", "$1T");
    try {
      if (time.matches("-?\\d{1,12}(\\.\\d{1,20})?")) {
        return Instant.ofEpochMilli(new BigDecimal(time).movePointRight(3).longValue());
      }
      if (time.matches("\\d{4}-\\d\\d-\\d\\d")) {
        return LocalDate.parse(time).atStartOfDay().toInstant(ZoneOffset.UTC);
      }
      Object parsed =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              time, OffsetDateTime::from, LocalDateTime::from);
      Instant instant =
          parsed instanceof OffsetDateTime zoned
              ? zoned.toInstant()
              : ((LocalDateTime) parsed).toInstant(ZoneOffset.UTC);
      return Instant.ofEpochMilli(instant.toEpochMilli());
    } catch (DateTimeException | ArithmeticException e) {
      throw new RefusalException(
          ProblemLog.quote(text) + " is not a time such as 2026-03-10T14:30:00Z", e);
    }
  }

  /** The first scans of a range, in the order in which they were stored. */
  public List<Verdict> verdicts(Range range, int limit) throws IOException {
    return page(range, "ASC", limit);
  }

  /** The last scans of a range, in the order in which they were stored. */
  public List<Verdict> lastVerdicts(Range range, int limit) throws IOException {
    List<Verdict> page = new ArrayList<>(page(range, "DESC", limit));
    Collections.reverse(page);
    return page;
  }

  private List<Verdict> page(Range range, String order, int limit) throws IOException {
    return query(
        "SELECT * FROM scans WHERE " + WITHIN + " ORDER BY id " + order + " LIMIT ?",
        Verdict::read,
        range.afterId(),
        range.beforeId(),
        range.fromMillis(),
        range.toMillis(),
        Math.max(0, limit));
  }

  /** A scan in full; empty if it was never stored, or has been dropped. */
  public Optional<StoredScan> scan(long id) throws IOException {
    return id < 1 ? Optional.empty() : new Cursor(Range.ALL.after(id - 1), id).next();
  }

  /** The scans that a range holds at this moment. */
  Cursor cursor(Range range) throws IOException {
    List<Verdict> last = lastVerdicts(range, 1);
    return new Cursor(range, last.isEmpty() ? 0 : last.get(0).id());
  }

  /** Goes through a range, and passes over what is dropped meanwhile. */
  final class Cursor {
    private final long lastId;
    private Range rest;
    private long segment;
    private Sheet base = new Sheet();

    private Cursor(Range range, long lastId) {
      this.rest = range;
      this.lastId = lastId;
    }

    Optional<StoredScan> next() throws IOException {
      Optional<StoredScan> next =
          query(
                  """
                  SELECT wanted.id, segment, data, CASE WHEN segment <> ? THEN base END
                  FROM (SELECT id, segment FROM scans NOT INDEXED
                        WHERE id <= ? AND %s ORDER BY id LIMIT 1) AS wanted
                  JOIN blobs ON scan = wanted.id JOIN segments ON segments.id = segment
                  """
                      .formatted(WITHIN),
                  row -> unpack(row.getLong(1), row.getLong(2), row.getBytes(3), row.getBytes(4)),
                  segment,
                  lastId,
                  rest.afterId(),
                  rest.beforeId(),
                  rest.fromMillis(),
                  rest.toMillis())
              .stream()
              .findFirst();
      next.ifPresent(scan -> rest = rest.after(scan.id()));
      return next;
    }

    private StoredScan unpack(long id, long itsSegment, byte[] data, byte[] itsBase)
        throws IOException {
      try {
        if (itsSegment != segment) {
          base = Packing.unpack(itsBase, new Sheet());
          segment = itsSegment;
        }
        return new StoredScan(id, segment, Packing.unpack(data, base));
      } catch (IOException e) {
        throw refusal("scan " + id + ": " + e.getMessage(), e);
      }
    }
  }

  <T> List<T> query(String sql, Database.Row<T> row, Object... values) throws IOException {
    if (!Files.exists(file)) {
      throw Database.refusal(
          file.getParent(), "there is no history here: it has no " + Database.FILE);
    }
    try (Database database = new Database(file, true)) {
      return database.hasTables() ? database.query(sql, row, values) : List.of();
    } catch (SQLException e) {
      throw refusal(Database.cause(e, file), e);
    }
  }

  InputException refusal(String message, Exception cause) {
    InputException refusal = Database.refusal(file, message);
    refusal.initCause(cause);
    return refusal;
  }
}
