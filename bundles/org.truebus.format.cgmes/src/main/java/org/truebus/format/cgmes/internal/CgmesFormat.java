package org.truebus.format.cgmes.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;
import org.truebus.format.cgmes.internal.rdf.Document;
import org.truebus.format.cgmes.internal.rdf.Model;
import org.truebus.format.cgmes.internal.rdf.Parts;
import org.truebus.format.cgmes.internal.read.Conversion;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.NetworkReader;
import org.truebus.io.Problem;
import org.truebus.model.Element;
import org.truebus.model.Network;
import org.truebus.model.validation.NetworkValidator;
import org.truebus.model.validation.Violation;

/** The Common Grid Model Exchange Standard, releases 2.4.15 and 3.0. */
public final class CgmesFormat implements NetworkReader {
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
    return Conversion.of(model, input.baseName(), input.log());
  }

  private static Input open(Path path, Settings settings) throws IOException {
    return Input.ofFileOrFolder(path, settings, warning -> {});
  }
}
