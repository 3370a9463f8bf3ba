package org.truebus.history;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Scan;
import org.truebus.history.internal.pack.Readings;
import org.truebus.history.internal.pack.Sheet;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;
import org.truebus.io.PointRow;
import org.truebus.io.Problem;
import org.truebus.io.ProblemLog;
import org.truebus.io.ScanSource;

/**
 * The readings of a history as the sources delivered them, for any meter file. As with a
 * historian's export, the ids tie them to its rows, and its multipliers and sigmas apply.
 */
final class StoredReadings implements ScanSource {
  private final History.Cursor cursor;
  private final long intervalMillis;
  private final MeterTable table;
  private final ProblemLog log;
  private final Set<String> missed = new HashSet<>();
  private long segment;
  private int[] meterPlaces;
  private int[] pointPlaces;
  private List<Indication> indications = List.of();

  /** With an interval above 0, only the first scan of each is taken. */
  StoredReadings(History.Cursor cursor, double interval, MeterTable table, ProblemLog log) {
    this.cursor = cursor;
    this.intervalMillis = Math.round(1000 * interval);
    this.table = table;
    this.log = log;
  }

  @Override
  public Optional<Scan> next() throws IOException {
    Optional<StoredScan> next = cursor.next();
    if (next.isEmpty()) {
      return Optional.empty();
    }
    StoredScan stored = next.get();
    if (stored.segment != segment) {
      match(stored);
    }
    if (intervalMillis > 0) {
      long begun = Math.floorDiv(stored.epochMillis, intervalMillis);
      cursor.skipTo(Instant.ofEpochMilli((begun + 1) * intervalMillis));
    }
    return Optional.of(scan(stored.sheet));
  }

  private void match(StoredScan stored) throws IOException {
    segment = stored.segment;
    List<String> absent = new ArrayList<>();
    List<String> meters = table.rows().stream().map(MeterRow::id).toList();
    List<String> points = table.points().stream().map(PointRow::id).toList();
    meterPlaces = places(meters, Readings.meterIds(stored.sheet), absent);
    pointPlaces = places(points, Readings.pointIds(stored.sheet), absent);
    absent.removeIf(id -> !missed.add(id));
    if (!absent.isEmpty()) {
      log.warn(
          Problem.WHOLE_FILE,
          "from " + stored.time() + " it has no readings of " + ProblemLog.some(absent));
    }
  }

  /** Where each wanted id is among the stored ones, or -1. */
  private static int[] places(List<String> wanted, List<String> stored, List<String> absent) {
    Map<String, Integer> index = new HashMap<>();
    IntStream.range(0, stored.size()).forEach(i -> index.put(stored.get(i), i));
    wanted.stream().filter(id -> !index.containsKey(id)).forEach(absent::add);
    return wanted.stream().mapToInt(id -> index.getOrDefault(id, -1)).toArray();
  }

  private Scan scan(Sheet sheet) {
    double[] delivered = Readings.meterValues(sheet);
    double[] readings = new double[meterPlaces.length];
    Arrays.setAll(readings, i -> meterPlaces[i] < 0 ? standing(i) : delivered[meterPlaces[i]]);
    return table
        .scan(
            Readings.time(sheet),
            readings,
            i -> meterPlaces[i] < 0 ? Quality.GOOD : Readings.quality(sheet, meterPlaces[i]))
        .withIndications(indications(Readings.pointValues(sheet)));
  }

  /** An exact meter without readings keeps the meter file's value. */
  private double standing(int meter) {
    MeterRow row = table.rows().get(meter);
    return row.accuracy().sigma() == 0 ? row.value() : Double.NaN;
  }

  /** The same list while nothing moves, which spares the pipeline a look at it. */
  private List<Indication> indications(double[] delivered) {
    List<Indication> said = new ArrayList<>();
    for (int i = 0; i < pointPlaces.length; i++) {
      PointRow point = table.points().get(i);
      if (pointPlaces[i] < 0) {
        point.indication().ifPresent(said::add);
      } else if (!Double.isNaN(delivered[pointPlaces[i]])) {
        said.add(point.indication(delivered[pointPlaces[i]]));
      }
    }
    indications = said.equals(indications) ? indications : List.copyOf(said);
    return indications;
  }
}
