package org.truebus.format.cdf.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.truebus.io.text.Decimals;

/** The fields of a card, each with its last column. */
final class Layout {
  private static final int MAX_CARD = 300;
  private static final String WHOLE = "\\s++(-?\\d++)(?!\\.)";

  /** A wide negative number may touch the one before it. */
  private static final String REAL = "(?:\\s++|(?=-))([-+]?\\d*+\\.\\d*+)";

  static final Layout TITLE =
      new Layout(
          0,
          "origin:30 base:37 year:44 title:128",
          "(.*?)\\s(\\d++\\.\\d*+|\\d++(?=\\s++\\d{4}\\s))(\\s++\\d{4}(?:\\s++\\w\\b)?)?(\\s.*)?");
  static final Layout BUS =
      new Layout(
          5,
          "number:4 name:17 area:20 zone:23 type:26 voltage:33 angle:40 load_mw:49 load_mvar:59"
              + " generation_mw:67 generation_mvar:75 base_kv:83 desired_voltage:90 maximum:98"
              + " minimum:106 g:114 b:122 remote_bus:127",
          "\\s*+(\\d++)(.*?)" + WHOLE.repeat(3) + REAL.repeat(12) + WHOLE + "(?:\\s++\\d++)?\\s*");
  static final Layout BRANCH =
      new Layout(
          6,
          "tap_bus:4 z_bus:9 area:12 zone:15 circuit:17 type:19 r:29 x:40 b:50 rating:55"
              + " rating_2:61 rating_3:67 control_bus:72 side:74 ratio:82 angle:90 minimum_tap:97"
              + " maximum_tap:104 step:111",
          "\\s*+(\\d++)"
              + (WHOLE.repeat(5) + REAL.repeat(3) + WHOLE.repeat(5) + REAL.repeat(2))
              + ("(?:" + REAL.repeat(3) + "[-\\s].*)?\\s*"));

  private final int firstLoose;
  private final List<String> names = new ArrayList<>();
  private final List<Integer> ends = new ArrayList<>();
  private final Pattern filled;

  /**
   * Describes one kind of card.
   *
   * @param firstLoose the field from which on a number may stand one column off its place
   * @param filled matches a card that leaves no field blank, with a group for each field
   */
  private Layout(int firstLoose, String fields, String filled) {
    this.firstLoose = firstLoose;
    this.filled = Pattern.compile(filled);
    for (String field : fields.split(" ")) {
      names.add(field.substring(0, field.indexOf(':')));
      ends.add(Integer.parseInt(field.substring(field.indexOf(':') + 1)));
    }
  }

  List<String> names() {
    return names;
  }

  /** A card's fields by their columns. */
  Object[] cut(String card) {
    Object[] values = new Object[names.size()];
    int start = 0;
    for (int field = 0; field < values.length && start < card.length(); field++) {
      int end = Math.min(card.length(), ends.get(field));
      end = field < firstLoose ? end : nudge(card, end);
      values[field] = value(field, card.substring(start, Math.max(start, end)).strip());
      start = end;
    }
    return values;
  }

  /** A card's fields by their order; empty unless it is plain that none was left blank. */
  Optional<Object[]> inOrder(String card) {
    Matcher words = filled.matcher(card);
    if (card.length() > MAX_CARD || !words.matches()) {
      return Optional.empty();
    }
    Object[] values = new Object[names.size()];
    for (int field = 0; field < values.length; field++) {
      String text = words.group(field + 1);
      values[field] = text == null ? null : value(field, text.replace('\t', ' ').strip());
    }
    return Optional.of(values);
  }

  boolean isName(int field) {
    return "name".equals(names.get(field));
  }

  private Object value(int field, String text) {
    double number = isName(field) ? Double.NaN : Decimals.parse(text);
    return text.isEmpty() ? null : Double.isNaN(number) ? text : (Object) number;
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
