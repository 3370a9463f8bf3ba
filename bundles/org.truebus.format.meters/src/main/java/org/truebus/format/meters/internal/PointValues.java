package org.truebus.format.meters.internal;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Indication;
import org.truebus.io.PointCheck;
import org.truebus.io.PointRow;
import org.truebus.io.ProblemLog;

/** Reads the values of status, tap and sections points, and refuses those that cannot be true. */
final class PointValues {
  private static final List<String> CLOSED =
      List.of("closed", "close", "on", "true", "in", "in service");
  private static final List<String> OPEN =
      List.of("open", "opened", "off", "false", "out", "out of service", "tripped");

  private final PointCheck check;
  private final Numbers numbers;

  PointValues(Grid grid, Numbers numbers) {
    this.check = new PointCheck(grid);
    this.numbers = numbers;
  }

  private static boolean isStatusWord(String cell) {
    String word = cell.toLowerCase(Locale.ROOT);
    return CLOSED.contains(word) || OPEN.contains(word);
  }

  /** A point's value as it is delivered; NaN for an empty cell. */
  double read(PointRow point, String cell) throws RowFault, IOException {
    if (Numbers.isNothing(cell)) {
      return Double.NaN;
    }
    boolean word = point.kind() == Indication.Kind.STATUS && !Numbers.looksLikeOne(cell);
    double value = word ? status(point, cell) : numbers.reading("value", cell);
    Indication said = point.indication(value);
    Optional<String> fault = faultOf(said);
    if (fault.isPresent()) {
      throw new RowFault(fault.get(), said.withValue(0).toString());
    }
    return value;
  }

  /** A word means what it says, whatever the multiplier and the correction do to numbers. */
  private static double status(PointRow point, String cell) throws RowFault {
    if (!isStatusWord(cell)) {
      throw new RowFault(
          "status " + ProblemLog.quote(cell) + " is not one of 1, 0, closed, open, on, off");
    }
    double meant = CLOSED.contains(cell.toLowerCase(Locale.ROOT)) ? 1 : 0;
    return (meant - point.channel().correction()) / point.channel().multiplier() + 0.0;
  }

  /** Why an indication cannot be true of the grid; empty if it can. */
  Optional<String> faultOf(Indication said) {
    return check.faultOf(said);
  }
}
