package org.truebus.report.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;

/** Plain text for a person: lines, wrapped paragraphs and aligned tables. */
public final class Page implements Flushable {
  private static final int WIDTH = 100;
  private static final int NAMES_SHOWN = 20;
  private static final String INDENT = "  ";

  private final Writer out;

  public Page(OutputStream stream) {
    out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
  }

  /** Text from a file, without the control characters that would steer a terminal. */
  public static String printable(String text) {
    char[] characters = text.toCharArray();
    for (int i = 0; i < characters.length; i++) {
      characters[i] = Character.isISOControl(characters[i]) ? ' ' : characters[i];
    }
    return new String(characters);
  }

  /** The first of some names, and how many more there are. */
  public static String some(List<String> names) {
    int more = names.size() - NAMES_SHOWN;
    return more > 0
        ? String.join(", ", names.subList(0, NAMES_SHOWN)) + " and " + more + " more"
        : String.join(", ", names);
  }

  public void line(String text) throws IOException {
    out.write(printable(text).stripTrailing());
    out.write('\n');
  }

  /** A line with an empty one above it. */
  public void heading(String text) throws IOException {
    line("");
    line(text);
  }

  /** An indented paragraph. */
  public void item(String text) throws IOException {
    paragraph(INDENT, INDENT + INDENT, text);
  }

  /** A paragraph whose first line and later lines have their own beginnings. */
  public void paragraph(String first, String later, String text) throws IOException {
    StringBuilder line = new StringBuilder(first);
    int bare = line.length();
    for (String word : text.split(" ")) {
      if (line.length() > bare && line.length() + word.length() > WIDTH) {
        line(line.toString());
        line = new StringBuilder(later);
        bare = line.length();
      }
      line.append(word).append(' ');
    }
    line(line.toString());
  }

  /** A table with its headings; text is aligned left and numbers right. */
  public <R> void table(Table<R> table) throws IOException {
    List<Column<R>> columns = table.columns();
    List<String[]> lines = new ArrayList<>();
    lines.add(columns.stream().map(Column::heading).toArray(String[]::new));
    for (R row : table.rows()) {
      lines.add(columns.stream().map(column -> column.display(row)).toArray(String[]::new));
    }
    int[] widths = new int[columns.size()];
    for (String[] cells : lines) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], cells[i].length());
      }
    }
    for (String[] cells : lines) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        String padding = " ".repeat(widths[i] - cells[i].length());
        boolean right = columns.get(i) instanceof Column.Numeric;
        line.append(INDENT).append(right ? padding : cells[i]).append(right ? cells[i] : padding);
      }
      line(line.toString());
    }
  }

  @Override
  public void flush() throws IOException {
    out.flush();
  }
}
