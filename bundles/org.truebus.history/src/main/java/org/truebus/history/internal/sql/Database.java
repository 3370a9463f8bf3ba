package org.truebus.history.internal.sql;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteJDBCLoader;
import org.truebus.io.InputException;
import org.truebus.io.Problem;

/** A connection to the SQLite file of a history, for one thread at a time. */
public final class Database implements AutoCloseable {
  /** Its name in the history's folder. */
  public static final String FILE = "history.sqlite";

  private static final int VERSION = 1;

  /** "TBus", in the header of the file. */
  private static final int APPLICATION = 0x54427573;

  private static final int PATIENCE_MS = 5000;
  private static final int LIBRARY_BYTES = 2_000_000;

  private static final String SCHEMA =
      """
      CREATE TABLE setups (
        id INTEGER PRIMARY KEY,
        digest TEXT NOT NULL UNIQUE,
        options TEXT NOT NULL,
        network BLOB NOT NULL);
      CREATE TABLE segments (
        id INTEGER PRIMARY KEY,
        setup INTEGER NOT NULL REFERENCES setups,
        base BLOB NOT NULL,
        memory BLOB NOT NULL);
      CREATE TABLE scans (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        segment INTEGER NOT NULL REFERENCES segments,
        epoch_ms INTEGER NOT NULL,
        time TEXT NOT NULL,
        status TEXT NOT NULL,
        iterations INTEGER NOT NULL,
        objective REAL,
        degrees_of_freedom INTEGER NOT NULL,
        chi_square REAL,
        chi_square_limit REAL,
        poor_state INTEGER NOT NULL,
        model_error REAL,
        bad_meters TEXT NOT NULL,
        findings INTEGER NOT NULL,
        violations INTEGER NOT NULL);
      CREATE TABLE blobs (
        scan INTEGER PRIMARY KEY REFERENCES scans,
        data BLOB NOT NULL);
      CREATE INDEX scans_by_time ON scans (epoch_ms);
      CREATE INDEX scans_by_segment ON scans (segment);
      CREATE INDEX segments_by_setup ON segments (setup);
      """;

  private static boolean loaded;

  private final Path file;
  private final Connection connection;

  /**
   * Makes a value of the present row.
   *
   * @param <T> the type of that value
   */
  @FunctionalInterface
  public interface Row<T> {
    T read(ResultSet row) throws SQLException, IOException;
  }

  /** Some statements. */
  @FunctionalInterface
  public interface Work {
    void run() throws SQLException, IOException;
  }

  /** Connects, without reading or changing anything yet. */
  public Database(Path file, boolean readOnly) throws SQLException {
    this.file = file;
    loadLibrary();
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(readOnly);
    config.setBusyTimeout(PATIENCE_MS);
    // As a URI, because the driver would take a question mark in a plain name for options.
    connection = config.createConnection("jdbc:sqlite:" + file.toUri());
  }

  /** The driver unpacks its native code into a temporary folder. Left to itself, it tries once. */
  private static synchronized void loadLibrary() throws SQLException {
    if (loaded) {
      return;
    }
    String folder = System.getProperty("org.sqlite.tmpdir", System.getProperty("java.io.tmpdir"));
    if (hasLessRoom(Path.of(folder), LIBRARY_BYTES)) {
      throw new SQLException(folder + " is full", null, SQLiteErrorCode.SQLITE_FULL.code);
    }
    try {
      loaded = SQLiteJDBCLoader.initialize();
    } catch (Exception e) {
      throw new SQLException(
          "SQLite cannot be run from "
              + folder
              + "; name another folder with JAVA_OPTS=-Dorg.sqlite.tmpdir=DIR",
          e);
    }
  }

  /**
   * Whether it has its tables; a new file has not.
   *
   * @throws InputException if it is another program's, or a newer release's
   */
  public boolean hasTables() throws SQLException, IOException {
    long application = number("PRAGMA application_id");
    if (application == 0 && number("SELECT count(*) FROM sqlite_schema") == 0) {
      return false;
    }
    if (application != APPLICATION) {
      throw refusal(file, "this is another program's database, not a TrueBus history");
    }
    long version = number("PRAGMA user_version");
    if (version > VERSION) {
      throw refusal(
          file,
          "this history has version %d, and this TrueBus reads up to version %d; use a newer release"
              .formatted(version, VERSION));
    }
    return true;
  }

