package org.truebus.report.table;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.truebus.core.plugin.Finding.Subject;

/**
 * Rows with their columns.
 *
 * @param name its key in JSON, and the base name of its CSV file
 * @param elements the elements of the network to which a row refers, the main one first
 * @param <R> the type of a row
 */
public record Table<R>(
    String name, List<Column<R>> columns, List<R> rows, Function<R, List<Element>> elements) {

  /** A table whose rows refer to no elements. */
  public Table(String name, List<Column<R>> columns, List<R> rows) {
    this(name, columns, rows, row -> List.of());
  }

  /** This table, each of whose rows refers to some elements. */
  public Table<R> withElements(Function<R, List<Element>> others) {
    return new Table<>(name, columns, rows, others);
  }

  /** This table, each of whose rows is about one element. */
  public Table<R> about(Subject subject, Function<R, String> id) {
    return withElements(row -> List.of(Element.of(subject, id.apply(row))));
  }

  /** The rows that score highest, highest first. NaN scores lowest. */
  public Table<R> top(int count, ToDoubleFunction<R> score) {
    // Negating keeps NaN, which sorts above every number, at the end.
    Comparator<R> order = Comparator.comparingDouble(row -> -score.applyAsDouble(row));
    return new Table<>(name, columns, rows.stream().sorted(order).limit(count).toList(), elements);
  }
}
