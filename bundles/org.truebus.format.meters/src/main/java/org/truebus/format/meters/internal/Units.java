package org.truebus.format.meters.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.truebus.core.meter.Unit;

/** The spellings of units, in a column of their own or in a row under the header. */
final class Units {
  static final List<Unit> ALL = List.of(Unit.values());

  private static final int MAX_WORDS = 20;
  private static final Map<String, Unit> OTHER_SPELLINGS =
      Map.ofEntries(
          Map.entry("p.u.", Unit.PU),
          Map.entry("p.u", Unit.PU),
          Map.entry("\u00B0", Unit.DEGREE),
          Map.entry("degree", Unit.DEGREE),
          Map.entry("degrees", Unit.DEGREE),
          Map.entry("radian", Unit.RADIAN),
          Map.entry("radians", Unit.RADIAN),
          Map.entry("amp", Unit.AMPERE),
          Map.entry("amps", Unit.AMPERE));

  /** The units that no meter has. */
  private static final Pattern FOREIGN = Pattern.compile("(?i)G?W|G?var|[kMG]?VA|[kMG]?Wh|m[VA]|%");

  private static final Pattern SEPARATORS = Pattern.compile("[\\s/,;|()\\[\\]]+");
  private static final Pattern NUMBER = Pattern.compile("^[-+(\u2212]?[.,]?\\d|\\d:\\d");
  private static final Pattern PLACEHOLDER = Pattern.compile("(?i)-|[(\\[].*[)\\]]|units?:?");

  private Units() {}

  static Optional<Unit> named(String text) {
    for (Unit unit : ALL) {
      if (unit.symbol().equalsIgnoreCase(text)) {
        return Optional.of(unit);
      }
    }
    return Optional.ofNullable(OTHER_SPELLINGS.get(text.toLowerCase(Locale.ROOT)));
  }

  /** The units that a cell such as {@code [MW / Mvar]} lists. The a of {@code n/a} is none. */
  static List<Unit> listed(String cell) {
    return words(cell).stream()
        .filter(word -> !"a".equals(word))
        .flatMap(word -> named(word).stream())
        .toList();
  }

  /** Whether a cell lists a unit that no meter has. */
  static boolean listsForeign(String cell) {
    return words(cell).stream().anyMatch(word -> FOREIGN.matcher(word).matches());
  }

  static boolean listsAny(String cell) {
    return !listed(cell).isEmpty() || listsForeign(cell);
  }

  /** Whether a cell is one unit and nothing else. */
  static boolean isOne(String cell) {
    return words(cell).size() == 1 && listsAny(cell);
  }

  private static List<String> words(String cell) {
    return Arrays.stream(SEPARATORS.split(Table.ordinary(cell), MAX_WORDS))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  /**
   * Whether a row has no number, and units or marks for none where numbers belong.
   *
   * @param numeric tells which columns hold numbers
   */
  static boolean isRow(List<String> cells, IntPredicate numeric) {
    return cells.stream().noneMatch(cell -> NUMBER.matcher(cell).find())
        && IntStream.range(0, cells.size())
            .filter(numeric)
            .mapToObj(cells::get)
            .anyMatch(cell -> listsAny(cell) || PLACEHOLDER.matcher(cell).matches());
  }
}
