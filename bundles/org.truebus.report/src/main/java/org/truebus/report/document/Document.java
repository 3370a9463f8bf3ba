package org.truebus.report.document;

import java.util.List;
import org.truebus.report.table.Table;

/**
 * What a person is shown of a result, whether in a terminal, a web page or the workbench.
 *
 * @param verdict the answer, in a few paragraphs; the first is the main one
 * @param complete false if some part could not be solved
 * @param leading how many of the sections come before the plots
 */
public record Document(
    String title,
    List<String> verdict,
    boolean complete,
    List<Plot> plots,
    List<Section> sections,
    int leading) {

  /** A document whose plots come before all its tables. */
  public Document(
      String title,
      List<String> verdict,
      boolean complete,
      List<Plot> plots,
      List<Section> sections) {
    this(title, verdict, complete, plots, sections, 0);
  }

  /** Copies the lists, so that the document cannot change. */
  public Document {
    verdict = List.copyOf(verdict);
    plots = List.copyOf(plots);
    sections = List.copyOf(sections);
  }

  /**
   * A table under a heading.
   *
   * @param note how to read it; may be empty
   * @param worstFirst whether its first rows tell most, so that a short view may stop after them
   */
  public record Section(String title, String note, Table<?> table, boolean worstFirst) {

    /** A table that is to be shown whole. */
    public Section(String title, String note, Table<?> table) {
      this(title, note, table, false);
    }
  }
}
