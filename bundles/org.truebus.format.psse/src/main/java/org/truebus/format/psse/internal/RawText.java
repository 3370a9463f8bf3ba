package org.truebus.format.psse.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;
import org.truebus.io.importer.Entries;
import org.truebus.io.importer.Entry;
import org.truebus.io.text.Decimals;

/** Splits the text of a RAW file into sections, records and fields. */
final class RawText {
  private static final Set<Integer> VERSIONS = Set.of(32, 33, 34, 35);

  private final ProblemLog log;
  private final Sections sections;
  private final Iterator<String> lines;
  private List<Object> fields = List.of();
  private int line;
  private int version;
  private boolean ended;

  RawText(Input input, Sections sections) throws IOException {
    this.log = input.log();
    this.sections = sections;
    this.lines = input.text().lines().iterator();
  }

  /** Whether a line holds no data. */
  static boolean isRemark(String text) {
    String start = text.stripLeading();
    return start.isEmpty()
        || start.startsWith("@!")
        || start.startsWith("/")
        || start.startsWith("\u001A");
  }

  /** Commas or blanks separate, either quote protects, and a slash starts a comment. */
  static List<Object> split(String text) {
    List<Object> fields = new ArrayList<>();
    boolean open = true;
    int at = 0;
    while (at < text.length() && text.charAt(at) != '/' && fields.size() < Entries.MAX_FIELDS) {
      char c = text.charAt(at);
      if (c == ',' && open) {
        fields.add(null);
      }
      if (c == ',' || isBlank(c)) {
        open |= c == ',';
        at++;
      } else {
        at = c == '\'' || c == '"' ? addQuoted(text, at, fields) : addWord(text, at, fields);
        open = false;
      }
    }
    return fields;
  }

  private static boolean isBlank(char c) {
    return c <= ' ' || c == '\u00A0';
  }

  private static int addQuoted(String text, int start, List<Object> fields) {
    char quote = text.charAt(start);
    int end = text.indexOf(quote, start + 1);
    // An apostrophe that a letter follows is part of a name, as in 'O'HARE'.
    while (end >= 0 && end + 1 < text.length() && Character.isLetter(text.charAt(end + 1))) {
      end = text.indexOf(quote, end + 1);
    }
    fields.add(end < 0 ? new Unclosed() : text.substring(start + 1, end));
    return end < 0 ? text.length() : end + 1;
  }

  /** Stands for a quotation that the line does not close. */
  private record Unclosed() {}

  private static int addWord(String text, int start, List<Object> fields) {
    int end = start;
    while (end < text.length()
        && !isBlank(text.charAt(end))
        && ",/".indexOf(text.charAt(end)) < 0) {
      end++;
    }
    double number = Decimals.parse(text, start, end);
    fields.add(Double.isNaN(number) ? text.substring(start, end) : (Object) number);
    return end;
  }

  void read() throws InputException {
    readHeader();
    for (Section section : Section.values()) {
      if (section.standsIn(version) && !ended) {
        readSection(section);
      }
    }
  }

  private void readHeader() throws InputException {
    require("the header");
    Entry header = table(Section.CASEID).add(line, fields.toArray());
    version = header.integer("rev", 0);
    if (!VERSIONS.contains(version)) {
      String found = version == 0 ? "the header names no version" : "this is version " + version;
      throw log.fatal(line, found + "; save the case as RAW version 32 to 35");
    }
    for (int title = 0; title < 2 && lines.hasNext(); line++) {
      title += lines.next().startsWith("@!") ? 0 : 1;
    }
    if (version >= 34) {
      // The system-wide data are the settings of a solver.
      do {
        require("the system-wide data");
      } while (fields.get(0) instanceof String);
      if (!atZero()) {
        throw log.fatal(
            line, "expected the 0 that closes the system-wide data of version " + version);
      }
    }
  }

  private Entries table(Section section) {
    return sections
        .of(section)
        .withFields(section.lines(version).stream().flatMap(List::stream).toList());
  }

  private boolean advance() throws InputException {
    while (lines.hasNext()) {
      String text = lines.next();
      line++;
      if (!isRemark(text)) {
        fields = split(text);
        if (fields.isEmpty()) {
          continue;
        }
        if (fields.get(fields.size() - 1) instanceof Unclosed) {
          log.error(line, "a quotation is not closed");
        }
        return true;
      }
    }
    return false;
  }

