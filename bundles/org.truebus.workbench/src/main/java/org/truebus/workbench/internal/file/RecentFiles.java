package org.truebus.workbench.internal.file;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.core.runtime.ILog;
import org.eclipse.core.runtime.Platform;
import org.truebus.io.AtomicFile;

/** The files that were last opened or saved, latest first. */
public final class RecentFiles {
  private static final int MOST = 8;

  private RecentFiles() {}

  /** Those that still exist. */
  public static List<Path> list() {
    try {
      return Files.readAllLines(store()).stream().map(Path::of).filter(Files::exists).toList();
    } catch (IOException | InvalidPathException e) {
      return List.of();
    }
  }

  static void add(Path file) {
    String lines =
        Stream.concat(Stream.of(file), list().stream())
            .distinct()
            .limit(MOST)
            .map(Path::toString)
            .collect(Collectors.joining("\n"));
    try {
      AtomicFile.write(store(), out -> out.write(lines.getBytes(StandardCharsets.UTF_8)));
    } catch (IOException e) {
      ILog.of(RecentFiles.class).warn("The list of recent files was not saved", e);
    }
  }

  /** The folder in which the workbench keeps what it remembers. */
  static Path stateFolder() {
    return Platform.getStateLocation(Platform.getProduct().getDefiningBundle()).toPath();
  }

  private static Path store() {
    return stateFolder().resolve("recent.txt");
  }
}
