package org.truebus.io;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A hidden file for work in progress, which closing deletes. It is locked meanwhile, and the system
 * frees the lock of a process that is killed. So the next one in that folder can tell what was left
 * behind, and clears it.
 */
public final class TemporaryFile implements Closeable {
  private static final String PREFIX = ".truebus-";
  private static final Pattern NAME = Pattern.compile("\\.truebus-[0-9a-f]{8,16}");

  /** Ours are never probed: closing any channel to a file frees the process's lock on it. */
  private static final Set<String> OPEN = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel channel;

  private TemporaryFile(Path path) throws IOException {
    this.path = path;
    channel = FileChannel.open(path, CREATE_NEW, WRITE);
  }

  /** Makes an empty one. */
  public static TemporaryFile in(Path folder) throws IOException {
    clearAbandoned(folder);
    while (true) {
      String name = PREFIX + "%016x".formatted(new Random().nextLong());
      OPEN.add(name);
      TemporaryFile file = new TemporaryFile(folder.resolve(name));
      if (file.claim()) {
        return file;
      }
      file.close();
    }
  }

  /** False if another process cleared it in the moment before it was locked. */
  private boolean claim() {
    try {
      return channel.tryLock() != null && Files.exists(path);
    } catch (IOException e) {
      return true; // Where files cannot be locked, nobody clears them either.
    }
  }

  private static void clearAbandoned(Path folder) {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, PREFIX + "*")) {
      for (Path file : files) {
        String name = file.getFileName().toString();
        if (NAME.matcher(name).matches()
            && !OPEN.contains(name)
            && Files.isRegularFile(file, NOFOLLOW_LINKS)) {
          clearIfFree(file);
        }
      }
    } catch (IOException | DirectoryIteratorException e) {
      // A folder may take new files, and yet not be listed.
    }
  }

  private static void clearIfFree(Path file) {
    try (FileChannel probe = FileChannel.open(file, WRITE, NOFOLLOW_LINKS)) {
      if (probe.tryLock() != null) {
        delete(file);
      }
    } catch (IOException | UncheckedIOException | OverlappingFileLockException e) {
      // It is another user's, or is being cleared already.
    }
  }

  Path path() {
    return path;
  }

  FileChannel channel() {
    return channel;
  }

  /** Makes a hidden folder beside the file, which is deleted along with it. */
  public Path makeFolder() throws IOException {
    return Files.createDirectory(folderOf(path));
  }

  private static Path folderOf(Path file) {
    return file.resolveSibling(file.getFileName() + ".d");
  }

  private static void delete(Path file) throws IOException {
    if (Files.isDirectory(folderOf(file), NOFOLLOW_LINKS)) {
      try (Stream<Path> contents = Files.walk(folderOf(file))) {
        for (Path inner : contents.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(inner);
        }
      }
    }
    Files.deleteIfExists(file);
  }

  @Override
  public void close() throws IOException {
    try (channel) {
      delete(path);
    } finally {
      OPEN.remove(path.getFileName().toString());
    }
  }
}
