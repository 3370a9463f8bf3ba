package org.truebus.format.meters.internal;

import java.io.IOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.truebus.core.meter.Quality;
import org.truebus.io.ProblemLog;
import org.truebus.io.ReadOptions;
import org.truebus.io.text.QualityCodes;
import org.truebus.io.text.QualityWords;

/** Reads a table's column of qualities. */
final class Qualities {
  private static final int MAX_REMEMBERED = 1000;
  private static final int ROWS_TO_COMPARE = 10_000;

  private final Table table;
  private final int column;
  private final Map<String, Quality> given;
  private final Map<String, Quality> remembered = new HashMap<>();
  private final Optional<QualityCodes> chosen;

  /** The system that the codes read so far come from. */
  private Optional<QualityCodes> shown = Optional.empty();

  private Optional<Quality> guessedZero = Optional.empty();
  private long zeros;
  private long others;

  Qualities(Table table, int column) {
    this.table = table;
    this.column = column;
    String codes = table.input().settings().get(ReadOptions.QUALITY_CODES);
    chosen =
        ReadOptions.AUTO.equals(codes) ? Optional.empty() : Optional.of(QualityCodes.named(codes));
    given =
        QualityWords.given(
            table.input().settings().get(ReadOptions.QUALITY_WORDS), Qualities::fold);
  }

  private static String fold(String word) {
    return Table.ordinary(word).strip().toLowerCase(Locale.ROOT);
  }

  /** The quality of the present row; good if the table has no such column. */
  Quality read() throws RowFault, IOException {
    if (column == Columns.ABSENT) {
      return Quality.GOOD;
    }
    String cell = Table.cell(table.rows().cells(), column);
    Quality quality = remembered.get(cell);
    if (quality == null) {
      if (chosen.isEmpty() && isZero(cell) && !given.containsKey(fold(cell))) {
        return zero();
      }
      quality = meaning(cell).orElseThrow(() -> unknown(cell));
      if (remembered.size() < MAX_REMEMBERED) {
        remembered.put(cell, quality);
      }
    }
    others++;
    return quality;
  }

  private static boolean isZero(String cell) {
    return "0".equals(cell) || QualityCodes.number(cell).orElse(1) == 0;
  }

  private Optional<Quality> meaning(String cell) {
    if (given.containsKey(fold(cell)) || Numbers.isNothing(cell)) {
      return Optional.of(given.getOrDefault(fold(cell), Quality.GOOD));
    }
    OptionalLong code = QualityCodes.number(cell);
    if (code.isEmpty()) {
      return QualityCodes.ofBitString(cell).or(() -> QualityWords.of(Table.ordinary(cell)));
    }
    return chosen.or(() -> learnFrom(cell)).flatMap(system -> system.meaning(code.getAsLong()));
  }

  private Optional<QualityCodes> learnFrom(String cell) {
    long code = QualityCodes.number(cell).orElse(0);
    Optional<QualityCodes> system = QualityCodes.suggestedBy(code);
    // OPC DA's other codes could as well be the flags of a system in which 0 is good.
    if (system.filter(s -> s == QualityCodes.OPC_UA || code >= 192).isPresent()) {
      shown = system;
    }
    return system;
  }

  /** The other codes show what 0 means. Failing that, the usual quality is taken to be good. */
  private Quality zero() throws IOException {
    if (shown.isEmpty() && guessedZero.isEmpty()) {
      table.anyRow(cells -> cells.size() > 1 && count(Table.cell(cells, column)));
      guessedZero = Optional.of(zeros >= others ? Quality.GOOD : Quality.BAD);
      if (shown.isEmpty()) {
        String cause = "quality 0 is taken as %s; say what it means with --quality-codes or %s";
        table
            .log()
            .warn(
                table.rows().line(), cause.formatted(guessedZero.get().code(), "--quality-words"));
      }
    }
    return shown.flatMap(system -> system.meaning(0)).or(() -> guessedZero).orElseThrow();
  }

  /** Notes a cell, and says whether enough have been seen. */
  private boolean count(String cell) {
    if (isZero(cell)) {
      zeros++;
    } else {
      others++;
      learnFrom(cell);
    }
    return shown.isPresent() || zeros + others > ROWS_TO_COMPARE;
  }

  private static RowFault unknown(String cell) {
    String word = ProblemLog.quote(cell);
    String pair = word.substring(0, word.length() - 1) + "=bad'";
    String codes = QualityCodes.number(cell).isPresent() ? ", or with --quality-codes" : "";
    return new RowFault(
        "unknown quality %s; map it to good, suspect or bad, as in --quality-words %s%s"
            .formatted(word, pair, codes));
  }
}
