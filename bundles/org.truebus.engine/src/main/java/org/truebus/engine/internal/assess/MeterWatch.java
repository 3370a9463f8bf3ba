package org.truebus.engine.internal.assess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Memory;
import org.truebus.engine.internal.solve.Solution;

/**
 * Follows the meters from scan to scan: which stay bad, which have frozen, and which have
 * recovered. It keeps a few numbers for each meter, however long the series.
 */
public final class MeterWatch {
  /** A fault stands after so many bad scans, unless as many good ones in a row come between. */
  private static final int SCANS = 3;

  /** It then ends after so many good ones in a row, which a noisy meter seldom has. */
  private static final int RECOVERY = 8;

  /** A dead-band seldom holds a live reading for so many scans. */
  private static final int REPEATS = 5;

  /** With fewer new readings than this share, a repeat says nothing against a meter. */
  private static final double LIVELY = 0.1;

  /** A meter fits within this share of the threshold, so that one at the edge does not flicker. */
  private static final double FITS = 0.5;

  /** What has become of a meter. */
  public enum Verdict {
    BAD,
    /** Bad, unless it is another that the readings cannot tell from it. */
    BAD_OR_RIVAL,
    FROZEN,
    RECOVERED
  }

  /**
   * A standing fault, or one that has just ended.
   *
   * @param since the time at which it began
   * @param scans those in which the meter has been bad
   */
  public record Entry(String meter, Verdict verdict, String since, int scans) {}

  /** A run of scans in which a meter has been bad more often than not. */
  private static final class Spell {
    final String since;
    int badScans;
    int doubtedScans;
    int goodInARow;
    boolean hasFrozen;

    Spell(String since) {
      this.since = since;
    }

    boolean stands() {
      return hasFrozen || badScans >= SCANS;
    }

    boolean isOver() {
      return goodInARow >= (stands() ? RECOVERY : SCANS);
    }

    Verdict verdict() {
      if (isOver()) {
        return Verdict.RECOVERED;
      }
      return 2 * doubtedScans > badScans ? Verdict.BAD_OR_RIVAL : Verdict.BAD;
    }
  }

  private final Map<Integer, Spell> spells = new TreeMap<>();
  private final BitSet frozen = new BitSet();
  private List<Meter> meters = List.of();
  private double[] readings = {};
  private int[] repeats = {};

  /** When each reading last changed, and what the other meters made of it at its first repeat. */
  private String[] changedAt = {};

  private double[] expected = {};

  private long count;

  /** Takes note of the next scan, as it was read and as it was solved. */
  public List<Entry> observe(Scan scan, Solution solution) {
    String time = scan.time().isEmpty() ? "scan " + (count + 1) : scan.time();
    count++;
    if (!scan.meters().equals(meters)) {
      start(scan, time);
    }
    if (!solution.isSolved()) {
      return List.of();
    }
    BitSet bad = solution.bad().get(0, meters.size());
    followReadings(scan, solution, bad, time);
    bad.stream().forEach(i -> spells.computeIfAbsent(i, any -> new Spell(time)));
    Set<String> doubted =
        solution.findings().stream()
            .filter(each -> each.kind() == Finding.Kind.AMBIGUOUS)
            .flatMap(each -> each.meters().stream())
            .collect(Collectors.toSet());
    List<Entry> entries = new ArrayList<>();
    spells.forEach(
        (meter, spell) -> {
          if (bad.get(meter)) {
            spell.badScans++;
            spell.doubtedScans += doubted.contains(meters.get(meter).id()) ? 1 : 0;
            spell.goodInARow = 0;
          } else if (solution.problem().isInUse(meter)) {
            double size = size(solution, meter);
            spell.goodInARow =
                frozen.get(meter) || size > FITS * solution.threshold()
                    ? 0
                    : spell.goodInARow + (Double.isNaN(size) ? 0 : 1);
          }
          if (spell.stands()) {

            entries.add(
                new Entry(
                    meters.get(meter).id(),
                    frozen.get(meter) ? Verdict.FROZEN : spell.verdict(),
                    frozen.get(meter) ? changedAt[meter] : spell.since,
                    spell.badScans));
          }
        });
    spells.values().removeIf(Spell::isOver);
    return entries;
  }

