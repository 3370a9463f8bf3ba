package org.truebus.format.excel.internal;

import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.truebus.core.plugin.Settings;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.Problem;
import org.truebus.io.ProblemLog;
import org.truebus.io.text.Xml;

/** The XML parts of a workbook's ZIP file, unpacked within a limit of size. */
final class Archive {
  private static final int MAX_PARTS = 10_000;
  private static final int SIZE_LIMITS = 2;

  private final ProblemLog log;
  private final Map<String, byte[]> parts = new HashMap<>();

  /** Shown each element of a part. It may read on to the element's end. */
  @FunctionalInterface
  interface Visitor {
    void visit(XMLStreamReader xml) throws XMLStreamException, InputException;
  }

  Archive(Input input) throws IOException {
    log = input.log();
    input.requireSmall();
    long limit = SIZE_LIMITS * Input.sizeLimit();
    long left = limit;
    // Names that are not UTF-8 belong to no part that we need.
    try (ZipInputStream zip = new ZipInputStream(input.open(), StandardCharsets.ISO_8859_1)) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        byte[] content = entry.getSize() > left ? new byte[0] : zip.readNBytes((int) left + 1);
        left -= Math.max(content.length, entry.getSize()) + limit / MAX_PARTS;
        if (left < 0) {
          throw error(
              "too large: a workbook may unpack to "
                  + (limit >> 20)
                  + " MB; save the sheet as CSV");
        }
        parts.put(key(entry.getName()), content);
      }
    } catch (ZipException | EOFException | IllegalArgumentException e) {
      throw log.fatal(Problem.WHOLE_FILE, "the workbook is damaged or truncated", e);
    }
  }

  private static String key(String name) {
    return name.replace('\\', '/').toLowerCase(Locale.ROOT);
  }

  boolean has(String part) {
    return parts.containsKey(key(part));
  }

  /** A quick look that spares parsing a part. UTF-16, with its zero bytes, may mention anything. */
  boolean mayMention(String part, String word) {
    byte[] content = parts.getOrDefault(key(part), new byte[0]);
    byte[] sought = word.getBytes(StandardCharsets.US_ASCII);
    for (int at = 0; at + sought.length <= content.length; at++) {
      if (content[at] == 0
          || content[at] == sought[0]
              && Arrays.equals(content, at, at + sought.length, sought, 0, sought.length)) {
        return true;
      }
    }
    return false;
  }

  XMLStreamReader open(String part) throws IOException, XMLStreamException {
    if (!has(part)) {
      throw error("the workbook is damaged or truncated: it lacks " + ProblemLog.quote(part));
    }
    return Xml.reader(
        Input.of(part, parts.get(key(part)), Settings.DEFAULTS, warning -> {}).openText());
  }

  void read(String part, Visitor visitor) throws IOException {
    try {
      XMLStreamReader xml = open(part);
      while (xml.hasNext()) {
        if (xml.next() == XMLStreamConstants.START_ELEMENT) {
          visitor.visit(xml);
        }
      }
    } catch (XMLStreamException e) {
      throw damaged(Problem.WHOLE_FILE, e);
    }
  }

  InputException damaged(int row, XMLStreamException failure) {
    return log.fatal(row, "the workbook is damaged: " + Xml.cause(failure), failure);
  }

  InputException error(String cause) {
    return log.fatal(Problem.WHOLE_FILE, cause);
  }

  /** An attribute of the present element, in any namespace; empty if it is absent. */
  static String attribute(XMLStreamReader xml, String name) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), "");
  }

  /**
   * The text of a string or cell: its value, or all its runs, without formula or phonetic hints.
   */
  static String text(XMLStreamReader xml) throws XMLStreamException {
    String element = xml.getLocalName();
    StringBuilder text = new StringBuilder();
    boolean phonetic = false;
    while (xml.next() != XMLStreamConstants.END_ELEMENT || !element.equals(xml.getLocalName())) {
      String name = xml.hasName() ? xml.getLocalName() : "";
      phonetic ^= "rPh".equals(name);
      if (xml.isStartElement() && !phonetic && ("v".equals(name) || "t".equals(name))) {
        text.append(xml.getElementText());
      } else if (xml.isStartElement() && "f".equals(name)) {
        text.append('\0');
      }
    }
    String found = text.toString();
    return "\0".equals(found) ? Workbook.NOT_CALCULATED : found.replace("\0", "");
  }
}
