package org.truebus.io.feed;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Scan;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;
import org.truebus.io.PointRow;

/**
 * What each meter and point of an export or a live feed said last, from which scans are made. A
 * reading ages, but a status, tap or section count holds. Tags number the table's meters first, and
 * then its points. Times are in seconds.
 */
public final class LatestValues {
  private static final double NEVER = Double.NEGATIVE_INFINITY;

  private final Cadence cadence;
  private final MeterTable meters;
  private final List<PointRow> pointRows;
  private final double[] times;
  private final double[] values;
  private final Quality[] qualities;

  /** Where each scan is put together. */
  private final double[] readings;

  /** Exact meters for which no value has come. They keep the table's. */
  private final boolean[] standing;

  /** One for each point; null until it has a value. */
  private final Indication[] points;

  private List<Indication> indications = List.of();
  private boolean switched = true;

  public LatestValues(MeterTable table, Cadence cadence) {
    this.cadence = cadence;
    meters = table.withPoints(List.of());
    pointRows = table.points();
    int count = meters.rows().size();
    times = new double[count + pointRows.size()];
    values = new double[count];
    readings = new double[count];
    qualities = new Quality[count];
    standing = new boolean[count];
    for (int tag = 0; tag < count; tag++) {
      MeterRow row = meters.rows().get(tag);
      values[tag] = row.value();
      qualities[tag] = row.quality();
      standing[tag] = row.accuracy().sigma() == 0;
    }
    points = new Indication[pointRows.size()];
    Arrays.setAll(points, i -> pointRows.get(i).indication().orElse(null));
    forgetTimes();
  }

  /** The clock was set back: readings are void, and any value is newer than those held. */
  public void forgetTimes() {
    Arrays.fill(times, NEVER);
  }

  /** Voids a meter's reading, as that of a phasor is void at any other instant. */
  public void forget(int tag) {
    times[tag] = NEVER;
  }

  /** What a status, tap or sections point says now; NaN if it has no value. */
  public double indicated(int tag) {
    Indication said = points[tag - values.length];
    return said == null ? Double.NaN : said.value();
  }

  /** Whether a reading differs from the one that its meter already has for that time. */
  public boolean contradicts(int tag, double time, double value) {
    return tag < values.length && times[tag] == time && Double.compare(values[tag], value) != 0;
  }

  /** Keeps a value as it was delivered, unless a newer one is held. */
  public void take(int tag, double time, double value, Quality quality) {
    if (time < times[tag]) {
      return;
    }
    if (tag < values.length) {
      times[tag] = time;
      values[tag] = value;
      qualities[tag] = quality;
      standing[tag] = false;
    } else if (quality != Quality.BAD && !Double.isNaN(value)) {
      int point = tag - values.length;
      times[tag] = time;
      Indication said = pointRows.get(point).indication(value);
      switched |= !said.equals(points[point]);
      points[point] = said;
    }
  }

  /** How many meters have reported at all. */
  public long heard() {
    return IntStream.range(0, values.length).filter(tag -> times[tag] != NEVER).count();
  }

  /** How many meters have reported recently enough for a scan at this time. */
  public long fresh(double time) {
    return IntStream.range(0, values.length)
        .filter(tag -> cadence.isFresh(times[tag], time))
        .count();
  }

  /**
   * The scan at a time, in which the readings that are too old are lost.
   *
   * @param label that time as the results are to show it
   */
  public Scan scan(String label, double time) {
    Arrays.setAll(readings, tag -> counts(tag, time) ? values[tag] : Double.NaN);
    if (switched) {
      indications = List.copyOf(Arrays.stream(points).filter(Objects::nonNull).toList());
      switched = false;
    }
    Scan scan =
        meters.scan(label, readings, tag -> counts(tag, time) ? qualities[tag] : Quality.GOOD);
    return indications.isEmpty() ? scan : scan.withIndications(indications);
  }

  private boolean counts(int tag, double time) {
    return standing[tag] || cadence.isFresh(times[tag], time);
  }
}
