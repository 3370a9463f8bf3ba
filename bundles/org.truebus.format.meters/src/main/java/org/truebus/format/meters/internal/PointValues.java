package org.truebus.format.meters.internal;

import java.io.IOException;
import java.util.Optional;
import java.util.OptionalInt;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Indication;
import org.truebus.io.PointCheck;
import org.truebus.io.PointRow;
import org.truebus.io.ProblemLog;
import org.truebus.io.text.StatusWords;

/** Reads the values of status, tap and sections points, and refuses those that cannot be true. */
final class PointValues {
  private final PointCheck check;
  private final Numbers numbers;

  PointValues(Grid grid, Numbers numbers) {
    this.check = new PointCheck(grid);
    this.numbers = numbers;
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
    OptionalInt meant = StatusWords.of(cell);
    if (meant.isEmpty()) {
      throw new RowFault(
          "status " + ProblemLog.quote(cell) + " is not one of 1, 0, closed, open, on, off");
    }
    return (meant.getAsInt() - point.channel().correction()) / point.channel().multiplier() + 0.0;
  }

  /** Why an indication cannot be true of the grid; empty if it can. */
  Optional<String> faultOf(Indication said) {
    return check.faultOf(said);
  }
}