  public void save(Memory memory) {
    memory.put("count", count);
    memory.put("readings", readings);
    memory.put("repeats", IntStream.of(repeats).asDoubleStream().toArray());
    memory.put("changedAt", Arrays.asList(changedAt));
    memory.put("expected", expected);
    memory.put("frozen", frozen.stream().asDoubleStream().toArray());
    memory.put("since", spells.values().stream().map(spell -> spell.since).toList());
    DoubleStream.Builder fields = DoubleStream.builder();
    spells.forEach(
        (meter, spell) -> {
          fields.add(meter).add(spell.badScans).add(spell.doubtedScans).add(spell.goodInARow);
          fields.add(spell.hasFrozen ? 1 : 0);
        });
    memory.put("spells", fields.build().toArray());
  }

  /** Takes up the record of a watch that followed these meters, or none yet. */
  public void restore(Memory memory, List<Meter> followed) {
    count = (long) memory.number("count", 0);
    readings = memory.numbers("readings");
    meters = readings.length == followed.size() ? followed : List.of();
    repeats = whole(memory.numbers("repeats")).toArray();
    changedAt = memory.texts("changedAt").toArray(String[]::new);
    expected = memory.numbers("expected");
    frozen.clear();
    whole(memory.numbers("frozen")).forEach(frozen::set);
    spells.clear();
    PrimitiveIterator.OfInt field = whole(memory.numbers("spells")).iterator();
    for (String since : meters.isEmpty() ? List.<String>of() : memory.texts("since")) {
      Spell spell = new Spell(since);
      spells.put(field.nextInt(), spell);
      spell.badScans = field.nextInt();
      spell.doubtedScans = field.nextInt();
      spell.goodInARow = field.nextInt();
      spell.hasFrozen = field.nextInt() == 1;
    }
  }

  private static IntStream whole(double[] numbers) {
    return DoubleStream.of(numbers).mapToInt(number -> (int) number);
  }

  /** Another list of meters begins a new record, but for the faults of those that it shares. */
  private void start(Scan scan, String time) {
    Map<Meter, Spell> known = new HashMap<>();
    spells.forEach((meter, spell) -> known.put(meters.get(meter), spell));
    spells.clear();
    frozen.clear();
    meters = scan.meters();
    for (int i = 0; i < meters.size() && !known.isEmpty(); i++) {
      spells.compute(i, (meter, none) -> known.get(meters.get(meter)));
    }
    readings = new double[meters.size()];
    Arrays.fill(readings, Double.NaN);
    repeats = new int[meters.size()];
    expected = new double[meters.size()];
    changedAt = new String[meters.size()];
    Arrays.fill(changedAt, time);
  }

  private void followReadings(Scan scan, Solution solution, BitSet bad, String time) {
    int fresh = 0;
    for (int i = 0; i < readings.length; i++) {
      fresh += scan.isLost(i) || scan.value(i) == readings[i] ? 0 : 1;
    }
    for (int i = 0; i < readings.length; i++) {
      if (scan.isLost(i) || solution.problem().isExact(i)) {
        continue;
      }
      if (scan.value(i) != readings[i]) {
        readings[i] = scan.value(i);
        repeats[i] = 0;
        changedAt[i] = time;
        frozen.clear(i);
      } else if (fresh > LIVELY * readings.length
          && (bad.get(i) || solution.problem().isInUse(i))) {
        repeat(i, solution);
      }
    }
  }

  /** A reading is frozen if it stands still while the other meters say that the quantity moves. */
  private void repeat(int meter, Solution solution) {
    double shouldRead = solution.estimate().residuals().shouldRead(meter);
    if (repeats[meter]++ == 0 || Double.isNaN(expected[meter])) {
      expected[meter] = shouldRead;
    }
    double size = size(solution, meter);
    double deviation = Math.abs(readings[meter] - shouldRead) / size;
    if (repeats[meter] >= REPEATS
        && size > solution.threshold()
        && Math.abs(shouldRead - expected[meter]) > solution.threshold() * deviation) {
      frozen.set(meter);
      spells.computeIfAbsent(meter, any -> new Spell(changedAt[meter])).hasFrozen = true;
    }
  }

  private static double size(Solution solution, int meter) {
    return Math.abs(solution.estimate().residuals().normalized(meter));
  }
}
