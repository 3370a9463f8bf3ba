package org.truebus.format.meters.internal.csv;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.truebus.core.plugin.Option;
import org.truebus.format.meters.TableFormat;
import org.truebus.format.meters.internal.MeterTables;
import org.truebus.io.Input;
import org.truebus.io.ReadOptions;
import org.truebus.io.text.Rows;

/** Meter files and historians' exports as delimited text. */
public final class CsvFormat extends TableFormat {

  @Override
  public boolean recognizes(Input input) {
    if (input.head().startsWith("PK\u0003\u0004")) {
      return false;
    }
    return input
        .head()
        .lines()
        .filter(line -> !line.isBlank())
        .limit(MAX_TITLE_ROWS)
        .anyMatch(line -> DelimitedRows.isHeader(line, MeterTables::isAnyHeader));
  }

  @Override
  public List<String> extensions() {
    return List.of("csv", "tsv", "txt");
  }

  @Override
  public List<Option<?>> options() {
    return optionsWith(ReadOptions.ENCODING);
  }

  @Override
  protected Optional<Rows> open(Input input, Predicate<List<String>> isHeader) throws IOException {
    return DelimitedRows.open(input, isHeader);
  }
}
