package org.truebus.acceptance.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Makes small workbooks from the XML of their sheets. */
final class Workbooks {
  /** Styles 1 to 3 are a date with a time, a percentage, and a number with a quoted unit. */
  private static final String STYLES =
      """
      <styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd/mm/yyyy\\ hh:mm"/>
      <numFmt numFmtId="165" formatCode="[Red]0.0&quot; deg&quot;"/></numFmts>
      <cellStyleXfs><xf numFmtId="0"/></cellStyleXfs>
      <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="10"/><xf numFmtId="165"/></cellXfs></styleSheet>
      """;

  /** Shared string 0 is "type", in two runs and with a phonetic hint. */
  private static final String STRINGS =
      "<sst><si><r><t>ty</t></r><r><t>pe</t></r><rPh><t>x</t></rPh></si></sst>";

  private Workbooks() {}

  /** A row whose cells are text, numbers, or XML. An empty one is left out, as Excel does. */
  static String row(int number, Object... cells) {
    StringBuilder row = new StringBuilder("<row r=\"" + number + "\">");
    for (int i = 0; i < cells.length; i++) {
      String text = cells[i].toString();
      String rest =
          cells[i] instanceof Number
              ? "><v>" + text + "</v>"
              : text.contains("<") ? " " + text : " t=\"inlineStr\"><is><t>" + text + "</t></is>";
      row.append(
          text.isEmpty() ? "" : "<c r=\"" + (char) ('A' + i) + number + "\"" + rest + "</c>");
    }
    return row + "</row>";
  }

  static Map<String, String> parts(String... sheets) {
    Map<String, String> parts = new TreeMap<>();
    StringBuilder book = new StringBuilder("<workbook xmlns:r=\"urn:r\"><workbookPr/><sheets>");
    StringBuilder relations = new StringBuilder("<Relationships>");
    for (int i = 1; i <= sheets.length; i++) {
      book.append("<sheet name=\"Sheet %d\" sheetId=\"%<d\" r:id=\"r%<d\"/>".formatted(i));
      relations.append(
          "<Relationship Id=\"r%d\" Type=\"r/worksheet\" Target=\"/xl/s%<d.xml\"/>".formatted(i));
      parts.put(
          "xl/s" + i + ".xml",
          "<worksheet><sheetData>" + sheets[i - 1] + "</sheetData></worksheet>");
    }
    for (String part : List.of("styles", "sharedStrings")) {
      relations.append(
          "<Relationship Id=\"%s.1\" Type=\"r/%<s\" Target=\"%<s.xml\"/>".formatted(part));
    }
    parts.put("xl/workbook.xml", book + "</sheets></workbook>");
    parts.put("xl/_rels/workbook.xml.rels", relations + "</Relationships>");
    parts.put("xl/styles.xml", STYLES);
    parts.put("xl/sharedStrings.xml", STRINGS);
    return parts;
  }

  static byte[] zip(Map<String, String> parts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  /** Two meters of the three-bus sample, under a title. */
  static String meters() {
    return row(1, "Monday's readings")
        + row(3, "time", "t=\"s\"><v>0</v>", "Bus", "branch", "value", "Percent of reading")
        + row(
            4,
            "s=\"1\"><v>46095.63125</v>",
            "V",
            1,
            "",
            "s=\"3\"><v>1.025</v>",
            "s=\"2\"><v>0.004</v>",
            "a note")
        + row(6, "s=\"1\"><v>46095.63125</v>", "p", "Town", 3, "><f>-2*20</f><v>-40</v>", "1,5");
  }
}
