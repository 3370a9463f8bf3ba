package org.truebus.cli.packaging;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.truebus.core.plugin.RefusalException;

/** A jar from outside, known to be a bundle. */
record PluginJar(Path file, String bundle) {

  /** Reads a jar's manifest, or says why the file is no plug-in. */
  static PluginJar of(Path file) throws IOException {
    if (!Files.exists(file)) {
      throw new NoSuchFileException(file.toString());
    }
    return bundleIn(file)
        .map(bundle -> new PluginJar(file, bundle))
        .orElseThrow(
            () ->
                new RefusalException(
                    file
                        + ": not a plug-in, which is a jar whose manifest has a Bundle-SymbolicName"));
  }

  /** The symbolic name of the bundle in a file, if there is one. */
  static Optional<String> bundleIn(Path file) {
    return header(file, "Bundle-SymbolicName")
        .map(PluginJar::nameIn)
        .filter(name -> name.matches("[\\w-]+(\\.[\\w-]+)*"));
  }

  /** The bundles without which the one in a file cannot work. */
  static List<String> requiredBy(Path file) {
    // Commas also stand within quotes, in ranges of versions.
    return Stream.of(header(file, "Require-Bundle").orElse("").split(",(?=\\s*[A-Za-z])"))
        .filter(clause -> !clause.isBlank() && !clause.matches(".*resolution:=\"?optional.*"))
        .map(PluginJar::nameIn)
        .toList();
  }

  private static String nameIn(String clause) {
    return clause.split(";", -1)[0].strip();
  }

  private static Optional<String> header(Path file, String name) {
    try (JarFile jar = new JarFile(file.toFile(), false)) {
      return Optional.ofNullable(jar.getManifest())
          .map(Manifest::getMainAttributes)
          .map(attributes -> attributes.getValue(name));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** The name under which it is installed, so that a new version replaces the old. */
  String installedName() {
    return bundle + ".jar";
  }
}
