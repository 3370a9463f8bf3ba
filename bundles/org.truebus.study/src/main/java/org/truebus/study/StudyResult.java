package org.truebus.study;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import org.truebus.report.document.Document;
import org.truebus.report.document.Html;
import org.truebus.report.table.CsvFolder;
import org.truebus.report.table.JsonLines;
import org.truebus.report.table.Page;
import org.truebus.report.table.Table;

/**
 * What a study found.
 *
 * @param document the verdict, plots and tables for a person
 * @param data the tables for other programs, in full precision
 * @param json the fields of the JSON object
 */
public record StudyResult(Document document, List<Table<?>> data, Json json) {
  private static final int ROWS_IN_TEXT = 10;

  /** A result whose JSON and CSV files are the tables of its document. */
  public static StudyResult of(Document document) {
    List<Table<?>> tables =
        document.sections().stream().<Table<?>>map(Document.Section::table).toList();
    return new StudyResult(
        document,
        tables,
        out -> {
          for (Table<?> table : tables) {
            out.table(table);
          }
        });
  }

  /** Writes the fields that are a study's own. The document's {@code verdict} follows them. */
  @FunctionalInterface
  public interface Json {
    void write(JsonLines out) throws IOException;
  }

  /** Writes one JSON object on one line. */
  public void writeJson(OutputStream stream) throws IOException {
    JsonLines out = new JsonLines(stream);
    out.line(
        () -> {
          json.write(out);
          out.texts("verdict", document.verdict());
        });
  }

  /** Writes the verdict and the tables, of which long ones are cut short. */
  public void writeText(OutputStream stream) throws IOException {
    Page page = new Page(stream);
    for (String paragraph : document.verdict()) {
      if (paragraph.startsWith("  ")) {
        page.line(paragraph); // A command, which must stay whole to be copied.
      } else {
        page.paragraph("", "  ", paragraph);
      }
    }
    for (Document.Section section : document.sections()) {
      int rows = section.table().rows().size();
      int shown = section.worstFirst() ? Math.min(rows, ROWS_IN_TEXT) : rows;
      if (rows > 0) {
        String cut = shown < rows ? " (" + shown + " of " + rows + "; --out writes all)" : "";
        page.heading(section.title() + cut);
        page.table(section.table().top(shown, row -> 0));
        if (!section.note().isEmpty()) {
          page.paragraph("  ", "  ", section.note());
        }
      }
    }
    page.flush();
  }

  /** Writes a self-contained web page, atomically. */
  public void writeHtml(Path file) throws IOException {
    Html.write(document, file);
  }

  /**
   * Writes a CSV file for each of the {@link #data} tables, each atomically.
   *
   * @param inputs files that must not be overwritten
   */
  public void writeCsv(Path folder, List<Path> inputs) throws IOException {
    try (CsvFolder files = new CsvFolder(folder, inputs)) {
      for (Table<?> table : data) {
        files.add(table);
      }
      files.commit();
    }
  }
}
