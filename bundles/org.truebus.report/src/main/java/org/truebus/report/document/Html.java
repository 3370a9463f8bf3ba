package org.truebus.report.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import org.truebus.io.AtomicFile;
import org.truebus.report.table.Column;
import org.truebus.report.table.Numbers;
import org.truebus.report.table.Page;
import org.truebus.report.table.Table;

/** Writes a document as one web page that loads nothing and runs nothing. */
public final class Html {
  /** Beyond this a browser grows slow, and the CSV files serve better. */
  private static final int MOST_ROWS = 3000;

  private static final int ROWS_UNFOLDED = 40;
  private static final int LONGEST_UNWRAPPED = 30;
  private static final String POLICY = "default-src 'none'; style-src 'unsafe-inline'";

  private Html() {}

  /** Writes the page, atomically. */
  public static void write(Document document, Path file) throws IOException {
    AtomicFile.write(file, out -> write(document, out));
  }

  /** Writes the page to a stream, and flushes it. */
  public static void write(Document document, OutputStream stream) throws IOException {
    Writer out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
    out.write("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n");
    out.write("<meta http-equiv=\"Content-Security-Policy\" content=\"" + POLICY + "\">\n");
    out.write("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
    out.write(
        element("title", document.title()) + "<style>\n" + styleSheet() + "</style></head>\n");
    out.write("<body>" + element("h1", document.title()));
    out.write("<section class=\"verdict" + (document.complete() ? "" : " failed") + "\">\n");
    for (String paragraph : document.verdict()) {
      out.write(element("p", paragraph));
    }
    out.write("</section>\n");
    List<Document.Section> sections = document.sections();
    for (Document.Section section : sections.subList(0, document.leading())) {
      section(out, section);
    }
    for (Plot plot : document.plots()) {
      out.write(Svg.figure(plot));
    }
    for (Document.Section section : sections.subList(document.leading(), sections.size())) {
      section(out, section);
    }
    out.write("<footer>Made by TrueBus</footer></body></html>\n");
    out.flush();
  }

  private static String styleSheet() throws IOException {
    try (InputStream in = Html.class.getResourceAsStream("report.css")) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static void section(Writer out, Document.Section section) throws IOException {
    int rows = section.table().rows().size();
    if (rows == 0) {
      return;
    }
    out.write(rows <= ROWS_UNFOLDED ? "<details open>" : "<details>");
    out.write("<summary>" + escape(section.title()));
    out.write(" <small>" + Numbers.count(rows, "row") + "</small></summary>\n");
    if (!section.note().isEmpty()) {
      out.write(element("p", section.note()));
    }
    if (rows > MOST_ROWS) {
      out.write(element("p", "The first " + MOST_ROWS + " rows; --out writes them all as CSV."));
    }
    table(out, section.table());
    out.write("</details>\n");
  }

  private static <R> void table(Writer out, Table<R> table) throws IOException {
    out.write("<div class=\"table\"><table><thead><tr>");
    for (Column<R> column : table.columns()) {
      out.write(cell("th", column, column.heading()));
    }
    out.write("</tr></thead><tbody>\n");
    for (R row : table.rows().subList(0, Math.min(table.rows().size(), MOST_ROWS))) {
      out.write("<tr>");
      for (Column<R> column : table.columns()) {
        out.write(cell("td", column, column.display(row)));
      }
      out.write("</tr>\n");
    }
    out.write("</tbody></table></div>\n");
  }

  private static String cell(String tag, Column<?> column, String text) {
    String look =
        column instanceof Column.Numeric
            ? " class=\"n\">"
            : text.length() > LONGEST_UNWRAPPED ? " class=\"wrap\">" : ">";
    return "<" + tag + look + escape(text) + "</" + tag + ">";
  }

  private static String element(String tag, String text) {
    return "<" + tag + ">" + escape(text) + "</" + tag + ">\n";
  }

  /** Text that stays text, between tags and in a quoted attribute. */
  static String escape(String text) {
    return Page.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