  /**
   * Makes it ready for writing. A commit is then on the disk when it returns, and readers never
   * wait for the writer.
   *
   * @param logBytes the size at which the write-ahead log is moved into the file
   */
  public void prepare(long logBytes) throws SQLException, IOException {
    if (!hasTables()) {
      execute("PRAGMA auto_vacuum = INCREMENTAL");
      transaction(
          () ->
              execute(
                  SCHEMA
                      + "PRAGMA application_id = %d; PRAGMA user_version = %d"
                          .formatted(APPLICATION, VERSION)));
    }
    execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA secure_delete = OFF");
    execute("PRAGMA wal_autocheckpoint = " + logBytes / number("PRAGMA page_size"));
    execute("PRAGMA journal_size_limit = " + logBytes);
  }

  /** Does all of some work, or none of it. */
  public void transaction(Work work) throws SQLException, IOException {
    execute("BEGIN IMMEDIATE");
    try {
      work.run();
      execute("COMMIT");
    } catch (SQLException | IOException | RuntimeException e) {
      try {
        execute("ROLLBACK");
      } catch (SQLException alreadyUndone) {
        e.addSuppressed(alreadyUndone);
      }
      throw e;
    }
  }

  /** Runs statements that have no parameters. */
  public void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(sql);
    }
  }

  public void update(String sql, Object... values) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      bind(statement, values);
      statement.executeUpdate();
    }
  }

  public <T> List<T> query(String sql, Row<T> row, Object... values)
      throws SQLException, IOException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      bind(statement, values);
      try (ResultSet rows = statement.executeQuery()) {
        List<T> found = new ArrayList<>();
        while (rows.next()) {
          found.add(row.read(rows));
        }
        return found;
      }
    }
  }

  /** The number that a query gives; 0 if it gives none. */
  public long number(String sql, Object... values) throws SQLException, IOException {
    return query(sql, row -> row.getLong(1), values).stream().findFirst().orElse(0L);
  }

  private static void bind(PreparedStatement statement, Object... values) throws SQLException {
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, values[i]);
    }
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }

  public static InputException refusal(Path path, String cause) {
    return new InputException(List.of(new Problem(path.toString(), Problem.WHOLE_FILE, cause)));
  }

  /** Whether a failure may pass by itself, once there is room or another program lets go. */
  public static boolean mayPass(SQLException failure, Path file) {
    SQLiteErrorCode code = code(failure);
    return code == SQLiteErrorCode.SQLITE_FULL
        || code == SQLiteErrorCode.SQLITE_IOERR
        || code == SQLiteErrorCode.SQLITE_BUSY
        || code == SQLiteErrorCode.SQLITE_CANTOPEN && isFull(file);
  }

  /** What went wrong, in an operator's words. */
  public static String cause(SQLException failure, Path file) {
    String full = "the disk is full";
    return switch (code(failure)) {
      case SQLITE_FULL -> full;
      case SQLITE_IOERR -> isFull(file) ? full : "the disk fails: " + failure.getMessage();
      case SQLITE_CANTOPEN, SQLITE_READONLY, SQLITE_PERM ->
          isFull(file) ? full : "no permission for this file or its folder";
      case SQLITE_BUSY, SQLITE_LOCKED -> "another program has locked it";
      case SQLITE_NOTADB -> "this is not a TrueBus history";
      case SQLITE_CORRUPT -> "it is damaged; move it away to begin a new history";
      default -> failure.getMessage();
    };
  }

  private static SQLiteErrorCode code(SQLException failure) {
    return SQLiteErrorCode.getErrorCode(failure.getErrorCode() & 0xFF);
  }

  /** Whether the disk of a file, which need not exist, has next to no room. */
  public static boolean isFull(Path file) {
    return hasLessRoom(file, 1 << 16);
  }

  private static boolean hasLessRoom(Path file, long bytes) {
    Path present = file.toAbsolutePath();
    while (present.getParent() != null && !Files.exists(present)) {
      present = present.getParent();
    }
    return present.toFile().getTotalSpace() > 0 && present.toFile().getUsableSpace() < bytes;
  }
}
