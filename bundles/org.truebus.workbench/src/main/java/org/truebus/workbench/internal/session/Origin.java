package org.truebus.workbench.internal.session;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Locale;
import java.util.Optional;

/**
 * Where a network came from.
 *
 * @param title what its tab says
 * @param file the file that was opened, in any format
 * @param recovered whether it was rescued after a crash, and has not been saved since
 * @param modified when the file was last changed, as far as we know
 */
public record Origin(
    String title, Optional<Path> file, boolean recovered, Optional<FileTime> modified) {
  public static final String EXTENSION = ".truebus";

  public static Origin unsaved(String title) {
    return new Origin(title, Optional.empty(), false, Optional.empty());
  }

  public static Origin of(Path file) {
    return new Origin(file.getFileName().toString(), Optional.of(file), false, modified(file));
  }

  /** The file that Save overwrites. An imported file is never one. */
  public Optional<Path> nativeFile() {
    return file.filter(path -> path.toString().toLowerCase(Locale.ROOT).endsWith(EXTENSION));
  }

  /** The title without its ending, as the start of a new file's name. */
  public String stem() {
    return title.replaceFirst("\\.\\w+$", "");
  }

  public boolean changedOnDisk() {
    return file.flatMap(Origin::modified)
        .filter(now -> !modified.equals(Optional.of(now)))
        .isPresent();
  }

  private static Optional<FileTime> modified(Path file) {
    try {
      return Optional.of(Files.getLastModifiedTime(file));
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
