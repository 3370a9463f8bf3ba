package org.truebus.format.meters.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.truebus.io.ProblemLog;

/**
 * Unknown columns are ignored, so a misnamed optional one would turn kW into MW, or a flow into an
 * injection, without a word.
 */
final class LookAlikes {
  private static final int MAX_WORDS = 10;
  private static final Pattern NO_LETTERS = Pattern.compile("\\P{L}+");
  private static final Kind QUALITY = new Kind("quality qual validity", List.of("quality"));
  private static final List<Kind> KINDS =
      List.of(
          QUALITY,
          new Kind("multiplier mult", List.of("multiplier")),
          new Kind("unit units uom", List.of("unit")),
          new Kind("branch branchid line lineid to tobus far farbus", List.of("branch", "to")),
          new Kind("bias", List.of("bias_sigma")),
          new Kind("minimum low lower", List.of("min")),
          new Kind("maximum high upper", List.of("max")));

  /** The words that suggest one of some columns. */
  private record Kind(String words, List<String> columns) {
    boolean isIn(String title) {
      return Arrays.stream(NO_LETTERS.split(title.toLowerCase(Locale.ROOT), MAX_WORDS))
          .anyMatch(List.of(words.split(" "))::contains);
    }
  }

  private LookAlikes() {}

  /** For each column that the header lacks, warns of the first unknown title that suggests it. */
  static void check(Columns columns, BitSet known, ProblemLog log, int line) {
    check(KINDS, columns, known, log, line);
  }

  static void checkQuality(Columns columns, BitSet known, ProblemLog log, int line) {
    check(List.of(QUALITY), columns, known, log, line);
  }

  private static void check(
      List<Kind> kinds, Columns columns, BitSet known, ProblemLog log, int line) {
    for (Kind kind : kinds) {
      if (kind.columns().stream().anyMatch(name -> columns.index(name) != Columns.ABSENT)) {
        continue;
      }
      for (int column = 0; column < columns.width(); column++) {
        String title = columns.title(column);
        if (!known.get(column) && !columns.isTime(column) && kind.isIn(title)) {
          log.warn(
              line,
              "column %s is ignored; if it should count, name it '%s'"
                  .formatted(ProblemLog.quote(title), String.join("' or '", kind.columns())));
          break;
        }
      }
    }
  }
}
