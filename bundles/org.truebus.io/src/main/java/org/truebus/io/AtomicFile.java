package org.truebus.io;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;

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
    try (TemporaryFile temporary = create(file, folder)) {
      Sink sink = new Sink(file, temporary.channel());
      OutputStream out = new BufferedOutputStream(sink);
      content.writeTo(out);
      out.flush();
      sink.force();
      if (exists && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(temporary.path(), Files.getPosixFilePermissions(target));
      }
      Files.move(temporary.path(), target, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  private static TemporaryFile create(Path file, Path folder) throws IOException {
    try {
      return TemporaryFile.in(folder);
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  /** Names the file in its failures. Closing it leaves the channel open, and so locked. */
  private static final class Sink extends OutputStream {
    private final Path file;
    private final FileChannel channel;

    Sink(Path file, FileChannel channel) {
      this.file = file;
      this.channel = channel;
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int start, int length) throws IOException {
      try {
        for (ByteBuffer rest = ByteBuffer.wrap(bytes, start, length); rest.hasRemaining(); ) {
          channel.write(rest);
        }
      } catch (IOException e) {
        throw failure(file, e);
      }
    }

    void force() throws IOException {
      try {
        channel.force(true);
      } catch (IOException e) {
        throw failure(file, e);
      }
    }
  }

  /** The error for a file that could not be written: the system's own often names no file. */
  public static IOException failure(Path file, IOException cause) {
    String reason =
        cause instanceof FileSystemException named ? named.getReason() : cause.getMessage();
    InputException failure = refusal(file, Objects.requireNonNullElse(reason, cause.toString()));
    failure.initCause(cause);
    return failure;
  }

  private static InputException refusal(Path file, String reason) {
    return new InputException(
        List.of(new Problem(file.toString(), Problem.WHOLE_FILE, "cannot be written: " + reason)));
  }
}
