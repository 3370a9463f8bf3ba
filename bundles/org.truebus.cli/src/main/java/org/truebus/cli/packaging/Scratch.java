package org.truebus.cli.packaging;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.stream.Stream;

/** A folder in which something is built before it takes its place. Closing deletes what is left. */
record Scratch(Path folder) implements Closeable {

  static Scratch temporary() throws IOException {
    return new Scratch(Files.createTempDirectory("truebus-"));
  }

  /** A folder from which one rename leads to the target, which must not exist. */
  static Scratch beside(Path target) throws IOException {
    if (Files.exists(target)) {
      throw new FileAlreadyExistsException(target.toString());
    }
    Path parent = Files.createDirectories(target.toAbsolutePath().normalize().getParent());
    return new Scratch(Files.createTempDirectory(parent, ".truebus-"));
  }

  /** Fills a new folder. */
  @FunctionalInterface
  interface Builder {
    void fill(Path folder) throws IOException;
  }

  /** Makes a folder unless it exists. It appears whole, even if another process makes it too. */
  static void buildOnce(Path target, Builder builder) throws IOException {
    if (Files.isDirectory(target)) {
      return;
    }
    try (Scratch scratch = beside(target)) {
      Path work = Files.createDirectory(scratch.folder().resolve("work"));
      builder.fill(work);
      Files.move(work, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      if (!Files.isDirectory(target)) {
        throw e;
      }
    }
  }

  /** Copies a file, or a folder with all in it. The copy is writable even if the source is not. */
  static void copy(Path source, Path target) throws IOException {
    if (Files.isDirectory(source)) {
      for (Path child : Installation.list(source)) {
        copy(child, target.resolve(child.getFileName().toString()));
      }
      return;
    }
    Files.createDirectories(target.getParent());
    Files.write(target, Files.readAllBytes(source));
    if (Files.isExecutable(source)) {
      target.toFile().setExecutable(true, false);
    }
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
