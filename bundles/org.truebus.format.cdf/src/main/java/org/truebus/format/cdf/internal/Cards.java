package org.truebus.format.cdf.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;
import org.truebus.io.internal.Budget;
import org.truebus.io.internal.Entries;
import org.truebus.io.internal.Entry;
import org.truebus.io.text.Decimals;

/** The title, buses and branches of a file, cut into their fixed columns. */
final class Cards {
  static final int MAX_TITLE_LINES = 20;

  private static final Layout TITLE = new Layout(0, "origin:30 base:37 year:44 title:128");
  private static final Layout BUS =
      new Layout(
          5,
          "number:4 name:17 area:20 zone:23 type:26 voltage:33 angle:40 load_mw:49 load_mvar:59"
              + " generation_mw:67 generation_mvar:75 base_kv:83 desired_voltage:90 maximum:98"
              + " minimum:106 g:114 b:122 remote_bus:127");
  private static final Layout BRANCH =
      new Layout(
          6,
          "tap_bus:4 z_bus:9 area:12 zone:15 circuit:17 type:19 r:29 x:40 b:50 rating:55"
              + " rating_2:61 rating_3:67 control_bus:72 side:74 ratio:82 angle:90 minimum_tap:97"
              + " maximum_tap:104 step:111");

  private final ProblemLog log;
  private final Budget budget;
  private final Iterator<String> lines;
  private final Entry title;
  private final Entries buses;
  private final Entries branches;
  private int line;

  /** The fields of a card, each with its last column. */
  private static final class Layout {
    private final int firstLoose;
    private final List<String> names = new ArrayList<>();
    private final List<Integer> ends = new ArrayList<>();

    /** From the field {@code firstLoose} on, a number may stand one column off its place. */
    Layout(int firstLoose, String fields) {
      this.firstLoose = firstLoose;
      for (String field : fields.split(" ")) {
        names.add(field.substring(0, field.indexOf(':')));
        ends.add(Integer.parseInt(field.substring(field.indexOf(':') + 1)));
      }
    }

    Object[] cut(String card) {
      Object[] values = new Object[names.size()];
      int start = 0;
      for (int field = 0; field < values.length && start < card.length(); field++) {
        int end = Math.min(card.length(), ends.get(field));
        end = field < firstLoose ? end : nudge(card, end);
        String text = card.substring(start, Math.max(start, end)).strip();
        double number = "name".equals(names.get(field)) ? Double.NaN : Decimals.parse(text);
        values[field] = text.isEmpty() ? null : Double.isNaN(number) ? text : (Object) number;
        start = end;
      }
      return values;
    }

    /** Published column limits differ by one, so a cut does not part one character from a word. */
    private static int nudge(String card, int cut) {
      if (isBlank(card, cut - 1) || isBlank(card, cut)) {
        return cut;
      }
      if (isBlank(card, cut + 1)) {
        return cut + 1;
      }
      return isBlank(card, cut - 2) ? cut - 1 : cut;
    }

    private static boolean isBlank(String card, int column) {
      return column >= card.length() || card.charAt(column) <= ' ';
    }
  }

  Cards(Input input) throws IOException {
    log = input.log();
    budget = new Budget(log);
    lines = input.text().lines().iterator();
    String heading = "";
    int headingLine = 1;
    for (String card = next("BUS DATA FOLLOWS");
        !opens(card, "BUS");
        card = next("BUS DATA FOLLOWS")) {
      heading = card;
      headingLine = line;
    }
    title =
        new Entries("the title", "", budget)
            .withFields(TITLE.names)
            .add(headingLine, TITLE.cut(heading));
    buses = section(new Entries("bus", "number", budget), BUS);
    if (!opens(next("BRANCH DATA FOLLOWS"), "BRANCH")) {
      throw log.fatal(line, "expected BRANCH DATA FOLLOWS");
    }
    branches = section(new Entries("branch", "", budget), BRANCH);
  }

  static boolean opens(String card, String section) {
    String heading = section + " DATA";
    return card.stripLeading().regionMatches(true, 0, heading, 0, heading.length());
  }

  private String next(String expected) throws InputException {
    while (lines.hasNext()) {
      String card = lines.next();
      line++;
      if (!card.isBlank()) {
        return card.replace('\u00A0', ' ');
      }
    }
    throw log.fatal(Math.max(1, line), "the file ends before " + expected + "; is it truncated?");
  }

  /** The count in a section's heading is often wrong, so only its closing card counts. */
  private Entries section(Entries table, Layout layout) throws InputException {
    table.withFields(layout.names);
    String end = "the -999 that closes the " + table.kind() + " data";
    for (String card = next(end); !card.stripLeading().startsWith("-999"); card = next(end)) {
      if (opens(card, "BRANCH")) {
        throw log.fatal(line, "expected " + end);
      }
      if (card.stripTrailing().indexOf('\t') >= 0) {
        log.error(line, "there is a tab in this line, but the format has fixed columns");
      } else {
        table.add(line, layout.cut(card));
      }
    }
    return table;
  }

  Entry title() {
    return title;
  }

  Entries buses() {
    return buses;
  }

  Entries branches() {
    return branches;
  }
}
