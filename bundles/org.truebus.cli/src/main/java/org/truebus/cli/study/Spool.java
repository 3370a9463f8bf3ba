package org.truebus.cli.study;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.truebus.core.plugin.RefusalException;

/** Keeps what can be read only once, such as a pipe, on disk while a study reads it again. */
final class Spool implements Closeable {
  private final InputStream standardInput;
  private final List<Path> copies = new ArrayList<>();
  private boolean standardInputTaken;

  Spool(InputStream standardInput) {
    this.standardInput = standardInput;
  }

  /** The file itself, or a temporary copy. */
  Path rereadable(Path file) throws IOException {
    if (file.toString().equals("-")) {
      if (standardInputTaken) {
        throw new RefusalException("only one input can be '-' (standard input)");
      }
      standardInputTaken = true;
      return copy("standard input", standardInput);
    }
    if (Files.isRegularFile(file) || Files.isDirectory(file) || !Files.exists(file)) {
      return file;
    }
    try (InputStream pipe = Files.newInputStream(file)) {
      return copy(file.getFileName().toString(), pipe);
    }
  }

  /** The copy has a folder of its own, so that messages can call it by a name that users know. */
  private Path copy(String name, InputStream content) throws IOException {
    Path copy = Files.createTempDirectory("truebus-").resolve(name);
    copies.add(copy);
    // For Ctrl-C while the stream is still being read.
    copy.getParent().toFile().deleteOnExit();
    copy.toFile().deleteOnExit();
    Files.copy(content, copy);
    return copy;
  }

  @Override
  public void close() throws IOException {
    for (Path copy : copies) {
      Files.deleteIfExists(copy);
      Files.deleteIfExists(copy.getParent());
    }
  }
}
