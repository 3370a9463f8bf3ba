package org.truebus.cli.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.text.Xml;

/** A jar that is known to be a bundle. */
record PluginJar(Path file, String bundle) {
  private static final String REGISTRATION = "plugin.xml";
  private static final int LONGEST_REGISTRATION = 4_000_000;

  /** Commas also stand within quotes, as in ranges of versions. */
  private static final Pattern CLAUSE = Pattern.compile("(?:[^,\"]++|\"[^\"]*+\")++");

  private static final Pattern OPTIONAL = Pattern.compile("resolution\\s*:=\\s*\"?optional");

  /** Reads a jar's manifest, or says why the file is no plug-in. */
  static PluginJar of(Path file) throws IOException {
    if (!Files.exists(file)) {
      throw new NoSuchFileException(file.toString());
    }
    return bundleIn(file)
        .map(bundle -> new PluginJar(file, bundle))
        .orElseThrow(() -> new RefusalException(file + ": " + whyNoBundle(file)));
  }

  private static String whyNoBundle(Path file) {
    String cause = "not a plug-in, which is a jar whose manifest has a Bundle-SymbolicName";
    try (ZipFile jar = new ZipFile(file.toFile())) {
      return jar.getEntry(REGISTRATION) != null
          ? cause + ". 'truebus new-plugin' writes a project with such a manifest"
          : cause
              + ". If it is a library, embed it in the plug-in that needs it: copy it to that"
              + " project's src/main/resources/lib, and add 'Bundle-ClassPath: ., lib/"
              + file.getFileName()
              + "' to its MANIFEST.MF. See 'Use a library' in docs/plugins.md";
    } catch (IOException e) {
      return cause;
    }
  }

  /** The symbolic name of the bundle in a file, if there is one. */
  static Optional<String> bundleIn(Path file) {
    return header(file, "Bundle-SymbolicName")
        .map(PluginJar::nameIn)
        .filter(name -> name.matches("[\\w-]+(\\.[\\w-]+)*"));
  }

  /** The bundles or packages that a header of its manifest lists, less the optional ones. */
  List<String> listed(String header) {
    return CLAUSE
        .matcher(header(header).orElse(""))
        .results()
        .map(MatchResult::group)
        .filter(clause -> !clause.isBlank() && !OPTIONAL.matcher(clause).find())
        .map(PluginJar::nameIn)
        .toList();
  }

  private static String nameIn(String clause) {
    return clause.split(";", -1)[0].strip();
  }

  Optional<String> header(String name) {
    return header(file, name);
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

  /**
   * Why it added no plug-in to an installation, although it is meant to; empty for a library, or a
   * bundle that extends only the workbench. Equinox passes over these faults in silence.
   */
  Optional<String> whyNoPlugin() throws IOException {
    try (ZipFile jar = new ZipFile(file.toFile())) {
      for (ZipEntry entry : jar.stream().toList()) {
        String name = entry.getName();
        if (name.matches("(?i)(.*/)?plugins?\\.xml")) {
          byte[] bytes = jar.getInputStream(entry).readNBytes(LONGEST_REGISTRATION);
          String xml = new String(bytes, UTF_8).replace("\uFEFF", "");
          boolean forEngine = xml.contains("\"org.truebus.engine.");
          if (name.equals(REGISTRATION)) {
            String empty = "its plugin.xml registers nothing; see docs/plugins.md";
            return syntaxError(xml).or(() -> Optional.of(empty).filter(it -> forEngine));
          } else if (forEngine && jar.getEntry(REGISTRATION) == null) {
            return Optional.of("its " + name + " must be plugin.xml, at the top of the jar");
          }
        }
      }
    }
    return Optional.empty();
  }

  private static Optional<String> syntaxError(String xml) {
    try {
      XMLStreamReader reader = Xml.reader(new StringReader(xml));
      while (reader.hasNext()) {
        reader.next();
      }
      return Optional.empty();
    } catch (XMLStreamException e) {
      return Optional.of(REGISTRATION + ":" + Xml.line(e) + ": " + Xml.cause(e));
    }
  }

  /** The name under which it is installed, so that a new version replaces the old. */
  String installedName() {
    return bundle + ".jar";
  }
}
