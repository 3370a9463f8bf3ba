package org.truebus.cli.packaging;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;

/**
 * An unpacked distribution.
 *
 * @param dropins the folder of the plug-ins that a user added
 */
public record Installation(Path home, Path dropins) {

  /** The one from which this process was started. */
  public static Installation running() {
    String home = System.getProperty("truebus.home");
    if (home == null) {
      throw new RefusalException("this command needs a distribution, started by its script");
    }
    return new Installation(Path.of(home), Path.of(System.getProperty("truebus.dropins")));
  }

  /** The jars of the distribution's own bundles. */
  List<Path> shipped() throws IOException {
    return list(home.resolve("plugins"));
  }

  /** The jars that plug-ins are built against, under names that no release changes. */
  Path sdk() {
    return home.resolve("sdk");
  }

  /** The jars that a user added. */
  List<Path> added() throws IOException {
    return list(dropins).stream().filter(file -> file.toString().endsWith(".jar")).toList();
  }

  /** The symbolic name in the name of a shipped bundle or feature, {@code NAME_VERSION.jar}. */
  static String symbolicName(Path file) {
    return file.getFileName().toString().replaceFirst("_\\d+\\.\\d+.*$", "");
  }

  /** The bundles that hold a plug-in of any kind with this id. */
  static List<String> bundlesWith(String id, Plugins plugins) {
    return plugins.all().stream()
        .filter(plugin -> plugin.id().equals(id))
        .map(Plugin::bundle)
        .toList();
  }

  static List<Path> list(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }
}
