package org.truebus.format.cgmes.internal.rdf;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.Problem;

/** The XML files of folders and archives. They can be read until this is closed. */
public final class Parts implements Closeable {
  private static final int SIZE_LIMITS = 6;
  private static final int MAX_FILES = 2000;
  private static final int MAX_NESTING = 3;

  private final List<Part> found = new ArrayList<>();
  private final List<ZipFile> archives = new ArrayList<>();
  private final long limit = SIZE_LIMITS * Input.sizeLimit();
  private long size;
  private int files;

  public List<Part> list() {
    return found;
  }

  /** Adds a folder, an archive or one XML file. */
  public void add(Input input) throws IOException {
    Optional<Path> path = input.path();
    if (input.isFolder()) {
      addFolder(path.orElseThrow());
    } else if (isZip(input) && path.isPresent()) {
      addZip(input.name(), path.get(), ZipFile.OPEN_READ, 1);
    } else if (isZip(input)) {
      byte[] content = input.bytes();
      addCopy(input.name(), () -> new ByteArrayInputStream(content), 1);
    } else if (path.isPresent()) {
      addFile(path.get());
    } else {
      byte[] content = input.bytes();
      found.add(new Part(input.name(), () -> new ByteArrayInputStream(content)));
    }
  }

  public static boolean isZip(Input input) {
    return input.head().startsWith("PK\u0003\u0004");
  }

  /** The XML files and archives of a folder and of the folders in it. */
  public static List<Path> filesOf(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder.resolve("."), 2)) {
      return all.filter(file -> isWanted(file.getFileName().toString()))
          .filter(Files::isRegularFile)
          .limit(MAX_FILES + 1)
          .map(file -> folder.resolve(folder.resolve(".").relativize(file)))
          .sorted()
          .toList();
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** Hidden files, such as those that macOS adds to an archive, only look like XML. */
  private static boolean isWanted(String name) {
    return !name.startsWith(".", name.lastIndexOf('/') + 1)
        && (endsWith(name, ".xml") || endsWith(name, ".rdf") || endsWith(name, ".zip"));
  }

  private static boolean endsWith(String name, String ending) {
    return name.toLowerCase(Locale.ROOT).endsWith(ending);
  }

  private void addFolder(Path folder) throws IOException {
    for (Path file : filesOf(folder)) {
      if (endsWith(file.toString(), ".zip")) {
        count(file.toString(), 0);
        addZip(file.toString(), file, ZipFile.OPEN_READ, 1);
      } else {
        addFile(file);
      }
    }
  }

  private void addFile(Path file) throws IOException {
    count(file.toString(), Files.size(file));
    found.add(new Part(file.toString(), () -> Files.newInputStream(file)));
  }

  private void addZip(String name, Path file, int mode, int depth) throws IOException {
    try {
      // A name that is not UTF-8 is only shown, so any code page will do.
      archives.add(new ZipFile(file.toFile(), mode, StandardCharsets.ISO_8859_1));
      addEntries(name, archives.get(archives.size() - 1), depth);
    } catch (ZipException | EOFException | IllegalArgumentException e) {
      InputException failure =
          refusal(name, "the archive is damaged or truncated: " + e.getMessage());
      failure.initCause(e);
      throw failure;
    }
  }

  private void addEntries(String name, ZipFile zip, int depth) throws IOException {
    List<? extends ZipEntry> entries =
        zip.stream()
            .filter(entry -> isWanted(entry.getName()))
            .limit(MAX_FILES + 1)
            .sorted(Comparator.comparing(ZipEntry::getName))
            .toList();
    for (ZipEntry entry : entries) {
      count(name, entry.getSize());
    }
    for (ZipEntry entry : entries) {
      String inner = name + "/" + entry.getName().replaceAll("\\p{Cc}", "?");
      Part.Opener opener = () -> new Unpacked(zip.getInputStream(entry), entry);
      if (!endsWith(inner, ".zip")) {
        found.add(new Part(inner, opener));
      } else if (depth < MAX_NESTING) {
        addCopy(inner, opener, depth + 1);
      } else {
        throw refusal(inner, "archives may be nested " + MAX_NESTING + " deep; unpack this one");
      }
    }
  }

  /** Only a file gives an archive's directory, whose sizes allow a refusal before unpacking. */
  private void addCopy(String name, Part.Opener opener, int depth) throws IOException {
    Path copy = Files.createTempFile("truebus", ".zip");
    try {
      try (InputStream in = opener.open();
          OutputStream out = Files.newOutputStream(copy)) {
        in.transferTo(out);
      }
      addZip(name, copy, ZipFile.OPEN_READ | ZipFile.OPEN_DELETE, depth);
    } catch (IOException e) {
      Files.deleteIfExists(copy);
      throw e;
    }
  }

  private void count(String name, long bytes) throws InputException {
    if (++files > MAX_FILES) {
      throw refusal(name, "too large: a CGMES set may have " + MAX_FILES + " files");
    }
    if (bytes < 0 || bytes > limit - size) {
      throw refusal(
          name,
          "too large: a CGMES set may unpack to "
              + (limit >> 20)
              + " MB (half the Java heap, and at most 3 GB); JAVA_OPTS=-Xmx4g raises the heap");
    }
    size += bytes;
  }

  private static InputException refusal(String name, String cause) {
    return new Fault(name, Problem.WHOLE_FILE, cause).alone();
  }

  @Override
  public void close() throws IOException {
    for (ZipFile archive : archives) {
      archive.close();
    }
  }

  /** Holds an entry to the size and checksum that the directory states. */
  private static final class Unpacked extends CheckedInputStream {
    private final ZipEntry entry;
    private long length;

    Unpacked(InputStream in, ZipEntry entry) {
      super(in, new CRC32());
      this.entry = entry;
    }

    @Override
    public int read(byte[] buffer, int start, int most) throws IOException {
      int count = super.read(buffer, start, most);
      length += Math.max(count, 0);
      if (length > entry.getSize()) {
        throw new ZipException("it unpacks to more than the archive states");
      }
      if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
        throw new ZipException("its checksum is wrong");
      }
      return count;
    }
  }
}
