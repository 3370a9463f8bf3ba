package org.truebus.acceptance.api;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.osgi.util.ManifestElement;
import org.osgi.framework.BundleException;
import org.truebus.acceptance.Shared;
import org.truebus.cli.command.Commands;
import org.truebus.core.plugin.Option;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;

/** All that outside code may rely on, as lines of text: types, extension points, ids and flags. */
final class Api {
  private static final Pattern SCHEMA_ITEM =
      Pattern.compile(
          "<(element|attribute) name=\"(\\w+)\"(?: type=\"\\w+\")?( use=\"required\")?");

  private final SortedSet<String> lines = new TreeSet<>();

  private Api() {}

  static SortedSet<String> describe() throws IOException, BundleException {
    Api api = new Api();
    for (Path bundle : list(Shared.project("bundles"))) {
      if (Files.exists(bundle.resolve("META-INF/MANIFEST.MF"))) {
        api.addPackages(bundle);
        list(bundle.resolve("schema")).forEach(api::addSchema);
      }
    }
    api.addPlugins();
    Commands.usages().forEach(usage -> api.lines.add("command " + usage));
    return api.lines;
  }

  private void addPackages(Path bundle) throws IOException, BundleException {
    String header;
    try (InputStream in = Files.newInputStream(bundle.resolve("META-INF/MANIFEST.MF"))) {
      header = new Manifest(in).getMainAttributes().getValue("Export-Package");
    }
    if (header == null) {
      return;
    }
    for (ManifestElement export : ManifestElement.parseHeader("Export-Package", header)) {
      if (export.getDirective("x-internal") == null && export.getDirective("x-friends") == null) {
        lines.add("bundle " + bundle.getFileName() + " exports " + export.getValue());
        addTypes(bundle, export.getValue());
      }
    }
  }

  private void addTypes(Path bundle, String name) throws IOException {
    Path sources = bundle.resolve("src/main/java").resolve(name.replace('.', '/'));
    for (var type : new ClassFileImporter().importPackages(name)) {
      if (type.getPackageName().equals(name) && Signatures.isVisible(type.reflect())) {
        Path source = sources.resolve(type.getName().replaceAll(".*\\.|\\$.*", "") + ".java");
        // Generated interfaces are implemented by generated classes alone.
        boolean open = Files.exists(source) && !Files.readString(source).contains("@noimplement");
        lines.addAll(Signatures.of(type.reflect(), open));
      }
    }
  }

  private void addSchema(Path schema) {
    String point = "extension-point " + schema.getFileName().toString().replace(".exsd", "");
    try {
      for (var item : SCHEMA_ITEM.matcher(Files.readString(schema)).results().toList()) {
        String line = point + " # " + item.group(1) + " " + item.group(2);
        lines.add(line);
        if (item.group(3) != null) {
          lines.add(line + Signatures.DUTY);
        }
      }
      lines.add(point);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void addPlugins() {
    Plugins plugins = Plugins.installed();
    plugins.estimators().forEach(it -> addPlugin("estimator", it, it.create().options()));
    plugins.badDataSchemes().forEach(it -> addPlugin("scheme", it, it.create().options()));
    plugins.diagnostics().forEach(it -> addPlugin("diagnostic", it, List.of()));
    plugins.formats().forEach(it -> addPlugin("format", it, it.create().options()));
  }

  private void addPlugin(String kind, Plugin<?> plugin, List<Option<?>> options) {
    lines.add(kind + " " + plugin.id());
    options.forEach(option -> lines.add(kind + " " + plugin.id() + " # " + option.key()));
  }

  private static List<Path> list(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }
}
