package org.truebus.io;

import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.truebus.core.plugin.Settings;

/** A file or stream to be read, with the user's options for it and a log of its problems. */
public final class Input {
  private static final int HEAD_BYTES = 1 << 16;
  private static final long MAX_BYTES = 512L << 20;

  /** A parsed file takes up to this many times its size in memory. */
  private static final int EXPANSION = 12;

  private final String name;
  private final Source source;
  private final Settings settings;
  private final ProblemLog log;
  private final String head;
  private volatile long bytesRead;
  private boolean opened;

  @FunctionalInterface
  private interface Opener {
    InputStream open() throws IOException;
  }

  /** Where the bytes come from. The size is negative for a stream, which opens only once. */
  private record Source(byte[] start, long size, Opener opener, Optional<Path> path) {
    Source(byte[] start, long size, Opener opener) {
      this(start, size, opener, Optional.empty());
    }
  }

  private Input(String name, Source source, Settings settings, Consumer<Problem> warnings) {
    this.name = name;
    this.source = source;
    this.settings = settings;
    this.log = new ProblemLog(name, warnings);
    this.head = Decoding.of(source.start(), settings).decode(source.start());
  }

  /**
   * A file. A pipe or device is read as a stream.
   *
   * @throws InputException if it cannot be read
   */
  public static Input of(Path file, Settings settings, Consumer<Problem> warnings)
      throws IOException {
    String name = file.toString();
    ProblemLog log = new ProblemLog(name, warnings);
    if (Files.isDirectory(file)) {
      throw log.fatal(Problem.WHOLE_FILE, "this is a folder, not a file");
    }
    try {
      if (!Files.isRegularFile(file)) {
        return of(name, Files.newInputStream(file), settings, warnings);
      }
      try (InputStream in = Files.newInputStream(file)) {
        Opener opener = () -> Files.newInputStream(file);
        Source source =
            new Source(in.readNBytes(HEAD_BYTES), Files.size(file), opener, Optional.of(file));
        return new Input(name, source, settings, warnings);
      }
    } catch (NoSuchFileException e) {
      throw log.fatal(Problem.WHOLE_FILE, "no such file", e);
    } catch (AccessDeniedException e) {
      throw log.fatal(Problem.WHOLE_FILE, "no permission to read it", e);
    }
  }

  /** A file, or a folder for the formats that spread a network over several files. */
  public static Input ofFileOrFolder(Path path, Settings settings, Consumer<Problem> warnings)
      throws IOException {
    if (!Files.isDirectory(path)) {
      return of(path, settings, warnings);
    }
    Opener refusal = () -> of(path, settings, warnings).open();
    Source source = new Source(new byte[0], 0, refusal, Optional.of(path));
    return new Input(path.toString(), source, settings, warnings);
  }

  /** A stream, such as standard input. Waits for its first line, and for no more. */
  public static Input of(
      String name, InputStream stream, Settings settings, Consumer<Problem> warnings)
      throws IOException {
    byte[] start = firstLines(stream);
    Opener opener = () -> new SequenceInputStream(new ByteArrayInputStream(start), stream);
    return new Input(name, new Source(start, -1, opener), settings, warnings);
  }

  /** A file's content held in memory, which must not change while it is read. */
  public static Input of(
      String name, byte[] content, Settings settings, Consumer<Problem> warnings) {
    byte[] start = Arrays.copyOf(content, Math.min(content.length, HEAD_BYTES));
    Source source = new Source(start, content.length, () -> new ByteArrayInputStream(content));
    return new Input(name, source, settings, warnings);
  }

  private static byte[] firstLines(InputStream stream) throws IOException {
    byte[] start = new byte[HEAD_BYTES];
    int length = 0;
    boolean lineEnded = false;
    while (length < start.length && !lineEnded) {
      int count = stream.read(start, length, start.length - length);
      if (count < 0) {
        break;
      }
      for (int i = length; i < length + count; i++) {
        lineEnded |= start[i] == '\n' || start[i] == '\r';
      }
      length += count;
    }
    return Arrays.copyOf(start, length);
  }

  /** The most bytes of a file that is read whole: a twelfth of the Java heap, at most 512 MB. */
  public static long sizeLimit() {
    return Math.min(MAX_BYTES, Runtime.getRuntime().maxMemory() / EXPANSION);
  }

  /** The name by which messages call it. */
  public String name() {
    return name;
  }

  /** Its name without folders and extension, which serves a network that has no title. */
  public String baseName() {
    String file = name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
    int dot = file.lastIndexOf('.');
    return dot > 0 ? file.substring(0, dot) : file;
  }

  /** Where it is, unless it is a stream or is held in memory. */
  public Optional<Path> path() {
    return source.path();
  }

  /** Whether it is a folder, which has a {@link #path} but no content of its own. */
  public boolean isFolder() {
    return path().filter(Files::isDirectory).isPresent();
  }

  public Settings settings() {
    return settings;
  }

  public ProblemLog log() {
    return log;
  }

  /** Whether it can be read only once, and may make its reader wait. */
  public boolean isStream() {
    return source.size() < 0;
  }

  /** Its start as text: 64 KB of a file, at least the first line of a stream. */
  public String head() {
    return head;
  }

  /** Opens its bytes from the start, with no limit of size. */
  public InputStream open() throws IOException {
    bytesRead = 0;
    return new FilterInputStream(source.opener().open()) {
      /** Its own count, because a reader may look ahead through a second stream. */
      private long position;

      @Override
      public int read(byte[] buffer, int start, int length) throws IOException {
        int count = super.read(buffer, start, length);
        position += Math.max(count, 0);
        bytesRead = position;
        return count;
      }
    };
  }

  /** Roughly the share of it that has been read since it was last opened; NaN for a stream. */
  public double progress() {
    return isStream() ? Double.NaN : (double) bytesRead / source.size();
  }

  /** Opens its text from the start, with no limit of size and no byte-order mark. */
  public Reader openText() throws IOException {
    return decoding().reader(open());
  }

  /** No file says which code page it is in, so the user is told once what was assumed. */
  private Decoding decoding() {
    Decoding decoding = Decoding.of(source.start(), settings);
    int line = opened ? 0 : decoding.firstGuessedLine(source.start());
    opened = true;
    if (line > 0) {
      log.warn(line, "not UTF-8, so read as windows-1252; --encoding names another code page");
    }
    return decoding;
  }

  /**
   * All its bytes.
   *
   * @throws InputException if there are more than {@link #sizeLimit}
   */
  public byte[] bytes() throws IOException {
    requireSmall();
    try (InputStream in = open()) {
      byte[] content = in.readNBytes((int) sizeLimit() + 1);
      requireSmall(content.length);
      return content;
    }
  }

  /** Refuses a file that is larger than {@link #sizeLimit}, without reading it. */
  public void requireSmall() throws InputException {
    requireSmall(source.size());
  }

  private void requireSmall(long size) throws InputException {
    if (size > sizeLimit()) {
      String limit = (sizeLimit() >> 20) + " MB (a twelfth of the Java heap, and at most 512 MB)";
      throw log.fatal(Problem.WHOLE_FILE, "too large: the limit is " + limit);
    }
  }

  /**
   * All its text, with every line end turned into {@code \n}.
   *
   * @throws InputException if it is empty, or larger than {@link #sizeLimit}
   */
  public String text() throws IOException {
    String text = decoding().decode(bytes());
    if (text.isBlank()) {
      throw log.fatal(1, "the file is empty");
    }
    return text.indexOf('\r') < 0 ? text : text.replace("\r\n", "\n").replace('\r', '\n');
  }
}
