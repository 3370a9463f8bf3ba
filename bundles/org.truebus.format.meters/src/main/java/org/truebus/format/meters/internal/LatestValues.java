package org.truebus.format.meters.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Scan;
import org.truebus.io.MeterTable;

/** What each meter and point of an export said last. A reading ages, but a point's value holds. */
final class LatestValues {
  private static final double NEVER = Double.NEGATIVE_INFINITY;

  private final Tags tags;
  private final Cadence cadence;
  private final MeterTable meters;
  private final double[] times;
  private final double[] values;
  private final Quality[] qualities;

  /** Exact meters for which the export has had no value. */
  private final boolean[] standing;

  /** One for each point; null until it has a value. */
  private final Indication[] points;

  private List<Indication> indications = List.of();
  private boolean switched = true;

  LatestValues(Tags tags, Cadence cadence) {
    this.tags = tags;
    this.cadence = cadence;
    meters = tags.table().withPoints(List.of());
    int count = meters.rows().size();
    times = new double[tags.size()];
    values = new double[count];
    qualities = new Quality[count];
    standing = new boolean[count];
    for (int tag = 0; tag < count; tag++) {
      values[tag] = tags.meter(tag).value();
      qualities[tag] = tags.quality(tag);
      standing[tag] = tags.isExact(tag);
    }
    points = new Indication[tags.size() - count];
    Arrays.setAll(points, i -> tags.point(count + i).indication().orElse(null));
    forgetTimes();
  }

  /** The clock was set back: readings are void, and any value is newer than those held. */
  void forgetTimes() {
    Arrays.fill(times, NEVER);
  }

  /** Whether a reading differs from the one that its meter already has for that time. */
  boolean contradicts(Sample sample) {
    int tag = sample.tag();
    return !tags.isPoint(tag)
        && times[tag] == sample.time().seconds()
        && Double.compare(values[tag], sample.value()) != 0;
  }

  /** Keeps a value, unless a newer one is held. */
  void take(Sample sample) {
    int tag = sample.tag();
    if (sample.time().seconds() < times[tag]) {
      return;
    }
    if (!tags.isPoint(tag)) {
      times[tag] = sample.time().seconds();
      values[tag] = sample.value();
      qualities[tag] = sample.quality();
      standing[tag] = false;
    } else if (sample.quality() != Quality.BAD && !Double.isNaN(sample.value())) {
      times[tag] = sample.time().seconds();
      Indication said = tags.point(tag).indication(sample.value());
      switched |= !said.equals(points[tag - values.length]);
      points[tag - values.length] = said;
    }
  }

  /** How many meters have reported at all. */
  long heard() {
    return IntStream.range(0, values.length).filter(tag -> times[tag] != NEVER).count();
  }

  /** How many meters have reported recently enough for a scan at this time. */
  long fresh(double time) {
    return IntStream.range(0, values.length)
        .filter(tag -> cadence.isFresh(times[tag], time))
        .count();
  }

  Scan scan(Stamp time) {
    double[] readings = new double[values.length];
    Arrays.setAll(readings, tag -> counts(tag, time) ? values[tag] : Double.NaN);
    if (switched) {
      indications = List.copyOf(Arrays.stream(points).filter(Objects::nonNull).toList());
      switched = false;
    }
    Scan scan =
        meters.scan(
            time.text(), readings, tag -> counts(tag, time) ? qualities[tag] : Quality.GOOD);
    return indications.isEmpty() ? scan : scan.withIndications(indications);
  }

  private boolean counts(int tag, Stamp time) {
    return standing[tag] || cadence.isFresh(times[tag], time.seconds());
  }
}
