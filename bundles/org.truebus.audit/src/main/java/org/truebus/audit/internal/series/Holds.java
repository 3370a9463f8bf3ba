package org.truebus.audit.internal.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.meter.Scan;

/**
 * Finds where a reading stands still for longer than its own habits explain. A dead-band makes a
 * meter repeat itself in some share p of its scans, and so n times in a row with a chance of pⁿ.
 */
public final class Holds {
  /** A reading must be repeated this often to count as held. */
  public static final int SHORTEST = 8;

  private static final int KEPT_A_METER = 4;
  private static final double UNLIKELY = 1e-3;

  private final List<List<Hold>> holds = new ArrayList<>();
  private final double[] last;
  private final int[] start;
  private final int[] end;
  private final int[] length;
  private final String[] since;
  private final int[] repeats;
  private final int[] changes;

  /**
   * One value, read over and over.
   *
   * @param first the scan that first repeated it
   * @param since the time at which it was last new
   */
  public record Hold(int first, int last, int repeats, String since, double value) {}

  Holds(int meters) {
    last = new double[meters];
    Arrays.fill(last, Double.NaN);
    start = new int[meters];
    end = new int[meters];
    length = new int[meters];
    since = new String[meters];
    repeats = new int[meters];
    changes = new int[meters];
    IntStream.range(0, meters).forEach(i -> holds.add(new ArrayList<>()));
  }

  void add(int number, Scan scan) {
    for (int i = 0; i < last.length; i++) {
      if (scan.isLost(i) || scan.sigma(i) == 0) {
        continue;
      }
      if (scan.value(i) == last[i]) {
        length[i]++;
        repeats[i]++;
      } else {
        close(i);
        changes[i]++;
        last[i] = scan.value(i);
        since[i] = scan.time();
        start[i] = number + 1;
      }
      end[i] = number;
    }
  }

  private void close(int i) {
    if (length[i] >= SHORTEST) {
      List<Hold> own = holds.get(i);
      own.add(new Hold(start[i], end[i], length[i], since[i], last[i]));
      own.sort(Comparator.comparingInt(hold -> -hold.repeats()));
      own.subList(Math.min(own.size(), KEPT_A_METER), own.size()).clear();
    }
    length[i] = 0;
  }

  void finish() {
    for (int i = 0; i < last.length; i++) {
      close(i);
      int meter = i;
      repeats[i] -= holds.get(i).stream().mapToInt(Hold::repeats).sum();
      holds.get(i).removeIf(hold -> chance(meter, hold) > UNLIKELY);
    }
  }

  /** That a meter which is not frozen holds a value so long at some time in the series. */
  public double chance(int meter, Hold hold) {
    double repeating = (repeats[meter] + 1.0) / (repeats[meter] + changes[meter] + 2);
    return changes[meter] * Math.pow(repeating, hold.repeats());
  }

  /** Whether a meter changes in most scans when it is not held, as one with noise does. */
  public boolean isRestless(int meter) {
    return changes[meter] >= 2 * SHORTEST && 2 * changes[meter] > repeats[meter];
  }

  /** The meters that are held in a scan. */
  public BitSet at(int number) {
    BitSet held = new BitSet();
    for (int i = 0; i < last.length; i++) {
      for (Hold hold : holds.get(i)) {
        if (hold.first() <= number && number <= hold.last()) {
          held.set(i);
        }
      }
    }
    return held;
  }

  public Optional<Hold> longest(int meter) {
    return holds.get(meter).stream().findFirst();
  }
}
