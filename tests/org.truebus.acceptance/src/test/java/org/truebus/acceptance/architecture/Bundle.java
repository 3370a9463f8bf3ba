package org.truebus.acceptance.architecture;

import static java.util.stream.Collectors.toSet;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.truebus.acceptance.Shared;

/**
 * A bundle of the product, as its folder declares it.
 *
 * @param isPlugin whether it extends one of the engine's points, or is a library for such bundles
 * @param exports the clauses of its Export-Package header
 */
record Bundle(String name, boolean isPlugin, Set<String> packages, List<String> exports) {
  private static final Pattern IMPORT =
      Pattern.compile("(?m)^import (?:static )?([a-z0-9.]+)\\.[A-Z]");
  private static final String COMMA_OUTSIDE_QUOTES = ",(?=([^\"]*\"[^\"]*\")*[^\"]*$)";

  static List<Bundle> all() throws IOException {
    List<Bundle> bundles = new ArrayList<>();
    try (Stream<Path> folders = Files.list(Shared.project("bundles"))) {
      for (Path folder : folders.filter(it -> Files.exists(it.resolve("META-INF"))).toList()) {
        bundles.add(in(folder));
      }
    }
    return bundles;
  }

  private static Bundle in(Path folder) throws IOException {
    String name = folder.getFileName().toString();
    Path extensions = folder.resolve("plugin.xml");
    String declared = Files.exists(extensions) ? Files.readString(extensions) : "";
    // The history is a part of the service, although it also offers a format.
    boolean isPlugin =
        name.endsWith(".support")
            || declared.contains("point=\"org.truebus.engine.")
                && !name.equals("org.truebus.history");
    Path sources = folder.resolve("src/main/java");
    try (InputStream manifest = Files.newInputStream(folder.resolve("META-INF/MANIFEST.MF"));
        Stream<Path> files = Files.walk(sources)) {
      String exports = new Manifest(manifest).getMainAttributes().getValue("Export-Package");
      return new Bundle(
          name,
          isPlugin,
          files
              .filter(Files::isRegularFile)
              .map(file -> sources.relativize(file.getParent()).toString())
              .map(path -> path.replace(File.separatorChar, '.'))
              .collect(toSet()),
          List.of(Objects.requireNonNullElse(exports, "").split(COMMA_OUTSIDE_QUOTES)));
    }
  }

  /** The other packages of this bundle that the sources of one of them import. */
  Set<String> importedBy(String ownPackage) throws IOException {
    Path folder =
        Shared.project("bundles/" + name + "/src/main/java/" + ownPackage.replace('.', '/'));
    Set<String> imported = new HashSet<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(it -> it.toString().endsWith(".java")).toList()) {
        IMPORT.matcher(Files.readString(file)).results().forEach(it -> imported.add(it.group(1)));
      }
    }
    imported.retainAll(packages);
    imported.remove(ownPackage);
    return imported;
  }

  /** The packages that it exports to everyone. */
  Set<String> api() {
    return exports.stream()
        .filter(clause -> !clause.contains("x-friends") && !clause.contains("x-internal"))
        .map(clause -> clause.split(";")[0].strip())
        .collect(toSet());
  }

  Set<String> friends() {
    return exports.stream()
        .filter(clause -> clause.contains("x-friends"))
        .map(clause -> clause.replaceFirst(".*x-friends:=\"([^\"]*)\".*", "$1"))
        .flatMap(names -> Stream.of(names.split(",")).map(String::strip))
        .collect(toSet());
  }
}
