package org.truebus.format.cgmes.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.format.cgmes.internal.rdf.Document;
import org.truebus.format.cgmes.internal.rdf.Model;
import org.truebus.format.cgmes.internal.rdf.Parts;
import org.truebus.format.cgmes.internal.read.Conversion;
import org.truebus.format.cgmes.internal.write.SolvedSet;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.NetworkReader;
import org.truebus.io.NetworkWriter;
import org.truebus.io.Problem;
import org.truebus.io.SolvedNetwork;
import org.truebus.model.Element;
import org.truebus.model.Network;
import org.truebus.model.NetworkFactory;
import org.truebus.model.Property;
import org.truebus.model.validation.NetworkValidator;
import org.truebus.model.validation.Violation;

/** The Common Grid Model Exchange Standard, releases 2.4.15 and 3.0. */
public final class CgmesFormat implements NetworkReader, NetworkWriter {
  /** The key under which a network remembers its boundary set, for its solved case. */
  private static final String BOUNDARY_KEY = "cgmes.boundary";

  private static final String ONLY_SOLVED =
      "CGMES is written only as the solved case of a network that is read from CGMES, against its EQ; use --solved-case";

  private static final Option<String> BOUNDARY =
      Option.text("boundary", "", "A CGMES boundary set to add: a zip, a folder or an XML file.");
  private static final Option<String> MISSING_SSH =
      Option.choice(
          "missing-ssh",
          List.of("refuse", "normal"),
          "Whether a CGMES area without SSH is refused, or read with switches and taps in their normal positions.");

  @Override
  public boolean recognizes(Input input) {
    String head = input.head();
    if (input.isFolder()) {
      return holdsParts(input.path().orElseThrow());
    } else if (Parts.isZip(input)) {
      // Office files are archives of XML too.
      return !head.contains("[Content_Types].xml")
          && !head.contains("xl/")
          && !head.contains("mimetype")
          && (head.contains(".xml") || head.contains(".XML") || head.contains(".zip"));
    }
    return head.contains(Document.RDF) && head.contains("/TC57/");
  }

  private static boolean holdsParts(Path folder) {
    try {
      return !Parts.filesOf(folder).isEmpty();
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public List<String> extensions() {
    return List.of("zip");
  }

  @Override
  public List<Option<?>> options() {
    return List.of(BOUNDARY, MISSING_SSH);
  }

  @Override
  public Network parse(Input input) throws IOException {
    return convert(input).network();
  }

  /** A set has many files, so an element's errors are located by its mRID and not by the log. */
  @Override
  public Network read(Input input) throws IOException {
    Conversion conversion = convert(input);
    List<Problem> errors = new ArrayList<>();
    for (Violation violation : NetworkValidator.validate(conversion.network())) {
      if (!violation.isError()) {
        input.log().warn(Problem.WHOLE_FILE, violation.message());
        continue;
      }
      String id = violation.element() instanceof Element element ? element.getId() : "";
      errors.add(
          conversion
              .model()
              .find(id)
              .map(object -> object.fault(violation.message()).problem())
              .orElse(new Problem(input.name(), Problem.WHOLE_FILE, violation.message())));
    }
    if (!errors.isEmpty()) {
      throw new InputException(errors);
    }
    return conversion.network();
  }

  @Override
  public boolean needsSource() {
    return true;
  }

  @Override
  public void write(Network network, OutputStream out, Consumer<String> warnings) {
    throw new RefusalException(ONLY_SOLVED);
  }

  @Override
  public void writeSolved(SolvedNetwork solved, OutputStream out, Consumer<String> warnings)
      throws IOException {
    String boundary =
        solved.network().getSourceData().stream()
            .filter(it -> BOUNDARY_KEY.equals(it.getKey()))
            .map(Property::getValue)
            .findFirst()
            .orElse("");
    Settings settings = new Settings(Map.of(BOUNDARY.key(), boundary, MISSING_SSH.key(), "normal"));
    Path path =
        solved.sources().stream().findFirst().orElseThrow(() -> new RefusalException(ONLY_SOLVED));
    Input source = open(path, settings);
    if (!recognizes(source) && !Parts.isZip(source)) {
      throw new RefusalException(path + ": " + ONLY_SOLVED);
    }
    try (Parts parts = new Parts()) {
      new SolvedSet(convert(source, parts), solved, out).write(warnings);
    }
  }

  private static Conversion convert(Input input) throws IOException {
    try (Parts parts = new Parts()) {
      return convert(input, parts);
    }
  }

  private static Conversion convert(Input input, Parts parts) throws IOException {
    parts.add(input);
    String boundary = input.settings().get(BOUNDARY);
    if (!boundary.isEmpty()) {
      parts.add(open(Path.of(boundary), Settings.DEFAULTS));
    }
    Model model = Model.read(parts.list(), input.log());
    if ("refuse".equals(input.settings().get(MISSING_SSH))) {
      model.each(
          model.withoutHypothesis(),
          terminal -> {
            throw terminal.fault(
                "the SSH profile of this area is missing; give a zip or folder that has it,"
                    + " or read the normal state with --format-option missing-ssh=normal");
          });
    }
    Conversion conversion = Conversion.of(model, input.baseName(), input.log());
    if (!boundary.isEmpty()) {
      Property memo = NetworkFactory.eINSTANCE.createProperty();
      memo.setKey(BOUNDARY_KEY);
      memo.setValue(Path.of(boundary).toAbsolutePath().toString());
      conversion.network().getSourceData().add(memo);
    }
    return conversion;
  }

  private static Input open(Path path, Settings settings) throws IOException {
    return Input.ofFileOrFolder(path, settings, warning -> {});
  }
}
