package org.truebus.workbench.internal.file;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.truebus.engine.TrueBus;
import org.truebus.io.AtomicFile;
import org.truebus.model.Network;
import org.truebus.workbench.internal.session.Origin;

/**
 * The folder in which one workbench keeps copies of unsaved networks. The workbench holds a lock on
 * it, which the operating system releases however the process ends; that tells another workbench
 * which folders are orphans.
 */
final class RecoveryStore {
  private static final String LOCK = "lock";
  private static final String ORIGIN = ".properties";

  private final Path root;
  private final Path folder;
  private final FileChannel lock;

  /** A network that was not saved, and where it came from. */
  record Copy(String name, Path file, Origin origin) {}

  RecoveryStore(Path root) throws IOException {
    this.root = root;
    folder = Files.createTempDirectory(Files.createDirectories(root), "session-");
    lock =
        FileChannel.open(folder.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    lock.lock();
  }

  void write(String name, Network network, Origin origin) throws IOException {
    Properties facts = new Properties();
    facts.setProperty("title", origin.title());
    origin.file().ifPresent(file -> facts.setProperty("file", file.toString()));
    origin.modified().ifPresent(time -> facts.setProperty("modified", time.toInstant().toString()));
    AtomicFile.write(folder.resolve(name + ORIGIN), out -> facts.store(out, null));
    new TrueBus().write(network, folder.resolve(name + Origin.EXTENSION), Saving.NATIVE.id());
  }

  void delete(String name) throws IOException {
    Files.deleteIfExists(folder.resolve(name + Origin.EXTENSION));
    Files.deleteIfExists(folder.resolve(name + ORIGIN));
  }

  /** Moves the copies of workbenches that no longer run into this store. */
  List<Copy> adoptOrphans() throws IOException {
    List<Copy> copies = new ArrayList<>();
    for (Path other : list(root)) {
      if (!other.equals(folder) && Files.exists(other.resolve(LOCK)) && adopt(other, copies)) {
        remove(other);
      }
    }
    return copies;
  }

  private boolean adopt(Path other, List<Copy> copies) throws IOException {
    try (FileChannel channel = FileChannel.open(other.resolve(LOCK), StandardOpenOption.WRITE)) {
      if (channel.tryLock() == null) {
        return false;
      }
      for (Path file : list(other)) {
        String fileName = file.getFileName().toString();
        if (fileName.endsWith(Origin.EXTENSION)) {
          String name = fileName.substring(0, fileName.length() - Origin.EXTENSION.length());
          Path facts = other.resolve(name + ORIGIN);
          if (Files.exists(facts)) {
            Files.move(facts, folder.resolve(name + ORIGIN));
          }
          copies.add(new Copy(name, Files.move(file, folder.resolve(fileName)), origin(name)));
        }
      }
      return true;
    }
  }

  private Origin origin(String name) {
    Properties facts = new Properties();
    try (InputStream in = Files.newInputStream(folder.resolve(name + ORIGIN))) {
      facts.load(in);
      return new Origin(
          facts.getProperty("title", "Recovered"),
          Optional.ofNullable(facts.getProperty("file")).map(Path::of),
          true,
          Optional.ofNullable(facts.getProperty("modified"))
              .map(Instant::parse)
              .map(FileTime::from));
    } catch (IOException | IllegalArgumentException | DateTimeException e) {
      return new Origin("Recovered", Optional.empty(), true, Optional.empty());
    }
  }

  /** Keeps a copy where no workbench will offer or delete it. */
  Path setAside(Copy copy) throws IOException {
    return Files.move(copy.file(), root.resolve(copy.file().getFileName()));
  }

  void close() throws IOException {
    lock.close();
    remove(folder);
  }

  private static void remove(Path folder) throws IOException {
    for (Path file : list(folder)) {
      Files.deleteIfExists(file);
    }
    Files.deleteIfExists(folder);
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }
}
