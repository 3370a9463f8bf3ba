package org.truebus.cli.packaging;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import org.truebus.io.TemporaryFile;

/** A folder in which something is built before it takes its place. Closing deletes what is left. */
record Scratch(Path folder, TemporaryFile owner) implements Closeable {

  private static Scratch in(Path parent) throws IOException {
    TemporaryFile owner = TemporaryFile.in(parent);
    return new Scratch(owner.makeFolder(), owner);
  }

  static Scratch temporary() throws IOException {
    Scratch scratch = in(Path.of(System.getProperty("java.io.tmpdir")));
    if (scratch.folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.setPosixFilePermissions(scratch.folder, PosixFilePermissions.fromString("rwx------"));
    }
    return scratch;
  }

  /** A folder from which one rename leads to the target, which must not exist. */
  static Scratch beside(Path target) throws IOException {
    if (Files.exists(target)) {
      throw new FileAlreadyExistsException(target.toString());
    }
    Path parent = Files.createDirectories(target.toAbsolutePath().normalize().getParent());
    return in(parent);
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
    owner.close();
  }
}
