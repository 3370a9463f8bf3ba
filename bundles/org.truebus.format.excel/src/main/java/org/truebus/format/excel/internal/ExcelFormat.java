package org.truebus.format.excel.internal;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.truebus.core.plugin.Option;
import org.truebus.format.meters.TableFormat;
import org.truebus.io.Input;
import org.truebus.io.Problem;
import org.truebus.io.ProblemLog;
import org.truebus.io.ReadOptions;
import org.truebus.io.text.Rows;

/** Meter files and historians' exports as Excel workbooks. */
public final class ExcelFormat extends TableFormat {
  @Override
  public boolean recognizes(Input input) {
    return isZip(input) || isCompoundFile(input);
  }

  private static boolean isZip(Input input) {
    return input.head().startsWith("PK\u0003\u0004");
  }

  /** The container of Excel 97 workbooks, and of any that has a password. */
  private static boolean isCompoundFile(Input input) {
    return input.head().startsWith("\u00D0\u00CF\u0011");
  }

  @Override
  public List<String> extensions() {
    return List.of("xlsx", "xlsm");
  }

  @Override
  public List<Option<?>> options() {
    return optionsWith(ReadOptions.SHEET);
  }

  @Override
  protected Optional<Rows> open(Input input, Predicate<List<String>> isHeader) throws IOException {
    if (!isZip(input)) {
      String cause =
          isCompoundFile(input) ? "an old .xls workbook, or one with a password" : "not a workbook";
      throw input.log().fatal(Problem.WHOLE_FILE, "this is " + cause + "; save it as .xlsx or CSV");
    }
    if (input.isStream()) {
      throw input.log().fatal(Problem.WHOLE_FILE, "a workbook must be given as a file, not piped");
    }
    Workbook workbook = new Workbook(input);
    Map<String, Rows> found = new LinkedHashMap<>();
    for (Workbook.Sheet sheet : workbook.sheets(input.settings().get(ReadOptions.SHEET))) {
      SheetRows.open(workbook, sheet, isHeader)
          .ifPresent(rows -> found.put(ProblemLog.quote(sheet.name()), rows));
    }
    if (found.size() > 1) {
      String cause = "several sheets have the expected header: " + ProblemLog.some(found.keySet());
      throw input.log().fatal(Problem.WHOLE_FILE, cause + "; say which with --sheet");
    }
    return found.values().stream().findFirst();
  }
}
