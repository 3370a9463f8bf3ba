package org.truebus.workbench.internal.study;

import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.truebus.study.Request;

/** The tables that a study has just written into a folder, among them a meter file. */
record WrittenSeries(Set<Path> files) {
  /** When each table in some folders was last written. */
  static Map<Path, Long> tablesIn(List<Path> folders) {
    return folders.stream()
        .flatMap(
            folder ->
                Stream.ofNullable(
                    folder.toFile().listFiles((parent, name) -> name.endsWith(".csv"))))
        .flatMap(Stream::of)
        .distinct()
        .collect(Collectors.toMap(File::toPath, File::lastModified));
  }

  /** Tables that an earlier run has left in the folders are no part of it. */
  static Optional<WrittenSeries> since(Map<Path, Long> before, List<Path> folders) {
    Map<Path, Long> now = new HashMap<>(tablesIn(folders));
    now.entrySet().removeAll(before.entrySet());
    return Optional.of(new WrittenSeries(now.keySet()))
        .filter(series -> series.file(Request.METERS).isPresent());
  }

  /** The table for a study's file, which is named after the file's key. */
  Optional<Path> file(String key) {
    String name = (key.equals(Request.METERS) ? "meters" : key) + ".csv";
    return files.stream().filter(file -> file.getFileName().toString().equals(name)).findFirst();
  }
}
