package org.truebus.format.psse.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;
import org.truebus.io.importer.Entries;
import org.truebus.io.importer.Entry;
import org.truebus.io.text.Decimals;

/** Splits the text of a RAW file into sections, records and fields. */
final class RawText {
  private static final Pattern THRESHOLD = Pattern.compile("(?i)\\bTHRSHZ\\s*+=\\s*+([^\\s,/]++)");

  private final ProblemLog log;
  private final Sections sections;
  private final Iterator<String> lines;
  private List<Object> fields = List.of();
  private String lineText = "";
  private boolean putBack;
  private boolean versionStated;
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
    String doubled = text.substring(start, start + 1).repeat(2);
    int end = text.indexOf(quote, start + 1);
    while (end >= 0 && !closes(text, end)) {
      boolean escape = text.startsWith(doubled, end) && !endsField(text, end + 2);
      end = text.indexOf(quote, end + (escape ? 2 : 1));
    }
    fields.add(
        end < 0
            ? new Unclosed()
            : text.substring(start + 1, end).replace(doubled, doubled.substring(1)));
    return end < 0 ? text.length() : end + 1;
  }

  /** A quotation mark may be part of a name: 'O'HARE', 'B 1'' WEST', 'ST JOHNS' 2'. */
  private static boolean closes(String text, int at) {
    if (endsField(text, at + 1)) {
      return true;
    }
    char quote = text.charAt(at);
    if (text.charAt(at + 1) == quote || Character.isLetter(text.charAt(at + 1))) {
      return false;
    }
    int next = at + 1;
    while (next < text.length()
        && text.charAt(next) != quote
        && ",/".indexOf(text.charAt(next)) < 0) {
      next++;
    }
    return next == text.length() || text.charAt(next) != quote || !endsField(text, next + 1);
  }

  private static boolean endsField(String text, int at) {
    return at >= text.length() || text.charAt(at) == ',';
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
    for (Section section : Section.of(version)) {
      if (!ended) {
        readSection(section);
      }
    }
  }

  private void readHeader() throws InputException {
    require("the header");
    int start = line;
    Entry header = table(Section.CASEID, version).add(line, fields.toArray());
    versionStated = header.integer("rev", 0) != 0;
    version = versionStated ? header.integer("rev", 0) : Versions.inComment(lineText);
    for (int title = 0; title < 2 && lines.hasNext(); line++) {
      title += lines.next().startsWith("@!") ? 0 : 1;
    }
    if (version == 0 && advance()) {
      putBack = true;
      version = Versions.ofBus(fields);
      if (version != 0) {
        log.warn(start, "the header names no version; by its buses it is read as " + version);
      }
    }
    if (version == 0) {
      throw log.fatal(start, "the header names no version; add it as the third field: 0, 100, 33");
    }
    if (version < Versions.OLDEST || version > Versions.NEWEST) {
      throw log.fatal(
          start,
          "this is version "
              + version
              + "; TrueBus reads RAW versions "
              + Versions.OLDEST
              + " to "
              + Versions.NEWEST);
    }
    if (version >= 34) {
      readSystemWideData();
    }
  }

  /** These are the settings of a solver, of which one changes the network. */
  private void readSystemWideData() throws InputException {
    do {
      require("the system-wide data");
      Matcher threshold = THRESHOLD.matcher(lineText);
      if (threshold.find()) {
        table(Section.GENERAL, version).add(line, threshold.group(1));
      }
    } while (fields.get(0) instanceof String);
    if (!atZero()) {
      throw log.fatal(
          line, "expected the 0 that closes the system-wide data of version " + version);
    }
  }

  private Entries table(Section section, int layout) {
    return sections
        .of(section)
        .withFields(section.lines(layout).stream().flatMap(List::stream).toList());
  }

  private boolean advance() throws InputException {
    if (putBack) {
      putBack = false;
      return true;
    }
    while (lines.hasNext()) {
      lineText = lines.next();
      line++;
      if (!isRemark(lineText)) {
        fields = split(lineText);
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
    if (!nextRecord(section, true)) {
      return;
    }
    boolean inDoubt = section == Section.SWSHUNT && !versionStated && version <= 33;
    int form = inDoubt ? Versions.ofSwitchedShunt(fields, version) : version;
    Entries table = table(section, form);
    List<List<String>> layout = section.lines(form);
    do {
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
    } while (!ended && nextRecord(section, false));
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
    Entries table = table(Section.NTERMDCCONV, version);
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
      Entries table = table(part, version);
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
