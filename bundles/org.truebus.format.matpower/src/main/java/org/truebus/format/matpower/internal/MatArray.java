package org.truebus.format.matpower.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.truebus.io.Problem;
import org.truebus.io.importer.Budget;

/**
 * A variable, field or cell of a MAT-file. Its content is read only on request, and a case needs
 * none deeper than a cell in a field, so nesting costs nothing.
 */
final class MatArray {
  private static final int CELL = 1;
  private static final int STRUCT = 2;
  private static final int CHAR = 4;
  private static final int FIRST_NUMERIC = 6;
  private static final int LAST_NUMERIC = 15;
  private static final int OWN_BYTES = 250;

  private final Budget budget;
  private final ByteBuffer content;
  private int kind;
  private int rows;
  private int columns;
  private String name = "";

  MatArray(MatElement element, Budget budget) throws IOException {
    MatElement.require(element.isArray());
    this.budget = budget;
    this.content = element.data();
    spend(OWN_BYTES);
    if (!content.hasRemaining()) {
      kind = FIRST_NUMERIC;
      return;
    }
    MatElement flags = MatElement.next(content);
    MatElement.require(flags.count() > 0);
    kind = (int) ((long) flags.number(0) & 0xFF);
    // Beyond the numeric classes come objects, which have another layout.
    if (kind <= LAST_NUMERIC) {
      MatElement sizes = MatElement.next(content);
      MatElement.require(sizes.count() >= 2 && sizes.number(0) >= 0 && sizes.number(1) >= 0);
      rows = (int) sizes.number(0);
      columns = (int) sizes.number(1);
      kind = sizes.count() == 2 ? kind : 0;
      name = text(MatElement.next(content));
    }
  }

  private void spend(long bytes) throws IOException {
    budget.spend(bytes, Problem.WHOLE_FILE);
  }

  private String text(MatElement element) throws IOException {
    spend(4L * element.data().limit());
    return element.text();
  }

  private ByteBuffer rest() {
    return content.slice().order(content.order());
  }

  String name() {
    return name;
  }

  /** The fields of a single struct; none for anything else. */
  Map<String, MatArray> fields() throws IOException {
    Map<String, MatArray> fields = new LinkedHashMap<>();
    if (kind == STRUCT && rows == 1 && columns == 1) {
      ByteBuffer rest = rest();
      MatElement length = MatElement.next(rest);
      MatElement.require(length.count() == 1);
      int width = (int) length.number(0);
      String names = text(MatElement.next(rest));
      for (int at = 0; width > 0 && width <= names.length() - at; at += width) {
        String field = names.substring(at, at + width).split("\0", 2)[0];
        fields.put(field, new MatArray(MatElement.next(rest), budget));
      }
    }
    return fields;
  }

  /** Numbers or names. Anything else is empty text, which no table of a case may be. */
  Value value() throws IOException {
    if (kind >= FIRST_NUMERIC && kind <= LAST_NUMERIC) {
      return numbers();
    }
    if (kind == CHAR) {
      return new Value.Cells(lines());
    }
    return kind == CELL ? cells() : new Value.Text("");
  }

  /** Of complex numbers, as pandapower writes its branches, these are the real parts. */
  private Value numbers() throws IOException {
    if (rows == 0 || columns == 0) {
      return new Value.Matrix(0, 0, new double[0], new int[0]);
    }
    MatElement stored = MatElement.next(rest());
    MatElement.require((long) rows * columns == stored.count());
    spend((long) Double.BYTES * stored.count());
    double[] data = new double[stored.count()];
    for (int i = 0; i < data.length; i++) {
      data[i % rows * columns + i / rows] = stored.number(i);
    }
    return new Value.Matrix(rows, columns, data, new int[0]);
  }

  private List<String> lines() throws IOException {
    String text = rows == 0 || columns == 0 ? "" : text(MatElement.next(rest()));
    if (rows <= 1 || (long) rows * columns != text.length()) {
      return List.of(text);
    }
    List<String> lines = new ArrayList<>();
    for (int row = 0; row < rows && columns > 0; row++) {
      spend(OWN_BYTES);
      StringBuilder line = new StringBuilder();
      for (int at = row; at < text.length(); at += rows) {
        line.append(text.charAt(at));
      }
      lines.add(line.toString());
    }
    return lines;
  }

  /** The first column, or the only row. */
  private Value cells() throws IOException {
    List<String> names = new ArrayList<>();
    ByteBuffer rest = rest();
    for (int i = 0; i < (rows == 1 ? columns : rows) && rest.hasRemaining(); i++) {
      MatArray cell = new MatArray(MatElement.next(rest), budget);
      names.add(cell.kind == CHAR ? String.join(" ", cell.lines()) : "");
    }
    return new Value.Cells(names);
  }
}
