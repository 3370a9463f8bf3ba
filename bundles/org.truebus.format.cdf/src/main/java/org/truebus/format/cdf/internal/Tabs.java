package org.truebus.format.cdf.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Recovers the fields of cards in which an editor turned spaces into tabs. No file says how wide a
 * tab is, so each usual width is tried on a whole section, and those that fit must agree.
 */
final class Tabs {
  private static final int MAX_COLUMNS = 140;

  private final Layout layout;
  private final List<Width> fitting = new ArrayList<>();

  /** A tab that leads to the next multiple of some columns, or that stands for so many spaces. */
  private record Width(int columns, boolean stops) {
    /** Replacing spaces by count leaves no such run behind, and none before a tab. */
    boolean couldGive(String card) {
      return stops || !card.contains(" ".repeat(columns)) && !card.contains(" \t");
    }

    String expand(String card) {
      StringBuilder text = new StringBuilder();
      for (int i = 0; i < card.length() && text.length() < MAX_COLUMNS; i++) {
        int spaces = columns - (stops ? text.length() % columns : 0);
        text.append(card.charAt(i) == '\t' ? " ".repeat(spaces) : card.substring(i, i + 1));
      }
      return text.toString();
    }
  }

  Tabs(Layout layout) {
    this.layout = layout;
    for (int columns : new int[] {8, 4, 2, 3}) {
      fitting.add(new Width(columns, true));
      fitting.add(new Width(columns, false));
    }
    fitting.add(new Width(1, false));
  }

  static boolean areIn(String card) {
    return card.stripTrailing().indexOf('\t') >= 0;
  }

  /** Rules out the widths that make nonsense of a card. */
  void learnFrom(String card) {
    Optional<Object[]> known = layout.inOrder(card);
    fitting.removeIf(
        width -> {
          Object[] values = layout.cut(width.expand(card));
          return !width.couldGive(card)
              || (known.isPresent() ? !agree(values, known.get()) : !areNumbers(values));
        });
  }

  /** A card's fields; empty if they are in doubt. */
  Optional<Object[]> fields(String card) {
    List<Object[]> cuts = fitting.stream().map(width -> layout.cut(width.expand(card))).toList();
    boolean certain = !cuts.isEmpty() && cuts.stream().allMatch(cut -> agree(cut, cuts.get(0)));
    return certain ? Optional.of(cuts.get(0)) : layout.inOrder(card);
  }

  private boolean areNumbers(Object[] values) {
    return values[0] != null && numeric().noneMatch(field -> values[field] instanceof String);
  }

  private boolean agree(Object[] one, Object[] other) {
    return numeric().allMatch(field -> Objects.equals(one[field], other[field]));
  }

  private IntStream numeric() {
    return IntStream.range(0, layout.names().size()).filter(field -> !layout.isName(field));
  }
}
