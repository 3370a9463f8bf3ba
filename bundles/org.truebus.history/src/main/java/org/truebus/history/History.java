package org.truebus.history;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.time.Duration;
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
import java.util.stream.Stream;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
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
  private static final String DATE = "\\d{4}-\\d\\d-\\d\\d";
  private static final String WITHIN = "id > ? AND id < ? AND epoch_ms >= ? AND epoch_ms <= ?";

  /** One statement, so that a scan and its base are there together or not at all. */
  private static final String NEXT =
      """
      SELECT wanted.*, data, CASE WHEN segment <> ? THEN base END AS base
      FROM (SELECT id, segment, epoch_ms FROM scans NOT INDEXED
            WHERE id <= ? AND %s ORDER BY id LIMIT 1) AS wanted
      JOIN blobs ON scan = wanted.id JOIN segments ON segments.id = segment
      """
          .formatted(WITHIN);

  private final Path file;

  /** Some of the scans. Both of its times count as inside, and neither of its ids. */
  public record Range(long afterId, long beforeId, long fromMillis, long toMillis) {
    public static final Range ALL = new Range(0, Long.MAX_VALUE, Long.MIN_VALUE, Long.MAX_VALUE);

    /**
     * Between two times as a user gives them; an empty one sets no limit. A date alone is a whole
     * day.
     *
     * @throws RefusalException if one is not a time, or they are in the wrong order
     */
    public static Range between(String from, String to) {
      Range range = from.isBlank() ? ALL : ALL.from(instant(from));
      if (!to.isBlank()) {
        long day = to.strip().matches(DATE) ? Duration.ofDays(1).toMillis() - 1 : 0;
        range = range.to(instant(to).plusMillis(day));
      }
      if (range.fromMillis > range.toMillis) {
        throw new RefusalException("the range ends at " + to + ", before it begins at " + from);
      }
      return range;
    }

    boolean contains(StoredScan scan) {
      return scan.id() > afterId
          && scan.id() < beforeId
          && scan.epochMillis >= fromMillis
          && scan.epochMillis <= toMillis;
    }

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
      if (time.matches(DATE)) {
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
  public Cursor cursor(Range range) throws IOException {
    List<Verdict> last = lastVerdicts(range, 1);
    return new Cursor(range, last.isEmpty() ? 0 : last.get(0).id());
  }

  /** Goes through a range, and passes over what is dropped meanwhile. */
  public final class Cursor {
    private final long lastId;
    private Range rest;
    private long segment;
    private Sheet base = new Sheet();

    private Cursor(Range range, long lastId) {
      this.rest = range;
      this.lastId = lastId;
    }

    /** The next scan; empty at the end. */
    public Optional<StoredScan> next() throws IOException {
      List<StoredScan> next =
          query(
              NEXT,
              this::unpack,
              segment,
              lastId,
              rest.afterId(),
              rest.beforeId(),
              rest.fromMillis(),
              rest.toMillis());
      next.forEach(scan -> rest = rest.after(scan.id()));
      return next.stream().findFirst();
    }

    void skipTo(Instant time) {
      rest = rest.from(time);
    }

    private StoredScan unpack(ResultSet row) throws SQLException, IOException {
      long id = row.getLong("id");
      try {
        if (row.getLong("segment") != segment) {
          base = Packing.unpack(row.getBytes("base"), new Sheet());
          segment = row.getLong("segment");
        }
        Sheet sheet = Packing.unpack(row.getBytes("data"), base);
        return new StoredScan(id, segment, row.getLong("epoch_ms"), sheet);
      } catch (IOException e) {
        throw refusal("scan " + id + ": " + e.getMessage(), e);
      }
    }
  }

  /**
   * The last scan of a range.
   *
   * @throws InputException if it has none; the message says which scans there are
   */
  public Verdict require(Range range) throws IOException {
    List<Verdict> found = lastVerdicts(range, 1);
    if (!found.isEmpty()) {
      return found.get(0);
    }
    List<String> ends =
        Stream.concat(verdicts(Range.ALL, 1).stream(), lastVerdicts(Range.ALL, 1).stream())
            .map(end -> "scan " + end.id() + " at " + end.time())
            .toList();
    throw Database.refusal(
        file,
        ends.isEmpty()
            ? "it holds no scans"
            : "it holds no such scan; it goes from " + String.join(" to ", ends));
  }

  /** What a scan was estimated with; empty if there is no such scan. */
  public Optional<Setup> setup(long id, TrueBus truebus) throws IOException {
    Optional<PackedSetup> packed = packedSetup(id);
    return packed.isEmpty() ? Optional.empty() : Optional.of(packed.get().unpack(truebus));
  }

  Optional<Settings> options(long id) throws IOException {
    Optional<PackedSetup> packed = packedSetup(id);
    return packed.isEmpty() ? Optional.empty() : Optional.of(packed.get().settings());
  }

  private Optional<PackedSetup> packedSetup(long id) throws IOException {
    return query(
            """
            SELECT options, network FROM scans
            JOIN segments ON segments.id = segment JOIN setups ON setups.id = setup
            WHERE scans.id = ?
            """,
            row -> new PackedSetup(row.getString(1), row.getBytes(2)),
            id)
        .stream()
        .findFirst();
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
