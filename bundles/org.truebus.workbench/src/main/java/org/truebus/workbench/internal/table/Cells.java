package org.truebus.workbench.internal.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.swt.graphics.Image;
import org.truebus.io.text.Decimals;
import org.truebus.model.Element;
import org.truebus.report.table.Column;
import org.truebus.report.table.Table;
import org.truebus.workbench.internal.run.Note;
import org.truebus.workbench.internal.widget.Icons;

/**
 * The content of a table, as text.
 *
 * @param text the cell at a row and a column
 * @param elements those to which a row leads
 * @param icons the name of a row's icon, if it has one
 */
public record Cells(
    List<Heading> headings,
    int rows,
    BiFunction<Integer, Integer, String> text,
    IntFunction<List<Element>> elements,
    IntFunction<Optional<Image>> icons) {
  public static final Cells NONE =
      new Cells(List.of(), 0, (row, column) -> "", row -> List.of(), row -> Optional.empty());

  /** The title of a column, and whether its cells are aligned as numbers. */
  public record Heading(String title, boolean numeric) {}

  public static <R> Cells of(Table<R> table, Function<R, List<Element>> elements) {
    return new Cells(
        table.columns().stream()
            .map(column -> new Heading(column.heading(), column instanceof Column.Numeric))
            .toList(),
        table.rows().size(),
        (row, column) -> table.columns().get(column).display(table.rows().get(row)),
        row -> elements.apply(table.rows().get(row)),
        row -> Optional.empty());
  }

  public static Cells of(List<Note> notes) {
    return new Cells(
        List.of(new Heading("Kind", false), new Heading("Description", false)),
        notes.size(),
        (row, column) -> column == 0 ? notes.get(row).kind() : notes.get(row).message(),
        row -> notes.get(row).elements(),
        row -> Optional.of(Icons.image(notes.get(row).tone())));
  }

  /** The table with a column of text after its first, unless that would be blank throughout. */
  public Cells withSecondColumn(String title, IntFunction<String> cell) {
    if (IntStream.range(0, rows).mapToObj(cell).allMatch(String::isBlank)) {
      return this;
    }
    List<Heading> wider = new ArrayList<>(headings);
    wider.add(1, new Heading(title, false));
    return new Cells(
        wider,
        rows,
        (row, column) -> column == 1 ? cell.apply(row) : text.apply(row, Math.max(0, column - 1)),
        elements,
        icons);
  }

  public Cells withIcons(IntFunction<Optional<Image>> others) {
    return new Cells(headings, rows, text, elements, others);
  }

  /**
   * The rows that have every word of a filter in some cell, in order.
   *
   * @param sortColumn negative to keep the rows' own order
   */
  public int[] arrange(String filter, int sortColumn, boolean descending) {
    List<String> words =
        filter.isBlank()
            ? List.of()
            : List.of(filter.toLowerCase(Locale.ROOT).strip().split("\\s+"));
    IntStream kept =
        IntStream.range(0, rows).filter(row -> words.stream().allMatch(word -> has(row, word)));
    if (sortColumn < 0) {
      return kept.toArray();
    }
    Comparator<Key> order = Comparator.comparingDouble(Key::number).thenComparing(Key::text);
    return kept.mapToObj(row -> Key.of(row, text.apply(row, sortColumn)))
        .sorted(
            Comparator.comparing(Key::blank).thenComparing(descending ? order.reversed() : order))
        .mapToInt(Key::row)
        .toArray();
  }

  private boolean has(int row, String word) {
    return IntStream.range(0, headings.size())
        .anyMatch(column -> text.apply(row, column).toLowerCase(Locale.ROOT).contains(word));
  }

  /** The headings and some rows as a spreadsheet takes them; no text can become a formula. */
  public String toClipboard(int[] chosen) {
    StringJoiner lines = new StringJoiner("\n", "", "\n");
    lines.add(headings.stream().map(Heading::title).collect(Collectors.joining("\t")));
    for (int row : chosen) {
      lines.add(
          IntStream.range(0, headings.size())
              .mapToObj(column -> quoted(text.apply(row, column)))
              .collect(Collectors.joining("\t")));
    }
    return lines.toString();
  }

  private static String quoted(String cell) {
    boolean formula = cell.matches("(?s)\\s*[=+@-].+") && Double.isNaN(Decimals.parse(cell));
    String safe = formula ? "'" + cell : cell;
    return safe.matches("(?s).*[\t\n\r\"].*") ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }

  /** Numbers sort by value, p2 comes before p10, and blanks are last either way. */
  private record Key(int row, boolean blank, double number, String text) {
    private static final Pattern DIGITS = Pattern.compile("\\d{1,9}");

    static Key of(int row, String cell) {
      double number = Decimals.parse(cell);
      String text =
          Double.isNaN(number)
              ? DIGITS
                  .matcher(cell.toLowerCase(Locale.ROOT))
                  .replaceAll(run -> "0".repeat(9 - run.group().length()) + run.group())
              : "";
      return new Key(row, cell.isEmpty() || cell.equals("-"), number, text);
    }
  }
}
