package org.truebus.history;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Optional;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Memory;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.Pipeline;
import org.truebus.engine.run.ResultSink;
import org.truebus.history.internal.pack.Packing;
import org.truebus.history.internal.pack.Readings;
import org.truebus.history.internal.pack.Sheet;
import org.truebus.history.internal.sql.Database;
import org.truebus.history.internal.sql.WriterLock;
import org.truebus.io.InputException;

/**
 * Stores the results of one pipeline, from that pipeline's thread.
 *
 * <p>Scans are stored in <em>segments</em>: the pipeline's memory, and then every scan that it took
 * for a while. A segment is all that is needed to estimate its scans again, so retention drops
 * whole segments, and a scan that could not be stored ends one.
 */
public final class HistoryWriter implements ResultSink {
  /** So many estimates at most lead up to a scan that is run again. */
  private static final int SEGMENT_SCANS = 30;

  /** A segment takes at most this share of either limit of the retention. */
  private static final int SEGMENTS = 16;

  /** Is 1 in the memory of a segment with which another pipeline took over. */
  static final String NEW_PIPELINE = "history.newPipeline";

  private final Path folder;
  private final Path file;
  private final PackedSetup setup;
  private final Readings readings;
  private final Retention retention;
  private Pipeline pipeline;
  private WriterLock lock;
  private Database database;
  private Segment segment;
  private long lastId;
  private boolean closed;
  private volatile Optional<String> fault = Optional.empty();

  /** The segment that the next scan joins. It is in the file once it has a scan. */
  private static final class Segment {
    final Memory memory;
    long id;
    Sheet base;
    long began;
    long bytes;
    int scans;

    Segment(Memory memory) {
      this.memory = memory;
    }
  }

  private HistoryWriter(Path folder, PackedSetup setup, Readings readings, Retention retention) {
    this.folder = folder;
    this.file = folder.resolve(Database.FILE);
    this.setup = setup;
    this.readings = readings;
    this.retention = retention;
  }

  /**
   * Opens the history in a folder, or begins one. A full disk is no refusal, but a {@link #fault}.
   *
   * @param pipeline the one that was built from the setup
   * @throws InputException if the folder cannot be written, has another writer, or holds a file
   *     that is foreign or newer
   */
  public static HistoryWriter open(
      Path folder, TrueBus truebus, Setup setup, Pipeline pipeline, Retention retention)
      throws IOException {
    HistoryWriter writer =
        new HistoryWriter(
            folder, PackedSetup.of(setup, truebus), new Readings(setup.meters()), retention);
    try {
      writer.connect();
    } catch (SQLException | IOException e) {
      boolean mayPass =
          e instanceof SQLException failure
              ? Database.mayPass(failure, writer.file)
              : !(e instanceof InputException) && Database.isFull(folder);
      if (!mayPass) {
        writer.disconnect();
        throw writer.explained(e);
      }
      writer.fail(e);
    }
    writer.follow(pipeline);
    return writer;
  }

  /**
   * Stores the pipeline's latest result, which is on the disk when this returns. If that fails,
   * {@link #fault} says why, and the next result is tried as usual.
   *
   * @return the scan's id, which rises from scan to scan whether or not they are stored
   */
  public synchronized long append(ScanResult result) {
    try {
      connect();
      boolean full = store(lastId + 1, result);
      fault = Optional.empty();
      if (full) {
        follow(pipeline);
      }
    } catch (SQLException | IOException | RuntimeException e) {
      fail(e);
      follow(pipeline);
    }
    return ++lastId;
  }

  /**
   * Goes on from where a pipeline stands now: a new one, or one that took a scan and gave no
   * result.
   */
  public synchronized void follow(Pipeline next) {
    boolean isNew = next != pipeline;
    pipeline = next;
    try {
      segment = new Segment(pipeline.memory());
    } catch (RuntimeException e) {
      // A plug-in that cannot save its session must not cost the history its scans.
      segment = new Segment(new Memory());
    }
    segment.memory.put(NEW_PIPELINE, isNew ? 1 : 0);
  }

  /** Why the last scan was not stored, for any thread. */
  public Optional<String> fault() {
    return fault;
  }

  @Override
  public void accept(ScanResult result) {
    append(result);
  }

