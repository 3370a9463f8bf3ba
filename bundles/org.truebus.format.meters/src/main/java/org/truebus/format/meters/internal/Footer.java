package org.truebus.format.meters.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.truebus.io.Problem;
import org.truebus.io.ProblemLog;

/**
 * The totals and notes under a table. A damaged row of readings has no readings either, so a footer
 * must show that it is one: by a usual first word, or by being a sentence.
 */
final class Footer {
  private static final int MAX_ROWS = 100;
  private static final int ROWS_TO_COMPARE = 10_000;
  private static final Pattern LABEL =
      Pattern.compile(
          "(?iu)[-=*_(\\[ ]*+(?:"
              + "(?:(?:grand |sub)?total[es]?|sum(?:me|a)?|somme|gesamt|average|avg|mean|count"
              + "|median|std ?dev|min(?:imum)?|max(?:imum)?|exported|generated|created|printed|source|notes?|page"
              + "|end|eof|confidential|copyright)(?:\\.|[ :,;*=)\\]].*)?"
              + "|\\d++ (?:rows?|records?|lines?|meters?|readings?|items?|entries)\\b.*"
              + "|[\\p{L} ]++:(?: .*)?|\u00A9.*|[-=*_]*+(?<=...))");
  private static final Pattern SENTENCE = Pattern.compile("[-=*(\\[ ]*+\\p{L}\\S*+\\s++\\S.*");

  /** Tells of a row that could not be used. */
  @FunctionalInterface
  interface Faults {
    void report(int line, String cause) throws IOException;
  }

  private final Table table;
  private final Predicate<List<String>> isData;
  private final Predicate<List<String>> hasReading;
  private final List<Problem> rows = new ArrayList<>();
  private boolean compared;
  private boolean dataHasLabels;
  private boolean dataHasSentences;

  /**
   * Looks for the footer of one table.
   *
   * @param isData whether a row has the place or the time that only a row of readings has
   * @param hasReading whether a row has a number where readings stand, as a total has too
   */
  Footer(Table table, Predicate<List<String>> isData, Predicate<List<String>> hasReading) {
    this.table = table;
    this.isData = isData;
    this.hasReading = hasReading;
  }

  /** Keeps the present row if it may belong to the footer, and says whether it did. */
  boolean takes() throws IOException {
    List<String> cells = table.rows().cells();
    if (rows.size() == MAX_ROWS || isData.test(cells)) {
      return false;
    }
    compare();
    String first = first(cells);
    boolean doubtful = dataHasLabels && (table.rows().unterminated() || hasReading.test(cells));
    boolean label = isLabel(first) && !doubtful;
    boolean note = !rows.isEmpty() || !dataHasSentences && isSentence(first);
    if (!label && (!note || hasReading.test(cells))) {
      return false;
    }
    rows.add(new Problem("", table.rows().line(), ProblemLog.quote(first)));
    return true;
  }

  /** Where ids read like notes, the stump of a row must not pass for one. */
  private void compare() throws IOException {
    if (!compared) {
      compared = true;
      int[] rowsLeft = {ROWS_TO_COMPARE};
      table.anyRow(
          cells -> {
            if (isData.test(cells)) {
              dataHasLabels |= isLabel(first(cells));
              dataHasSentences |= isSentence(first(cells));
            }
            return --rowsLeft[0] == 0;
          });
    }
  }

  private static String first(List<String> cells) {
    return cells.stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("").replace('\n', ' ');
  }

  private static boolean isLabel(String text) {
    return LABEL.matcher(text).matches();
  }

  private static boolean isSentence(String text) {
    return SENTENCE.matcher(text).matches();
  }

  /** More readings follow, so the rows that were kept are no footer. */
  void revoke(Faults faults) throws IOException {
    for (Problem row : rows) {
      faults.report(
          row.line(), row.message() + " stands among the readings; a remark starts with #");
    }
    rows.clear();
  }

  /** The table has ended, so the rows that were kept are its footer. */
  void confirm() {
    rows.forEach(row -> table.log().warn(row.line(), "footer " + row.message() + " skipped"));
    rows.clear();
  }
}
