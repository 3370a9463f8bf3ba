package org.truebus.service.internal.live;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.Pipeline;
import org.truebus.history.History;
import org.truebus.history.HistoryWriter;

/** Gives each result its id and, if the service keeps a history, stores it. */
public final class Archive implements AutoCloseable {
  private final Optional<Path> folder;
  private final Optional<HistoryWriter> writer;
  private final Trouble trouble =
      new Trouble("the history does not store scans", "the history stores scans again");
  private long lastId;
  private volatile long stored;

  private Archive(Optional<Path> folder, Optional<HistoryWriter> writer) {
    this.folder = folder;
    this.writer = writer;
    writer.flatMap(HistoryWriter::fault).ifPresent(trouble::raise);
  }

  public static Archive none() {
    return new Archive(Optional.empty(), Optional.empty());
  }

  public static Archive in(Path folder, HistoryWriter writer) {
    return new Archive(Optional.of(folder), Optional.of(writer));
  }

  /** Returns the id once the result is on the disk, or has failed to get there. */
  long store(ScanResult result) {
    if (writer.isEmpty()) {
      return ++lastId;
    }
    long id = writer.get().append(result);
    Optional<String> fault = writer.get().fault();
    fault.ifPresentOrElse(trouble::raise, trouble::clear);
    stored += fault.isEmpty() ? 1 : 0;
    return id;
  }

  void skipped(Scan scan, RefusalException cause) {
    writer.ifPresent(it -> it.skipped(scan, cause));
  }

  /** The next results come from another pipeline. */
  void follow(Pipeline pipeline) {
    writer.ifPresent(it -> it.follow(pipeline));
  }

  public boolean isEnabled() {
    return writer.isPresent();
  }

  public Optional<History> history() {
    return folder.map(History::in);
  }

  public Trouble trouble() {
    return trouble;
  }

  /** How many scans have been stored since the start. */
  public long stored() {
    return stored;
  }

  /** The size of the files in the history's folder. */
  public long bytes() {
    return folder.map(it -> it.toFile().listFiles(File::isFile)).stream()
        .flatMap(Stream::of)
        .mapToLong(File::length)
        .sum();
  }

  @Override
  public void close() throws IOException {
    if (writer.isPresent()) {
      writer.get().close();
    }
  }
}
