package org.truebus.baddata.largestresidual.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.KthSelector;
import org.truebus.core.estimation.Problem;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Memory;

/**
 * What the scans before say against a meter: it has jumped while the others have not, or it stands
 * still while they move. Both are measured against the other meters, so scans that do not follow
 * from one another say next to nothing.
 */
final class History {
  /** With fewer new readings than this share, it is the same scan, solved once more. */
  private static final double NEW_SCAN = 0.1;

  /** A jump is so many times the change that nine readings in ten stay within. */
  private static final double JUMP = 1.5;

  private static final double MOST_READINGS = 0.9;

  /** What noise alone makes of that change, in sigmas. */
  private static final double NOISE = 2.3;

  /** The share of bad meters that are frozen. */
  private static final double FROZEN = 0.2;

  /** Of so many bad meters, a correction of the model clears too few to find the rest again. */
  private static final int MANY = 50;

  private static final int LEAST_REPEATS = 3;
  private static final double MOST_ODDS = 100;

  private Problem problem;
  private boolean isNewScan;
  private double[] readings = {};
  private int[] repeats = {};

  /** The readings of the scan before and of this one, but the estimate where one had jumped. */
  private double[] before = {};

  private double[] believed = {};
  private int[] namedBefore = {};
  private int[] namedNow = {};

  /** Only a scan with bad data needs these two. */
  private double jump = Double.NaN;

  private double[] sortedRepeats;

  /** Takes note of the scan that is about to be judged. */
  void observe(Problem next) {
    problem = next;
    sortedRepeats = null;
    jump = Double.NaN;
    double[] values = next.scan().values();
    int[] counts = new int[values.length];
    int changed = 0;
    for (int i = 0; i < values.length; i++) {
      counts[i] = isRepeated(i, values) ? repeats[i] + 1 : 0;
      changed += counts[i] == 0 && next.isInUse(i) ? 1 : 0;
    }
    isNewScan = changed > NEW_SCAN * next.inUseCount();
    if (isNewScan) {
      repeats = counts;
      before = believed;
      namedBefore = IntStream.of(namedNow).filter(i -> !hasJumpedBack(i, values)).toArray();
      readings = values;
    }
    believed = readings.clone();
  }

  void save(Memory memory) {
    memory.put("readings", readings);
    memory.put("before", before);
    memory.put("believed", believed);
    memory.put("repeats", IntStream.of(repeats).asDoubleStream().toArray());
    memory.put("namedBefore", IntStream.of(namedBefore).asDoubleStream().toArray());
    memory.put("namedNow", IntStream.of(namedNow).asDoubleStream().toArray());
  }

  void restore(Memory memory) {
    readings = memory.numbers("readings");
    before = memory.numbers("before");
    believed = memory.numbers("believed");
    repeats = whole(memory.numbers("repeats"));
    namedBefore = whole(memory.numbers("namedBefore"));
    namedNow = whole(memory.numbers("namedNow"));
  }

  private static int[] whole(double[] numbers) {
    return Arrays.stream(numbers).mapToInt(number -> (int) number).toArray();
  }

  /** Whether a reading is nearer to what it should have been than to what it was. */
  private boolean hasJumpedBack(int meter, double[] values) {
    return meter < Math.min(values.length, readings.length)
        && Math.abs(values[meter] - believed[meter]) < Math.abs(values[meter] - readings[meter]);
  }

  private boolean isRepeated(int meter, double[] values) {
    return meter < readings.length && values[meter] == readings[meter];
  }

  /**
   * The meters that were named in the scan before and have not jumped back, or in this one before
   * its model was corrected.
   */
  BitSet named() {
    BitSet meters = new BitSet();
    IntStream.of(isNewScan || namedNow.length <= MANY ? namedBefore : namedNow)
        .forEach(meters::set);
    return meters;
  }

  /** A meter that jumped and was blamed stays suspect for as long as it stays off. */
  void remember(List<BadMeter> named) {
    namedNow = named.stream().mapToInt(BadMeter::meter).toArray();
    for (BadMeter bad : named) {
      if (bad.meter() < believed.length && oddsOfJump(bad.meter()) > 1) {
        believed[bad.meter()] = bad.shouldRead();
      }
    }
  }

  /** How much likelier a bad meter is to have behaved like this one than a healthy meter is. */
  double odds(int meter) {
    return Math.min(MOST_ODDS, Math.max(oddsOfJump(meter), oddsOfFreezing(meter)));
  }

  private double oddsOfJump(int meter) {
    if (Double.isNaN(jump)) {
      double[] changes = ofNoisyMeters(this::change);
      int rank = (int) (MOST_READINGS * changes.length);
      double usual = changes.length == 0 ? 0 : new KthSelector().select(changes, null, rank);
      jump = JUMP * Math.max(NOISE, usual);
    }
    double size = change(meter) / jump;
    return size > 1 ? size * size : 1;
  }

  private double oddsOfFreezing(int meter) {
    if (repeats(meter) < LEAST_REPEATS) {
      return 1;
    }
    if (sortedRepeats == null) {
      sortedRepeats = ofNoisyMeters(this::repeats);
      Arrays.sort(sortedRepeats);
    }
    int livelier = -Arrays.binarySearch(sortedRepeats, repeats(meter) - 0.5) - 1;
    return FROZEN * sortedRepeats.length / Math.max(1, sortedRepeats.length - livelier);
  }

  private double[] ofNoisyMeters(IntToDoubleFunction ofMeter) {
    double[] found = new double[problem.meterCount()];
    int count = 0;
    for (int i = 0; i < found.length; i++) {
      found[count] =
          problem.isInUse(i) && !problem.isExact(i) ? ofMeter.applyAsDouble(i) : Double.NaN;
      count += Double.isFinite(found[count]) ? 1 : 0;
    }
    return Arrays.copyOf(found, count);
  }

  private int repeats(int meter) {
    return meter < repeats.length ? repeats[meter] : 0;
  }

  /** In sigmas; NaN if there is nothing to compare with. */
  private double change(int meter) {
    return meter < before.length
        ? Math.abs(problem.equations().residual(meter, problem.value(meter), before[meter]))
            / problem.sigma(meter)
        : Double.NaN;
  }
}
