package org.truebus.io;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.Random;

/** Writes a file so that it is either complete or as it was before. */
public final class AtomicFile {
  private AtomicFile() {}

  /** Something that can be written to a stream. */
  @FunctionalInterface
  public interface Content {
    /** Writes all of it. The stream may be closed or left open. */
    void writeTo(OutputStream out) throws IOException;
  }

  /** Writes a temporary file beside the target, and renames it once it is safely on the disk. */
  public static void write(Path file, Content content) throws IOException {
    boolean exists = Files.exists(file);
    Path target = exists ? file.toRealPath() : file.toAbsolutePath();
    if (exists && !Files.isRegularFile(target)) {
      throw refusal(file, "it is not an ordinary file");
    }
    Path folder = Objects.requireNonNull(target.getParent());
    if (!Files.isDirectory(folder)) {
      throw refusal(file, "its folder does not exist");
    }
    if (!Files.isWritable(folder) || exists && !Files.isWritable(target)) {
      throw refusal(file, "no permission");
    }
    Path temporary = folder.resolve(".truebus-" + Long.toHexString(new Random().nextLong()));
    try {
      fill(temporary, content);
      if (exists && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(target));
      }
      Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(temporary);
    }
  }

  private static void fill(Path file, Content content) throws IOException {
    try (OutputStream out =
        new BufferedOutputStream(Files.newOutputStream(file, StandardOpenOption.CREATE_NEW))) {
      content.writeTo(out);
    }
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      channel.force(true);
    }
  }

  private static InputException refusal(Path file, String reason) {
    return new InputException(
        List.of(new Problem(file.toString(), Problem.WHOLE_FILE, "cannot be written: " + reason)));
  }
}
