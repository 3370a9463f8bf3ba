package org.truebus.report.table;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.AtomicFile;

/**
 * A folder with a CSV file for each table. Rows wait on disk until {@link #commit}, so a series of
 * any length takes no memory, and a run that fails leaves the folder's files as they were.
 */
public final class CsvFolder implements Closeable {
  private final Path folder;
  private final List<Path> inputs;
  private final Map<String, Spool> spools = new LinkedHashMap<>();

  private record Spool(Path file, FileChannel channel, Utf8Buffer buffer, boolean timed) {}

  /**
   * Makes nothing until the first table is added.
   *
   * @param inputs files that must not be overwritten
   */
  public CsvFolder(Path folder, List<Path> inputs) {
    this.folder = folder;
    this.inputs = List.copyOf(inputs);
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new RefusalException(folder + ": this is a file, where a folder is expected");
    }
  }

  /** Adds a table's rows to its file. */
  public void add(Table<?> table) throws IOException {
    add(table, "");
  }

  /** Adds the rows of one scan. If the first has a time, the file has a time column. */
  public void add(Table<?> table, String time) throws IOException {
    Spool spool = spools.get(table.name());
    if (spool == null) {
      spool = open(folder.resolve(table.name() + ".csv"), !time.isEmpty());
      spools.put(table.name(), spool);
      Csv.header(spool.buffer(), table, spool.timed());
    }
    try {
      Csv.rows(spool.buffer(), table, spool.timed() ? Optional.of(time) : Optional.empty());
    } catch (IOException e) {
      throw AtomicFile.failure(spool.file(), e);
    }
  }

  private Spool open(Path file, boolean timed) throws IOException {
    for (Path input : inputs) {
      if (Files.exists(file) && Files.exists(input) && Files.isSameFile(file, input)) {
        throw new RefusalException(file + ": this is an input; choose another folder for results");
      }
    }
    if (Files.isDirectory(file)) {
      throw new RefusalException(file + ": this is a folder, where a table is to be written");
    }
    Path temporary = Files.createTempFile(Files.createDirectories(folder), ".truebus-", null);
    FileChannel channel = FileChannel.open(temporary, READ, WRITE, DELETE_ON_CLOSE);
    return new Spool(
        file, channel, new Utf8Buffer(Channels.newOutputStream(channel)::write), timed);
  }

  /** Puts every file in its place. */
  public void commit() throws IOException {
    for (Spool spool : spools.values()) {
      try {
        spool.buffer().drain();
      } catch (IOException e) {
        throw AtomicFile.failure(spool.file(), e);
      }
    }
    for (Spool spool : spools.values()) {
      AtomicFile.write(
          spool.file(),
          out -> Channels.newInputStream(spool.channel().position(0)).transferTo(out));
    }
  }

  @Override
  public void close() throws IOException {
    for (Spool spool : spools.values()) {
      spool.channel().close();
    }
  }
}
