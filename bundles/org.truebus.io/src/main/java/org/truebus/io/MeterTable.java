package org.truebus.io;

import java.util.ArrayList;
import java.util.List;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;

/** The meters of a grid in their own units, from which scans are made. Immutable. */
public final class MeterTable {
  private final Grid grid;
  private final List<MeterRow> rows;
  private final List<Meter> meters;

  /** A table of the given rows, whose indices refer to the grid. */
  public MeterTable(Grid grid, List<MeterRow> rows) {
    this(grid, rows, List.of());
  }

  private MeterTable(Grid grid, List<MeterRow> rows, List<Meter> earlier) {
    this.grid = grid;
    this.rows = List.copyOf(rows);
    List<Meter> converted = new ArrayList<>(rows.size());
    for (MeterRow row : rows) {
      converted.add(row.toMeter(grid));
    }
    boolean same = converted.size() == earlier.size() && converted.equals(earlier);
    this.meters = same ? earlier : List.copyOf(converted);
  }

  /** A table of other rows. If the meters are the same, its scans share their list with ours. */
  public MeterTable withRows(List<MeterRow> others) {
    return new MeterTable(grid, others, meters);
  }

  public List<MeterRow> rows() {
    return rows;
  }

  /** The table's own readings, as a scan without a time. */
  public Scan scan() {
    return scan("");
  }

  /** The table's own readings, as a scan at the given time. */
  public Scan scan(String time) {
    double[] readings = new double[rows.size()];
    for (int i = 0; i < readings.length; i++) {
      readings[i] = rows.get(i).value();
    }
    return scan(time, readings);
  }

  /**
   * A scan of other readings.
   *
   * @param readings one for each row, in that meter's unit; NaN if lost
   */
  public Scan scan(String time, double[] readings) {
    double[] values = new double[rows.size()];
    double[] sigmas = new double[rows.size()];
    for (int i = 0; i < values.length; i++) {
      MeterRow row = rows.get(i);
      double scale = meters.get(i).scale(grid);
      values[i] = readings[i] / scale;
      Accuracy accuracy = row.accuracy();
      sigmas[i] =
          accuracy.isKnown() ? accuracy.sigmaAt(readings[i], row.unit()) / scale : Double.NaN;
    }
    return new Scan(time, meters, values, sigmas);
  }
}
