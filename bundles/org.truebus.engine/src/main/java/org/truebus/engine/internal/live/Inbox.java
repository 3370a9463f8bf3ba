package org.truebus.engine.internal.live;

import java.time.Instant;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Scan;
import org.truebus.io.MeterTable;
import org.truebus.io.PointCheck;
import org.truebus.io.ProblemLog;
import org.truebus.io.feed.Cadence;
import org.truebus.io.feed.LatestValues;
import org.truebus.io.feed.Reading;

/**
 * Where the sources' threads leave readings for the next scan. It holds one value for each row, so
 * a fast source or a slow estimator takes no more memory. Each trouble is warned of once.
 */
public final class Inbox {
  private final MeterTable table;
  private final Addresses addresses;
  private final Cadence cadence;
  private final Consumer<String> warnings;
  private final LatestValues latest;
  private final PointCheck check;
  private final BitSet unheard = new BitSet();
  private final BitSet impossible = new BitSet();
  private final Set<String> lateSources = new HashSet<>();
  private boolean madeScan;

  public Inbox(MeterTable table, Addresses addresses, Cadence cadence, Consumer<String> warnings) {
    this.table = table;
    this.addresses = addresses;
    this.cadence = cadence;
    this.warnings = warnings;
    latest = new LatestValues(table, cadence);
    check = new PointCheck(table.grid());
    addresses.tags().forEach(unheard::set);
  }

  /** This computer's time, in seconds since 1970. */
  public static double now() {
    return seconds(Instant.now());
  }

  private static double seconds(Instant time) {
    return time.getEpochSecond() + time.getNano() / 1e9;
  }

  synchronized void take(String source, List<Reading> message) {
    double now = now();
    for (Reading reading : message) {
      // A time in the future would never age, and would shut out the readings that follow it.
      double time = Math.min(seconds(reading.time()), now);
      double value = Double.isFinite(reading.value()) ? reading.value() : Double.NaN;
      for (int tag : addresses.tags(source, reading.point())) {
        unheard.clear(tag);
        boolean isMeter = tag < table.rows().size();
        if (isMeter && !cadence.isFresh(time, now) && lateSources.add(source)) {
          warnings.accept(
              "source '%s': a reading of %s is older than --max-age on arrival, and unused; check"
                      .formatted(source, reading.time())
                  + " its clock");
        }
        if (isMeter || isPossible(tag, value, reading.quality())) {
          latest.take(tag, time, value, reading.quality());
        }
      }
    }
  }

  private boolean isPossible(int tag, double value, Quality quality) {
    Optional<String> fault =
        table
            .points()
            .get(tag - table.rows().size())
            .withValue(value, quality)
            .indication()
            .flatMap(check::faultOf);
    if (fault.isPresent() && !impossible.get(tag)) {
      impossible.set(tag);
      warnings.accept(
          "meter %s: %s (value not used)"
              .formatted(ProblemLog.quote(addresses.id(tag)), fault.get()));
    }
    return fault.isEmpty();
  }

  public synchronized boolean hasHeardAll() {
    return unheard.isEmpty();
  }

  public synchronized void warnOfSilence() {
    List<String> ids = unheard.stream().mapToObj(addresses::id).toList();
    warnings.accept("no value has come yet for " + ProblemLog.some(ids));
  }

  public synchronized void forgetTimes() {
    latest.forgetTimes();
  }

  public synchronized Scan scan(String label, double time) {
    madeScan = true;
    return latest.scan(label, time);
  }

  synchronized boolean hasMadeScan() {
    return madeScan;
  }
}
