package org.truebus.io;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Scan;

/**
 * The meters of a grid in their own units, and its status, tap and sections points, from which
 * scans are made. Immutable.
 */
public final class MeterTable {
  private final Grid grid;
  private final List<MeterRow> rows;
  private final List<Meter> meters;
  private final List<PointRow> points;
  private final List<Indication> indications;

  /** For each row, how many of its unit make one per unit. */
  private final double[] scales;

  /** In per unit, so that a scan need not visit the row; NaN for one that it must visit. */
  private final double[] plainSigmas;

  /** A table of the given rows, whose indices refer to the grid. */
  public MeterTable(Grid grid, List<MeterRow> rows) {
    this(grid, rows, List.of());
  }

  /** A table of meters and points, whose indices refer to the grid. */
  public MeterTable(Grid grid, List<MeterRow> rows, List<PointRow> points) {
    this(grid, rows, toMeters(grid, rows), points);
  }

  private MeterTable(Grid grid, List<MeterRow> rows, List<Meter> meters, List<PointRow> points) {
    this.grid = grid;
    this.rows = List.copyOf(rows);
    this.meters = meters;
    this.points = List.copyOf(points);
    this.indications =
        List.copyOf(points.stream().flatMap(point -> point.indication().stream()).toList());
    scales = new double[rows.size()];
    plainSigmas = new double[rows.size()];
    for (int i = 0; i < scales.length; i++) {
      MeterRow row = this.rows.get(i);
      boolean direct = row.channel().multiplier() == 1 && row.channel().correction() == 0;
      scales[i] = meters.get(i).scale(grid);
      plainSigmas[i] = direct ? row.accuracy().sigma() / scales[i] : Double.NaN;
    }
  }

  private static List<Meter> toMeters(Grid grid, List<MeterRow> rows) {
    List<Meter> converted = new ArrayList<>(rows.size());
    for (MeterRow row : rows) {
      converted.add(row.toMeter(grid));
    }
    return List.copyOf(converted);
  }

  /** A table of other rows. If the meters are the same, its scans share their list with ours. */
  public MeterTable withRows(List<MeterRow> others) {
    List<Meter> converted = toMeters(grid, others);
    boolean same = converted.size() == meters.size() && converted.equals(meters);
    return new MeterTable(grid, others, same ? meters : converted, points);
  }

  /** The same meters with other points. */
  public MeterTable withPoints(List<PointRow> others) {
    return new MeterTable(grid, rows, meters, others);
  }

  /** The grid to which its indices refer. */
  public Grid grid() {
    return grid;
  }

  /** The analog meters. */
  public List<MeterRow> rows() {
    return rows;
  }

  /** The status, tap and sections points. */
  public List<PointRow> points() {
    return points;
  }

  /** The table's own readings, as a scan without a time. */
  public Scan scan() {
    return scan("");
  }

  /** The table's own readings with their qualities, as a scan at the given time. */
  public Scan scan(String time) {
    double[] readings = new double[rows.size()];
    for (int i = 0; i < readings.length; i++) {
      readings[i] = rows.get(i).value();
    }
    return scan(time, readings, i -> rows.get(i).quality());
  }

  /**
   * A scan of other readings, all good. Its indications are the values of the table's points.
   *
   * @param readings one for each row, in that meter's unit and before its multiplier and
   *     correction; NaN if lost
   */
  public Scan scan(String time, double[] readings) {
    return scan(time, readings, i -> Quality.GOOD);
  }

  /** As {@link #scan(String, double[])}, with a quality for each row's reading. */
  public Scan scan(String time, double[] readings, IntFunction<Quality> qualities) {
    double[] values = new double[rows.size()];
    double[] sigmas = plainSigmas.clone();
    boolean flagged = false;
    for (int i = 0; i < values.length; i++) {
      double reading = readings[i];
      if (Double.isNaN(sigmas[i])) {
        MeterRow row = rows.get(i);
        reading = row.channel().reading(reading);
        Accuracy accuracy = row.accuracy();
        sigmas[i] =
            accuracy.isKnown() ? accuracy.sigmaAt(reading, row.unit()) / scales[i] : Double.NaN;
      }
      values[i] = reading / scales[i];
      flagged |= qualities.apply(i) != Quality.GOOD;
    }
    Scan scan = new Scan(time, meters, values, sigmas);
    scan = flagged ? scan.withQualities(qualities) : scan;
    return indications.isEmpty() ? scan : scan.withIndications(indications);
  }
}
