package org.truebus.cli.packaging;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.truebus.core.plugin.RefusalException;

/**
 * The extension points, with what tells their projects apart. A kind's code is the template {@code
 * SUFFIX.java}. It may also have a test of its own, {@code SUFFIXTest.java}, and an end for the
 * README, {@code SUFFIXNotes.md}.
 */
enum PluginKind {
  ESTIMATOR(
      "estimator",
      "Estimator",
      "estimators",
      "estimator",
      Layer.CORE,
      "estimate NETWORK METERS --estimator ID"),
  SCHEME(
      "bad-data",
      "Scheme",
      "badDataSchemes",
      "scheme",
      Layer.CORE,
      "estimate NETWORK METERS --bad-data ID"),
  DIAGNOSTIC(
      "diagnostic",
      "Diagnostic",
      "diagnostics",
      "diagnostic",
      Layer.CORE,
      "estimate NETWORK METERS"),
  FORMAT("format", "Format", "formats", "format", Layer.IO, "estimate NETWORK METERS --format ID"),
  SOURCE(
      "source",
      "Source",
      "sources",
      "source",
      Layer.IO,
      "estimate NETWORK METERS --source plant=ID://127.0.0.1:7000 --interval 1 --scans 5"),
  STUDY("study", "Study", "studies", "study", Layer.STUDY, "ID NETWORK --report report.html");

  final String suffix;
  private final String word;
  private final String point;
  private final String element;
  private final Layer layer;
  private final String usage;

  /** The bundle that a plug-in requires, and the jars that this adds to those of lower layers. */
  private enum Layer {
    CORE("org.truebus.core", "org.truebus.sparse", "org.apache.commons.math3"),
    IO(
        "org.truebus.io",
        "org.truebus.model",
        "org.eclipse.emf.common",
        "org.eclipse.emf.ecore",
        "com.fasterxml.jackson.core.jackson-core"),
    STUDY("org.truebus.study", "org.truebus.report", "org.truebus.engine");

    private final List<String> jars;

    Layer(String... jars) {
      this.jars = List.of(jars);
    }
  }

  PluginKind(String word, String suffix, String point, String element, Layer layer, String usage) {
    this.word = word;
    this.suffix = suffix;
    this.point = point;
    this.element = element;
    this.layer = layer;
    this.usage = usage;
  }

  static PluginKind of(String word) {
    for (PluginKind kind : values()) {
      if (kind.word.equals(word)) {
        return kind;
      }
    }
    String known = String.join(", ", Stream.of(values()).map(kind -> kind.word).toList());
    throw new RefusalException(
        "the kind of plug-in must be one of " + known + "; not '" + word + "'");
  }

  /** What the templates say of a plug-in of this kind. */
  Map<String, String> values(String id) {
    return Map.of(
        "point",
        point,
        "element",
        element,
        "contract",
        suffix + "Contract",
        "required",
        layer.jars.get(0),
        "usage",
        usage.replace("ID", id));
  }

  /**
   * The jars of the {@code sdk} folder that its project names. The manifest of {@code runtime}
   * brings all the others, but an IDE does not follow that.
   */
  List<String> libraries() {
    List<String> libraries = new ArrayList<>();
    Stream.of(Layer.values()).limit(layer.ordinal() + 1L).forEach(it -> libraries.addAll(it.jars));
    libraries.addAll(List.of("org.truebus.testkit", "runtime"));
    return libraries;
  }
}