  private void require(String part) throws InputException {
    if (!advance()) {
      throw log.fatal(Math.max(1, line), "the file is truncated: it ends inside " + part);
    }
  }

  private boolean atZero() {
    return fields.get(0) instanceof Double first && first == 0;
  }

  /** Moves to a section's next record, and says whether there is one. */
  private boolean nextRecord(Section section, boolean first) throws InputException {
    if (!first || section.compareTo(Section.TRANSFORMER) <= 0) {
      require("the " + section.kind() + " data");
    } else if (!advance()) {
      if (section.compareTo(Section.SWSHUNT) <= 0) {
        log.warn(
            line,
            "the file ends before its " + section.kind() + " data; check that it is complete");
      }
      ended = true;
      return false;
    }
    ended =
        fields.size() == 1 && fields.get(0) instanceof String word && "Q".equalsIgnoreCase(word);
    // The later lines of a GNE device are lists of any numbers.
    return !ended && !(atZero() && (section != Section.GNE || fields.size() == 1));
  }

  private void readSection(Section section) throws InputException {
    Entries table = table(section);
    List<List<String>> layout = section.lines(version);
    for (boolean first = true; !ended && nextRecord(section, first); first = false) {
      switch (section) {
        case IMPCOR -> readCorrections(table);
        case NTERMDC -> readMultiTerminal(record(table, layout));
        case SUB -> readSubstation(record(table, layout));
        case GNE -> {
          if (fields.size() > 2
              && fields.get(0) instanceof String
              && fields.get(2) instanceof Double) {
            record(table, layout);
          }
        }
        default -> record(table, layout);
      }
    }
  }

  /** Joins the lines of a record, each cut or padded to the fields that we read of it. */
  private Entry record(Entries table, List<List<String>> layout) throws InputException {
    int start = line;
    boolean twoWindings = layout.size() == 5 && !(field(2) instanceof Double third && third != 0);
    List<Object> values = new ArrayList<>();
    for (int part = 0; part < (twoWindings ? 4 : layout.size()); part++) {
      if (part > 0) {
        require("the " + table.kind() + " that starts at line " + start);
      }
      for (int i = 0; i < layout.get(part).size(); i++) {
        values.add("rate".equals(layout.get(part).get(i)) ? null : field(i));
      }
    }
    return table.add(start, values.toArray());
  }

  private Object field(int index) {
    return index < fields.size() ? fields.get(index) : null;
  }

  /** Adds a record for each point. From version 34 factors are complex, and go on up to a zero. */
  private void readCorrections(Entries table) throws InputException {
    Object number = field(0);
    int width = version >= 34 ? 3 : 2;
    int at = 1;
    while (field(at + 1) != null && !Double.valueOf(0).equals(field(at + 1))) {
      table.add(line, number, field(at), field(at + 1), width == 3 ? field(at + 2) : null);
      at += width;
      if (version >= 34 && at >= fields.size()) {
        require("an impedance correction table");
        at = 0;
      }
    }
  }

  private void readMultiTerminal(Entry head) throws InputException {
    Entries table = table(Section.NTERMDCCONV);
    int converters = head.integer("nconv", 0);
    long count = (long) converters + head.integer("ndcbs", 0) + head.integer("ndcln", 0);
    for (int i = 0; i < count; i++) {
      require(head.label());
      if (i < converters) {
        table.add(line, head.text("name"), field(0));
      }
    }
  }

  private void readSubstation(Entry head) throws InputException {
    for (Section part : List.of(Section.SUBNODE, Section.SUBSWD, Section.SUBTERM)) {
      Entries table = table(part);
      while (!ended && nextRecord(part, false)) {
        List<Object> values = new ArrayList<>(fields);
        // A terminal names only the far buses that its equipment has.
        while (part == Section.SUBTERM && values.size() > 3 && values.size() < 6) {
          values.add(values.size() - 1, null);
        }
        values.add(0, head.text("isub"));
        table.add(line, values.toArray());
      }
    }
  }
}
