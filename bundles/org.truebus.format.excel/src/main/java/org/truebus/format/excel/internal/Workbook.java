package org.truebus.format.excel.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.Problem;
import org.truebus.io.ProblemLog;
import org.truebus.io.ReadOptions;
import org.truebus.io.importer.Budget;
import org.truebus.io.text.Decimals;

/** The sheets of a workbook, and the strings and number formats that their cells refer to. */
final class Workbook {
  /** The text of a formula that was saved without its value. It is not a lost reading. */
  static final String NOT_CALCULATED = "(formula without a saved value)";

  private static final String FOLDER = "xl/";
  private static final int MAX_SHEETS = 1000;

  private final Archive archive;
  private final Budget budget;
  private final List<Sheet> sheets = new ArrayList<>();
  private final List<String> strings = new ArrayList<>();
  private final List<NumberStyle> styles = new ArrayList<>();
  private boolean from1904;

  record Sheet(String name, String part, boolean hidden) {}

  Workbook(Input input) throws IOException {
    archive = new Archive(input);
    budget = new Budget(input.log());
    if (archive.has("content.xml") || archive.has(FOLDER + "workbook.bin")) {
      throw archive.error("this is an .ods or .xlsb workbook; save it as .xlsx or CSV");
    }
    Map<String, String> targets = new HashMap<>();
    archive.read(FOLDER + "_rels/workbook.xml.rels", xml -> readRelation(xml, targets));
    archive.read(FOLDER + "workbook.xml", xml -> readSheet(xml, targets));
    if (targets.containsKey("sharedStrings")) {
      archive.read(targets.get("sharedStrings"), this::readString);
    }
    if (targets.containsKey("styles")) {
      readStyles(targets.get("styles"));
    }
  }

  void spend() throws InputException {
    budget.spend(200, Problem.WHOLE_FILE);
  }

  private void readRelation(XMLStreamReader xml, Map<String, String> targets)
      throws InputException {
    spend();
    String target = Archive.attribute(xml, "Target");
    String part = target.startsWith("/") ? target.substring(1) : FOLDER + target;
    String type = Archive.attribute(xml, "Type");
    targets.put(Archive.attribute(xml, "Id"), part);
    targets.put(type.substring(type.lastIndexOf('/') + 1), part);
  }

  private void readSheet(XMLStreamReader xml, Map<String, String> targets) throws InputException {
    if ("workbookPr".equals(xml.getLocalName())) {
      from1904 |= Set.of("1", "true").contains(Archive.attribute(xml, "date1904"));
    } else if ("sheet".equals(xml.getLocalName())) {
      String part = targets.getOrDefault(Archive.attribute(xml, "id"), "");
      if (sheets.size() == MAX_SHEETS
          || sheets.stream().anyMatch(sheet -> sheet.part().equals(part))) {
        throw archive.error("the workbook is damaged, or has more than " + MAX_SHEETS + " sheets");
      }
      sheets.add(
          new Sheet(
              Archive.attribute(xml, "name"),
              part,
              Archive.attribute(xml, "state").endsWith("idden")));
    }
  }

  private void readString(XMLStreamReader xml) throws XMLStreamException, InputException {
    if ("si".equals(xml.getLocalName())) {
      spend();
      strings.add(Archive.text(xml));
    }
  }

  private void readStyles(String part) throws IOException {
    Map<String, NumberStyle> custom = new HashMap<>();
    archive.read(
        part,
        xml -> {
          spend();
          String id = Archive.attribute(xml, "numFmtId");
          switch (xml.getLocalName()) {
            case "numFmt" ->
                custom.putIfAbsent(id, NumberStyle.ofCode(Archive.attribute(xml, "formatCode")));
            // The formats before these belong to named styles, not to cells.
            case "cellXfs" -> styles.clear();
            case "xf" -> styles.add(custom.getOrDefault(id, NumberStyle.builtIn(id)));
            default -> {}
          }
        });
  }

  Archive archive() {
    return archive;
  }

  /** The sheet with this name or, if the choice is left open, all that are not hidden. */
  List<Sheet> sheets(String name) throws InputException {
    List<Sheet> named =
        sheets.stream()
            .filter(sheet -> sheet.name().strip().equalsIgnoreCase(name.strip()))
            .toList();
    if (ReadOptions.AUTO.equals(name)) {
      return sheets.stream().filter(sheet -> !sheet.hidden()).toList();
    }
    if (named.isEmpty()) {
      List<String> names = sheets.stream().map(sheet -> ProblemLog.quote(sheet.name())).toList();
      throw archive.error(
          "there is no sheet "
              + ProblemLog.quote(name)
              + "; the sheets are "
              + ProblemLog.some(names));
    }
    return named;
  }

  /** A cell as a CSV file would spell it, given its type, its style's index and its content. */
  String cell(String type, String style, String content) throws InputException {
    if ("s".equals(type) && !content.isEmpty()) {
      double index = Decimals.parse(content);
      if (!(index >= 0 && index < strings.size())) {
        throw archive.error("the workbook is damaged: a cell refers to a string that it lacks");
      }
      return strings.get((int) index);
    }
    if ("b".equals(type)) {
      return "1".equals(content) ? "TRUE" : "FALSE";
    }
    if ("str".equals(type) && NOT_CALCULATED.equals(content)) {
      return "";
    }
    double index = Decimals.parse(style);
    boolean styled = (type.isEmpty() || "n".equals(type)) && index >= 0 && index < styles.size();
    return styled ? styles.get((int) index).spell(content, from1904) : content;
  }
}
