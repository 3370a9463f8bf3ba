package org.truebus.engine.internal.live;

import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Scan;
import org.truebus.io.MeterTable;
import org.truebus.io.PointCheck;
import org.truebus.io.PointRow;
import org.truebus.io.ProblemLog;
import org.truebus.io.feed.LatestValues;

/**
 * The readings for the next scan. It holds one value for each row, so a fast source or a slow
 * estimator takes no more memory. Each trouble is warned of once.
 */
public final class Inbox {
  private final MeterTable table;
  private final int meters;
  private final Addresses addresses;
  private final Consumer<String> warnings;
  private final LatestValues latest;
  private final PointCheck check;
  private final DateTimeFormatter labels;
  private final BitSet unheard = new BitSet();
  private final BitSet impossible = new BitSet();
  private final BitSet phasors = new BitSet();

  public Inbox(MeterTable table, Addresses addresses, Timing timing, Consumer<String> warnings) {
    this.table = table;
    this.meters = table.rows().size();
    this.addresses = addresses;
    this.warnings = warnings;
    latest = new LatestValues(table, timing.cadence());
    check = new PointCheck(table.grid());
    addresses.tags().forEach(unheard::set);
    // Of one width, so that they sort as text.
    int digits = timing.hasWholeSeconds() ? 0 : 3;
    labels = new DateTimeFormatterBuilder().appendInstant(digits).toFormatter(Locale.ROOT);
  }

  /** Whether a row is a measurement, and not a status, tap or section count. */
  boolean isMeter(int tag) {
    return tag < meters;
  }

  String id(int tag) {
    return addresses.id(tag);
  }

  void hear(int tag) {
    unheard.clear(tag);
  }

  /** Keeps a value unless a newer one is held, and says whether it changes a status. */
  boolean take(int tag, double time, double delivered, Quality quality) {
    double value = Double.isFinite(delivered) ? delivered : Double.NaN;
    if (isMeter(tag)) {
      latest.take(tag, time, value, quality);
      return false;
    }
    PointRow row = table.points().get(tag - meters);
    double before = latest.indicated(tag);
    if (isPossible(tag, row.withValue(value, quality))) {
      latest.take(tag, time, value, quality);
    }
    return row.kind() == Indication.Kind.STATUS
        && Double.compare(before, latest.indicated(tag)) != 0;
  }

  /** Keeps a measurement until {@link #forgetPhasors}. */
  void takePhasor(int tag, double time, double value, Quality quality) {
    phasors.set(tag);
    take(tag, time, value, quality);
  }

  /** Off nominal frequency the angles turn, so a phasor is void at any other instant. */
  void forgetPhasors() {
    for (int tag = phasors.nextSetBit(0); tag >= 0; tag = phasors.nextSetBit(tag + 1)) {
      latest.forget(tag);
    }
    phasors.clear();
  }

  private boolean isPossible(int tag, PointRow said) {
    Optional<String> fault = said.indication().flatMap(check::faultOf);
    if (fault.isPresent() && !impossible.get(tag)) {
      impossible.set(tag);
      warnings.accept(
          "meter %s: %s (value not used)".formatted(ProblemLog.quote(id(tag)), fault.get()));
    }
    return fault.isEmpty();
  }

  boolean hasHeardAll() {
    return unheard.isEmpty();
  }

  void warnOfSilence() {
    List<String> ids = unheard.stream().mapToObj(addresses::id).toList();
    warnings.accept("no value has come yet for " + ProblemLog.some(ids));
  }

  void forgetTimes() {
    latest.forgetTimes();
  }

  boolean hasFreshReading(double time) {
    return latest.fresh(time) > 0;
  }

  /**
   * The scan of an instant.
   *
   * @param time that instant by the clock with which the readings were taken
   */
  Scan scan(double instant, double time) {
    Scan scan = latest.scan(labels.format(Timing.instant(instant)), time);
    forgetPhasors();
    return scan;
  }
}
