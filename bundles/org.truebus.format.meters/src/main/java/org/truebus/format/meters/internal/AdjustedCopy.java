package org.truebus.format.meters.internal;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Phrases;
import org.truebus.io.Adjustment;
import org.truebus.io.Channel;
import org.truebus.io.MeterRow;
import org.truebus.io.PointRow;
import org.truebus.io.text.Decimals;

/**
 * Copies a meter file from its header on, row by row, with some meters adjusted. Every column is
 * kept. The copy has commas between its cells, and so points in its numbers.
 */
final class AdjustedCopy {
  private static final int DIGITS = 6;
  private static final List<Column> ACCURACY =
      List.of(Column.SIGMA, Column.PERCENT_OF_READING, Column.PERCENT_OF_SCALE);

  private final Table table;
  private final Columns columns;
  private final MeterParser parser;
  private final Numbers numbers;
  private final Map<String, Adjustment> adjustments;
  private final List<String> header;
  private final int givenWidth;
  private final Map<Column, Integer> positions = new EnumMap<>(Column.class);
  private ScanRows scan = new ScanRows(Stamp.NONE, 0);
  private String time = "";

  AdjustedCopy(Table table, Grid grid, Map<String, Adjustment> adjustments) throws IOException {
    this.table = table;
    this.adjustments = adjustments;
    header = new ArrayList<>(table.rows().cells());
    givenWidth = header.size();
    columns = new Columns(header);
    parser = new MeterParser(table, columns, grid, false);
    Stream.of(Column.values())
        .filter(
            column ->
                column.compareTo(Column.VALUE) >= 0
                    && columns.index(column.title) != Columns.ABSENT)
        .forEach(column -> positions.put(column, columns.index(column.title)));
    numbers = new Numbers(table, Set.copyOf(positions.values())::contains);
    provide(Column.MULTIPLIER, adjustment -> adjustment.multiplier() != 1);
    provide(Column.CORRECTION, adjustment -> adjustment.correction() != 0);
  }

  private void provide(Column column, Predicate<Adjustment> needsIt) {
    if (!positions.containsKey(column) && adjustments.values().stream().anyMatch(needsIt)) {
      positions.put(column, header.size());
      header.add(column.title);
    }
  }

  void writeTo(Writer out) throws IOException {
    write(header, out);
    while (table.rows().next()) {
      List<String> cells = table.rows().cells();
      write(
          columns.isHeader(cells) ? header : parser.isMeter(cells) ? adjusted(cells) : cells, out);
    }
    out.flush();
  }

  private List<String> adjusted(List<String> given) throws IOException {
    if (!columns.time(given).isEmpty() && !columns.time(given).equals(time)) {
      time = columns.time(given);
      scan = new ScanRows(Stamp.NONE, 0);
    }
    List<String> cells =
        new ArrayList<>(
            IntStream.range(0, header.size())
                .mapToObj(k -> k < givenWidth ? Table.cell(given, k) : "")
                .toList());
    try {
      int meters = scan.rows().size();
      parser.parseInto(scan);
      for (Column column : positions.keySet()) {
        respell(cells, column);
      }
      if (scan.rows().size() > meters) {
        MeterRow row = scan.rows().get(meters);
        adjust(cells, row.id(), row.channel());
      } else {
        PointRow point = scan.points().get(scan.points().size() - 1);
        adjust(cells, point.id(), point.channel());
      }
      return cells;
    } catch (RowFault fault) {
      // It was skipped with a warning, and will be again.
      return given;
    }
  }

  private double number(List<String> cells, Column column) throws RowFault, IOException {
    String text =
        Table.cell(cells, positions.getOrDefault(column, Columns.ABSENT)).replace("%", "").strip();
    return Numbers.looksLikeOne(text) ? numbers.parse(column.title, text, 0) : Double.NaN;
  }

  private void respell(List<String> cells, Column column) throws RowFault, IOException {
    double number = number(cells, column);
    if (!Double.isNaN(number) && number != Decimals.parse(cells.get(positions.get(column)))) {
      cells.set(positions.get(column), Decimals.format(number));
    }
  }

  private void adjust(List<String> cells, String id, Channel channel) {
    Adjustment adjustment = adjustments.getOrDefault(id, Adjustment.NONE);
    Channel adjusted = adjustment.of(channel);
    if (adjusted.multiplier() != channel.multiplier()) {
      set(cells, Column.MULTIPLIER, adjusted.multiplier());
    }
    if (adjusted.correction() != channel.correction()) {
      set(cells, Column.CORRECTION, adjusted.correction());
    }
    for (Column column : ACCURACY) {
      double size =
          Decimals.parse(Table.cell(cells, positions.getOrDefault(column, Columns.ABSENT)));
      if (size > 0 && adjustment.sigmaFactor() != 1) {
        set(cells, column, size * adjustment.sigmaFactor());
      }
    }
  }

  private void set(List<String> cells, Column column, double value) {
    String text = Phrases.rounded(value, DIGITS);
    // Under --decimal comma, 1.234 would be read as a thousand and more.
    cells.set(positions.get(column), text.matches("-?[1-9]\\d{0,2}\\.\\d{3}") ? text + "0" : text);
  }

  private static void write(List<String> cells, Writer out) throws IOException {
    out.write(cells.stream().map(AdjustedCopy::quoted).collect(Collectors.joining(",", "", "\n")));
  }

  /** A spreadsheet must not take a cell for a formula. */
  private static String quoted(String cell) {
    boolean formula =
        cell.length() > 1
            && "=+-@".indexOf(cell.charAt(0)) >= 0
            && Double.isNaN(Decimals.parse(cell))
            && !cell.matches("(?i)-inf(inity)?|=\"[^\"]*\"");
    String text = formula ? "'" + cell : cell;
    return text.chars().anyMatch(c -> ",;|\"\t\r\n".indexOf(c) >= 0)
        ? '"' + text.replace("\"", "\"\"") + '"'
        : text;
  }
}
