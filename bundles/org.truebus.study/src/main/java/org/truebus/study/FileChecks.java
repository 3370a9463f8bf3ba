package org.truebus.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.truebus.core.plugin.RefusalException;
import org.truebus.study.Study.FileOption;

/** Refuses a file's name before a study starts, and not at the end of a long run. */
final class FileChecks {
  private FileChecks() {}

  static void require(List<FileOption> declared, Map<String, Path> given) throws IOException {
    for (FileOption option : declared) {
      Path file = given.get(option.key());
      if (file == null) {
        if (option.required()) {
          throw new RefusalException(
              "name a file for '" + option.key() + "': " + option.description());
        }
      } else if (option.kind() == FileOption.Kind.OUTPUT) {
        requireWritable(file);
        requireUnshared(option.key(), given);
      }
    }
  }

  private static void requireWritable(Path file) {
    if (Files.isDirectory(file)) {
      throw new RefusalException(file + ": this is a folder, where a file is to be written");
    }
    Path folder = file.toAbsolutePath().getParent();
    if (!Files.isDirectory(folder)) {
      throw new RefusalException(file + ": cannot be written: its folder does not exist");
    }
    if (!Files.isWritable(folder)) {
      throw new RefusalException(file + ": cannot be written: no permission");
    }
  }

  private static void requireUnshared(String key, Map<String, Path> given) throws IOException {
    Path output = given.get(key);
    for (Map.Entry<String, Path> other : given.entrySet()) {
      if (!other.getKey().equals(key) && isSame(output, other.getValue())) {
        throw new RefusalException(
            output + ": this is an input or another result; choose another name for '" + key + "'");
      }
    }
  }

  private static boolean isSame(Path one, Path other) throws IOException {
    return Files.exists(one) && Files.exists(other)
        ? Files.isSameFile(one, other)
        : one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
  }
}