  @Override
  public void skipped(Scan scan, RefusalException cause) {
    follow(pipeline);
  }

  private void connect() throws SQLException, IOException {
    if (closed) {
      throw new IOException("it is closed");
    }
    if (database != null && !Files.exists(file)) {
      // Someone has deleted it to make room, which comes only once the file is closed.
      disconnect();
      if (segment.scans > 0) {
        throw new IOException("it was deleted; a new one begins");
      }
    }
    if (database == null) {
      Files.createDirectories(folder);
      lock = lock == null ? WriterLock.take(folder) : lock;
      Database opened = new Database(file, false);
      try {
        opened.prepare(retention.logBytes() / 2);
        lastId =
            Math.max(lastId, opened.number("SELECT seq FROM sqlite_sequence WHERE name = 'scans'"));
        database = opened;
      } finally {
        if (database == null) {
          opened.close();
        }
      }
    }
  }

  /** Tells whether the segment is now full. */
  private boolean store(long id, ScanResult result) throws SQLException, IOException {
    long now = epochMillis(result.scan().time());
    Sheet sheet = readings.sheet(result);
    boolean begins = segment.scans == 0;
    if (begins) {
      segment.id = id;
      segment.began = now;
      segment.base = readings.base(sheet, result);
    }
    byte[] data = Packing.pack(sheet, segment.base);
    byte[] base = begins ? Packing.pack(segment.base, new Sheet()) : new byte[0];
    byte[] memory = begins ? Packing.pack(Sheet.of(segment.memory), new Sheet()) : new byte[0];
    long bytes = data.length + base.length + memory.length;
    new Pruning(database, retention).makeRoom(now, bytes, segment.id);
    database.transaction(
        () -> {
          if (begins) {
            database.update(
                "INSERT INTO segments VALUES (?, ?, ?, ?)", id, setupId(), base, memory);
          }
          Verdict.of(id, result).insert(database, segment.id, now);
          database.update("INSERT INTO blobs VALUES (?, ?)", id, data);
        });
    segment.bytes += bytes;
    return ++segment.scans == SEGMENT_SCANS
        || segment.bytes > retention.bytes() / SEGMENTS
        || Math.abs(now - segment.began) > retention.ageMillis() / SEGMENTS;
  }

  private long setupId() throws SQLException, IOException {
    String digest = setup.digest();
    database.update(
        "INSERT OR IGNORE INTO setups (digest, options, network) VALUES (?, ?, ?)",
        digest,
        setup.options(),
        setup.network());
    return database.number("SELECT id FROM setups WHERE digest = ?", digest);
  }

  /** A scan without a time counts from when it is stored. */
  private static long epochMillis(String time) {
    try {
      return History.instant(time).toEpochMilli();
    } catch (RefusalException e) {
      return System.currentTimeMillis();
    }
  }

  private void fail(Exception failure) {
    fault = Optional.of(explained(failure).getMessage());
  }

  private InputException explained(Exception failure) {
    if (failure instanceof InputException worded) {
      return worded;
    }
    InputException explained =
        failure instanceof SQLException sql
            ? Database.refusal(file, Database.cause(sql, file))
            : Database.refusal(folder, cause(failure));
    explained.initCause(failure);
    return explained;
  }

  private String cause(Exception failure) {
    if (failure instanceof FileAlreadyExistsException) {
      return "this is a file, where the history's folder is to be";
    }
    if (failure instanceof AccessDeniedException) {
      return "no permission to write the history";
    }
    return failure instanceof IOException && Database.isFull(folder)
        ? "the disk is full"
        : "the history cannot be written: " + failure.getMessage();
  }

  /** The connection, for tests that limit the size of the file. */
  Database database() {
    return database;
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    if (database != null) {
      try {
        // One plain file can be copied, and read where nothing can be written.
        database.execute("PRAGMA busy_timeout = 500; PRAGMA journal_mode = DELETE");
      } catch (SQLException e) {
        // A reader is at work, or the disk is full. The log then stays, and nothing is lost.
      }
    }
    disconnect();
  }

  private void disconnect() throws IOException {
    try (WriterLock held = lock;
        Database open = database) {
      lock = null;
      database = null;
    } catch (SQLException e) {
      throw explained(e);
    }
  }
}
