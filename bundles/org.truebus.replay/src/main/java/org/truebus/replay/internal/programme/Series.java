package org.truebus.replay.internal.programme;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.io.Input;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;
import org.truebus.io.ScanSource;
import org.truebus.io.text.Dates;
import org.truebus.io.text.Decimals;

/** The scans of a file, once or over and over. One that has only one scan always repeats it. */
public final class Series implements Programme {
  /** A loop of up to this many values, at 12 bytes each, is read only once. */
  private static final int MOST_KEPT = 5_000_000;

  private final MeterTable table;
  private final Opener opener;
  private final boolean loops;
  private final Map<String, Integer> tags = new HashMap<>();
  private final Dates dates =
      new Dates(Input.of("times", new byte[0], Settings.DEFAULTS, problem -> {}), visitor -> false);
  private final List<Take> kept = new ArrayList<>();
  private final Deque<Take> ahead = new ArrayDeque<>();
  private final double[] held;
  private final double step;
  private ScanSource scans;
  private double first = Double.NaN;
  private double last;
  private double offset;
  private boolean keepsAll = true;

  /** Opens the file, for each round of a loop. */
  @FunctionalInterface
  public interface Opener {
    ScanSource open() throws IOException;
  }

  /**
   * Reads the first two scans.
   *
   * @param usualStep the seconds between the repeats of a single scan
   */
  public Series(MeterTable table, Opener opener, boolean loop, double usualStep)
      throws IOException {
    this.table = table;
    this.opener = opener;
    table.rows().forEach(row -> tags.put(row.id(), tags.size()));
    table.points().forEach(point -> tags.put(point.id(), tags.size()));
    held = new double[table.points().size()];
    Arrays.fill(held, Double.NaN);
    scans = opener.open();
    try {
      ahead.add(read().orElseThrow(() -> new RefusalException("the series holds no readings")));
      read().ifPresent(ahead::add);
    } catch (IOException | RuntimeException e) {
      scans.close();
      throw e;
    }
    step = last > 0 ? last : usualStep;
    loops = loop || ahead.size() == 1;
    keepsAll &= loops;
  }

  @Override
  public Instant start() {
    return Instant.ofEpochMilli(Math.round(1000 * first));
  }

  @Override
  public double step() {
    return step;
  }

  @Override
  public Optional<Take> next() throws IOException {
    Optional<Take> take = ahead.isEmpty() ? read() : Optional.of(ahead.remove());
    if (take.isEmpty() && loops) {
      offset += last + step;
      scans.close();
      if (keepsAll) {
        scans = ScanSource.of(List.of());
        ahead.addAll(kept);
      } else {
        scans = opener.open();
        last = 0;
      }
      take = ahead.isEmpty() ? read() : Optional.of(ahead.remove());
    }
    return take.map(it -> new Take(offset + it.elapsed(), it.values(), it.qualities(), List.of()));
  }

  private Optional<Take> read() throws IOException {
    Optional<Scan> scan = scans.next();
    if (scan.isEmpty()) {
      return Optional.empty();
    }
    double seconds = seconds(scan.get().time());
    first = Double.isNaN(first) ? seconds : first;
    last = Math.max(last, seconds - first);
    Take take = take(scan.get());
    keepsAll &= kept.size() * (long) take.values().length < MOST_KEPT;
    if (keepsAll) {
      kept.add(take);
    } else {
      kept.clear();
    }
    return Optional.of(take);
  }

  private double seconds(String time) throws IOException {
    double number = time.isEmpty() ? System.currentTimeMillis() / 1000 : Decimals.parse(time);
    return Double.isNaN(number) ? dates.read(time, 0).orElseThrow().seconds() : number;
  }

  private Take take(Scan scan) {
    int meters = table.rows().size();
    double[] values = new double[meters + table.points().size()];
    Quality[] qualities = new Quality[values.length];
    Arrays.fill(values, Double.NaN);
    Arrays.fill(qualities, Quality.GOOD);
    for (int i = 0; i < scan.size(); i++) {
      // The scans of a meter file need not all have the same meters.
      int tag = tags.getOrDefault(scan.meter(i).id(), meters);
      if (tag < meters) {
        MeterRow row = table.rows().get(tag);
        values[tag] =
            Delivery.of(row.channel(), scan.asRead(i) * Delivery.scale(row, table.grid()));
        qualities[tag] = scan.quality(i);
      }
    }
    for (Indication said : scan.indications()) {
      int tag = tags.getOrDefault(said.id(), -1);
      if (tag >= meters) {
        held[tag - meters] = Delivery.of(table.points().get(tag - meters), said);
      }
    }
    System.arraycopy(held, 0, values, meters, held.length);
    return new Take(last, values, qualities, List.of());
  }

  @Override
  public void close() throws IOException {
    scans.close();
  }
}
