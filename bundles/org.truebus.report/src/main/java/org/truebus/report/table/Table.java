package org.truebus.report.table;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Rows with their columns.
 *
 * @param name its key in JSON, and the base name of its CSV file
 * @param <R> the type of a row
 */
public record Table<R>(String name, List<Column<R>> columns, List<R> rows) {

  /** The rows that score highest, highest first. NaN scores lowest. */
  public Table<R> top(int count, ToDoubleFunction<R> score) {
    // Negating keeps NaN, which sorts above every number, at the end.
    Comparator<R> order = Comparator.comparingDouble(row -> -score.applyAsDouble(row));
    return new Table<>(name, columns, rows.stream().sorted(order).limit(count).toList());
  }
}
