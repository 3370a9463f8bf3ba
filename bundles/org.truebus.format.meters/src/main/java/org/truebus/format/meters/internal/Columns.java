package org.truebus.format.meters.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A header, whose names are matched in any letter case and with blanks for underscores. */
final class Columns {
  static final int ABSENT = -1;

  /** The length of a time of day without colons, such as 150900. */
  private static final int COMPACT_CLOCK = 6;

  private static final List<String> TIME_NAMES =
      List.of("time", "timestamp", "time_stamp", "datetime", "date_time", "date/time");

  private static final List<String> PLACES = List.of("bus", "branch", "equipment");

  /** Other titles, which count where no column has the proper one. */
  private static final Map<String, List<String>> SYNONYMS =
      Map.of(
          "unit", List.of("units", "uom"),
          "branch", List.of("branch_id"),
          "to", List.of("to_bus"),
          "circuit", List.of("ckt"));

  private final List<String> header;
  private final List<String> names = new ArrayList<>();
  private final int time;
  private final int date;

  Columns(List<String> cells) {
    this(cells, ABSENT);
  }

  /** A header whose time is in the column {@code fallback} unless some column is named so. */
  Columns(List<String> cells, int fallback) {
    header = List.copyOf(cells);
    for (String cell : cells) {
      String name =
          cell.toLowerCase(Locale.ROOT).replace('\n', ' ').replace(' ', '_').replace('-', '_');
      // A historian may name the time zone or the unit of time, as in "Time (UTC)".
      boolean temporal = name.startsWith("time") || name.startsWith("date");
      int remark = temporal ? name.replace('[', '(').indexOf('(') : -1;
      names.add(remark > 0 ? name.substring(0, remark).replaceFirst("_$", "") : name);
    }
    while (!names.isEmpty() && names.get(names.size() - 1).isEmpty()) {
      names.remove(names.size() - 1);
    }
    int first = first(TIME_NAMES);
    date = index("date");
    time = first == ABSENT && date == ABSENT ? fallback : first;
  }

  static boolean isMeterHeader(List<String> cells) {
    Columns columns = new Columns(cells);
    return columns.index("type") != ABSENT && columns.first(PLACES) != ABSENT;
  }

  /** The column of the first of some names that the header has. */
  int first(List<String> candidates) {
    for (String name : candidates) {
      if (index(name) != ABSENT) {
        return index(name);
      }
    }
    return ABSENT;
  }

  int index(String name) {
    int index = names.indexOf(name);
    for (String synonym : SYNONYMS.getOrDefault(name, List.of())) {
      index = index == ABSENT ? names.indexOf(synonym) : index;
    }
    return index;
  }

  boolean isRepeated(String name) {
    return names.indexOf(name) != names.lastIndexOf(name);
  }

  int width() {
    return names.size();
  }

  /** Whether a row is as wide as the header with its untitled columns, where notes may stand. */
  boolean linesUp(List<String> cells) {
    return cells.size() == header.size();
  }

  String title(int column) {
    return header.get(column);
  }

  /** Whether a row repeats the header, as happens where files were joined end to end. */
  boolean isHeader(List<String> cells) {
    return linesUp(cells) && header.get(0).equals(cells.get(0)) && header.equals(cells);
  }

  boolean hasTime() {
    return time != ABSENT || date != ABSENT;
  }

  /** The title of the column of times; empty if there is only one of dates. */
  String timeTitle() {
    return Table.cell(header, time);
  }

  boolean isTime(int column) {
    return column == time || column == date;
  }

  /** A row's time, joined to its date where that has a column of its own. */
  String time(List<String> cells) {
    String clock = clock(cells);
    String day = day(cells);
    if (day.isEmpty() || clock.isEmpty()) {
      return day.isEmpty() ? clock : day;
    }
    // A time that does not start with the hour has a date of its own.
    int colon = clock.indexOf(':');
    return colon == 1 || colon == 2 || clock.length() <= COMPACT_CLOCK ? day + " " + clock : clock;
  }

  /** A row's cell in the column of times; empty if there is only one of dates. */
  String clock(List<String> cells) {
    return Table.cell(cells, time);
  }

  /** A row's cell in the column of dates; empty if there is none. */
  String day(List<String> cells) {
    return Table.cell(cells, date);
  }
}
