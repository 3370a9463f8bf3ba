package org.truebus.history;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.Memory;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.EstimateOptions;
import org.truebus.engine.run.Pipeline;
import org.truebus.history.internal.pack.Answers;
import org.truebus.history.internal.pack.Comparison;
import org.truebus.history.internal.pack.Packing;
import org.truebus.history.internal.pack.Readings;
import org.truebus.history.internal.pack.Sheet;

/**
 * Estimates stored scans again, one at a time, with the network, meters, options and memory that
 * they had. The scans that lead up to them are estimated too, unseen.
 */
public final class Rerun {
  /** A filter may save nothing of itself, but it forgets. It is led in over this many scans. */
  private static final int FILTER_LEAD = 200;

  private final History history;
  private final TrueBus truebus;
  private final History.Range range;
  private final History.Cursor cursor;
  private Optional<Series> series = Optional.empty();
  private long segment;

  /**
   * What became of one scan.
   *
   * @param differenceCount how many of its values disagree with the stored ones
   * @param differences the first few of those, in words
   * @param largestDifference among its numbers; relative for those above 1
   */
  public record Outcome(
      long id,
      ScanResult result,
      long differenceCount,
      List<String> differences,
      double largestDifference) {

    public boolean isSame() {
      return differenceCount == 0;
    }
  }

  private record Series(
      long setupId, Setup setup, Readings readings, List<Meter> meters, Pipeline pipeline) {}

  private record Checkpoint(long setupId, Memory memory) {}

  /** Begins with the first scan of a range. */
  public Rerun(History history, History.Range range, TrueBus truebus) throws IOException {
    this.history = history;
    this.truebus = truebus;
    this.range = range;
    long first = history.verdicts(range, 1).stream().mapToLong(Verdict::id).sum();
    long last = history.lastVerdicts(range, 1).stream().mapToLong(Verdict::id).sum();
    cursor = history.cursor(History.Range.ALL.after(leadIn(first) - 1).before(last + 1));
  }

  /**
   * The scan with which to begin for the sake of a later one. A segment has its first scan's id.
   */
  private long leadIn(long id) throws IOException {
    boolean isFilter =
        history
            .options(id)
            .map(options -> options.get(EstimateOptions.ESTIMATOR))
            .filter(estimator -> truebus.plugins().estimator(estimator).create().isFilter())
            .isPresent();
    return history
        .query(
            "SELECT min(segment) FROM scans WHERE id BETWEEN ? AND ?",
            row -> row.getLong(1),
            isFilter ? id - FILTER_LEAD : id,
            id)
        .stream()
        .findFirst()
        .orElse(id);
  }

  /** The next scan of the range; empty at its end. */
  public Optional<Outcome> next() throws IOException {
    for (Optional<StoredScan> next = cursor.next(); next.isPresent(); next = cursor.next()) {
      StoredScan stored = next.get();
      if (stored.segment == segment || enter(stored.segment)) {
        Series now = series.orElseThrow();
        ScanResult result = now.pipeline.estimate(now.readings.scan(stored.sheet, now.meters));
        if (range.contains(stored)) {
          Comparison found = new Comparison(stored.sheet, Answers.of(result));
          return Optional.of(
              new Outcome(stored.id(), result, found.count(), found.first(), found.largest()));
        }
      }
    }
    return Optional.empty();
  }

  /** Brings the pipeline to the start of a segment, unless that has just been dropped. */
  private boolean enter(long next) throws IOException {
    List<Checkpoint> found =
        history.query(
            "SELECT setup, memory FROM segments WHERE id = ?",
            row ->
                new Checkpoint(
                    row.getLong(1), Packing.unpack(row.getBytes(2), new Sheet()).toMemory()),
            next);
    if (found.isEmpty()) {
      return false;
    }
    Checkpoint checkpoint = found.get(0);
    Optional<Series> known = series.filter(it -> it.setupId == checkpoint.setupId);
    if (known.isEmpty() || checkpoint.memory.number(HistoryWriter.NEW_PIPELINE, 0) == 1) {
      Optional<Setup> setup =
          known.isEmpty() ? history.setup(next, truebus) : known.map(Series::setup);
      if (setup.isEmpty()) {
        return false;
      }
      series = Optional.of(start(checkpoint.setupId, setup.get()));
    }
    series.ifPresent(it -> it.pipeline.restore(checkpoint.memory, it.meters));
    segment = next;
    return true;
  }

  private Series start(long setupId, Setup setup) {
    return new Series(
        setupId,
        setup,
        new Readings(setup.meters()),
        setup.meters().scan().meters(),
        truebus.pipeline(setup.meters().grid(), setup.options()).build());
  }
}
