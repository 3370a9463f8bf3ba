package org.truebus.history.internal.sql;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps other writers out of a folder. The system releases it however the process ends. */
public final class WriterLock implements Closeable {
  /** Closing any channel of a file would release this process's lock, so none is opened twice. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;

  private WriterLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /**
   * Takes the lock of a folder.
   *
   * @throws org.truebus.io.InputException if another writer has it
   */
  public static WriterLock take(Path folder) throws IOException {
    Path file = folder.toRealPath().resolve("writer.lock");
    if (!HELD.add(file)) {
      throw taken(folder);
    }
    FileChannel channel = null;
    try {
      channel = FileChannel.open(file, CREATE, WRITE);
      if (channel.tryLock() == null) {
        throw taken(folder);
      }
      return new WriterLock(file, channel);
    } catch (IOException e) {
      if (channel != null) {
        channel.close();
      }
      HELD.remove(file);
      throw e;
    }
  }

  private static IOException taken(Path folder) {
    return Database.refusal(
        folder, "another service is writing this history; stop it, or choose another folder");
  }

  @Override
  public void close() throws IOException {
    try {
      channel.close();
    } finally {
      HELD.remove(file);
    }
  }
}
