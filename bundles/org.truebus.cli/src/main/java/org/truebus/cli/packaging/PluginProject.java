package org.truebus.cli.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.lang.model.SourceVersion;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.Plugins;

/** A new plug-in's Maven project, written from the templates beside this class. */
public final class PluginProject {
  private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9]*([-_ ][A-Za-z0-9]+)*");
  private static final int LONGEST_NAME = 40;
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{(\\w+)}}");
  private final PluginKind kind;
  private final Map<String, String> values = new HashMap<>();

  /**
   * Names a project.
   *
   * @param javaPackage also the bundle's name; if empty, it is made from the name
   */
  public PluginProject(String kindWord, String name, String javaPackage) {
    kind = PluginKind.of(kindWord);
    if (name.length() > LONGEST_NAME || !NAME.matcher(name).matches()) {
      throw new RefusalException(
          "a name is up to "
              + LONGEST_NAME
              + " letters, digits and hyphens, and begins with a letter; not '"
              + name
              + "'");
    }
    String id = name.replaceAll("[_ ]", "-");
    String type =
        Pattern.compile("(?:^|-)(.)")
            .matcher(id)
            .replaceAll(m -> m.group(1).toUpperCase(Locale.ROOT));
    String last = type.toLowerCase(Locale.ROOT);
    String made = "org.example." + (SourceVersion.isName(last) ? last : last + "plugin");
    String chosen = javaPackage.isEmpty() ? made : javaPackage;
    if (!SourceVersion.isName(chosen) || !chosen.matches("[\\w.]+")) {
      throw new RefusalException("'" + chosen + "' is not the name of a Java package");
    }
    String className = type.matches(".+" + kind.suffix) ? type : type + kind.suffix;
    values.putAll(kind.values(id));
    values.putAll(Map.of("id", id, "extension", last, "package", chosen, "class", className));
  }

  public String id() {
    return values.get("id");
  }

  /** Writes the project into a folder that does not exist yet. */
  public void write(Path folder, Installation installation, Plugins plugins) throws IOException {
    if (!Installation.bundlesWith(id(), plugins).isEmpty()) {
      throw new RefusalException("an installed plug-in is already called '" + id() + "'");
    }
    describe(installation);
    String notes = kind.suffix + "Notes.md";
    values.put("notes", has(notes) ? fill(notes) : "");
    String test = kind.suffix + "Test.java";
    String source = values.get("package").replace('.', '/') + "/" + values.get("class");
    Map<String, String> files =
        Map.of(
            "pom.xml",
            "pom.xml",
            "README.md",
            "README.md",
            "src/main/resources/plugin.xml",
            "plugin.xml",
            "src/main/resources/META-INF/MANIFEST.MF",
            "MANIFEST.MF",
            "src/main/java/" + source + ".java",
            kind.suffix + ".java",
            "src/test/java/" + source + "Test.java",
            has(test) ? test : "Test.java");
    try (Scratch scratch = Scratch.beside(folder)) {
      Path project = scratch.folder().resolve("project");
      for (Map.Entry<String, String> file : files.entrySet()) {
        Path target = project.resolve(file.getKey());
        Files.createDirectories(target.getParent());
        Files.writeString(target, fill(file.getValue()));
      }
      Files.move(project, folder);
    }
  }

  /** The POM names jars of the installation's {@code sdk} folder, whose names have no version. */
  private void describe(Installation installation) throws IOException {
    if (!Files.isDirectory(installation.sdk())) {
      throw new RefusalException("this distribution lacks the feature 'sdk'");
    }
    values.put("home", installation.home().toString().replace("&", "&amp;").replace("<", "&lt;"));
    StringBuilder dependencies = new StringBuilder();
    for (String library : kind.libraries()) {
      if (!Files.exists(installation.sdk().resolve(library + ".jar"))) {
        throw new RefusalException("this distribution lacks " + library);
      }
      values.put("library", library);
      dependencies.append(fill("dependency.xml"));
    }
    values.put("dependencies", dependencies.toString());
  }

  private static boolean has(String template) {
    return PluginProject.class.getResource(template + ".template") != null;
  }

  private String fill(String template) throws IOException {
    try (InputStream in = PluginProject.class.getResourceAsStream(template + ".template")) {
      String text = new String(Objects.requireNonNull(in, template).readAllBytes(), UTF_8);
      return PLACEHOLDER
          .matcher(text)
          .replaceAll(match -> Matcher.quoteReplacement(values.get(match.group(1))));
    }
  }
}
