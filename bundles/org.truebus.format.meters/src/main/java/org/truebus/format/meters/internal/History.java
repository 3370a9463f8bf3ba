package org.truebus.format.meters.internal;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.ProblemLog;
import org.truebus.io.ScanSource;
import org.truebus.io.feed.Cadence;
import org.truebus.io.feed.LatestValues;
import org.truebus.io.text.Decimals;

/** Makes scans from the values of a historian's export, which come in order of time. */
final class History implements ScanSource {
  /** After this many scans it shows whether most meters are missing from them. */
  private static final int SCANS_TO_JUDGE = 4;

  private final Samples samples;
  private final Tags tags;
  private final Cadence cadence;
  private final ProblemLog log;
  private final Warnings warnings;
  private final LatestValues latest;
  private final boolean mayReadAhead;

  private RowValues waiting = new RowValues();

  /** The time of the scan that is being filled, if there is one. */
  private Optional<Stamp> open = Optional.empty();

  private Stamp previous = Stamp.NONE;
  private Stamp lastValue = Stamp.NONE;
  private int line;
  private int lateInARow;
  private int sparseInARow;
  private boolean watchesSparseness;
  private boolean ended;

  private History(Samples samples, Tags tags, Cadence cadence, Table table, boolean watches) {
    this.samples = samples;
    this.tags = tags;
    this.cadence = cadence;
    this.log = table.log();
    this.mayReadAhead = table.rows().mayReadAhead();
    this.warnings = new Warnings(log);
    this.latest = new LatestValues(tags.table(), cadence);
    this.watchesSparseness = watches;
  }

  static boolean isHeader(List<String> cells, Tags tags) {
    return LongRows.isHeader(cells) || WideRows.isHeader(cells, tags);
  }

  static History open(Table table, Tags tags) throws IOException {
    try {
      Cadence cadence = Cadence.of(table.input().settings());
      List<String> header = table.rows().cells();
      boolean wide = WideRows.isHeader(header, tags);
      ExportRows rows = wide ? new WideRows(table, tags, cadence) : new LongRows(table, tags);
      if (!rows.hasQualities()) {
        warnOfStandingQualities(table, tags);
      }
      boolean rowIsScan = wide && !cadence.isRegular();
      boolean ordered = rowIsScan || table.input().isStream() || rows.isInOrder();
      Samples samples = ordered ? rows : new SortedSamples(rows);
      return new History(samples, tags, cadence, table, !wide || cadence.holds());
    } catch (IOException | RefusalException e) {
      table.rows().close();
      throw e;
    }
  }

  private static void warnOfStandingQualities(Table table, Tags tags) {
    List<String> flagged =
        IntStream.range(0, tags.size())
            .filter(tag -> tags.quality(tag) != Quality.GOOD)
            .mapToObj(tags::id)
            .toList();
    if (!flagged.isEmpty()) {
      String cause = "it has no qualities, so these stay bad or suspect, as in the meter file: ";
      table.log().warn(table.rows().line(), cause + ProblemLog.some(flagged));
    }
  }

  @Override
  public Optional<Scan> next() throws IOException {
    while (hasWaiting()) {
      if (open.isPresent() && closes()) {
        Scan scan = finish();
        bridgeTo();
        return Optional.of(scan);
      }
      if (!waiting.isEnd()) {
        take();
      }
      waiting.remove();
    }
    return open.isPresent() ? Optional.of(finish()) : Optional.empty();
  }

  private boolean hasWaiting() throws IOException {
    if (waiting.isEmpty() && !ended) {
      waiting = samples.next();
      ended = waiting.isEmpty();
    }
    return !ended;
  }

  /** An earlier time is a straggler's, unless the clock has been set back. */
  private boolean closes() {
    double due = cadence.due(waiting.time().seconds());
    double now = open.orElseThrow().seconds();
    return waiting.isEnd()
        || due > now
        || due < now && (lateInARow >= tags.size() || waiting.time().endsSummerTime(lastValue));
  }

  private void take() {
    double due = cadence.due(waiting.time().seconds());
    if (open.isEmpty()) {
      start(due);
    }
    Stamp scan = open.orElseThrow();
    lateInARow = due < scan.seconds() ? lateInARow + 1 : 0;
    if (lateInARow > 0) {
      warnings.warn(
          waiting.line(),
          "late",
          "time %s comes too late for its scan; a stream must be in order of time, a file need not"
              .formatted(waiting.time().text()));
    } else if (scan.seconds() != previous.seconds()
        && latest.contradicts(waiting.tag(), waiting.time().seconds(), waiting.value())) {
      warnings.warn(
          waiting.line(),
          "twice",
          "meter %s has two values at %s; the later row counts"
              .formatted(ProblemLog.quote(tags.id(waiting.tag())), waiting.time().text()));
    }
    latest.take(waiting.tag(), waiting.time().seconds(), waiting.value(), waiting.quality());
    lastValue = waiting.time();
  }

  private void start(double due) {
    line = waiting.line();
    boolean back = !Stamp.NONE.equals(previous) && due < previous.seconds();
    boolean straggler = back && cadence.isRegular() && cadence.after(due) >= previous.seconds();
    if (back && !straggler) {
      latest.forgetTimes();
    }
    open = Optional.of(straggler ? previous : waiting.time().movedTo(due));
  }

  /** Regular scans go on between two values for as long as some reading holds. */
  private void bridgeTo() {
    if (waiting.isEnd() || !cadence.isRegular()) {
      return;
    }
    double next = cadence.after(previous.seconds());
    if (next <= previous.seconds() || next > cadence.due(waiting.time().seconds())) {
      return;
    }
    if (next == cadence.due(waiting.time().seconds()) || latest.fresh(next) > 0) {
      line = waiting.line();
      open = Optional.of(previous.movedTo(next));
    } else {
      String gap = "no reading holds from %s until %s, so that gap has no scans";
      warnings.warn(
          waiting.line(),
          "gap",
          gap.formatted(previous.movedTo(next).text(), waiting.time().text()));
    }
  }

  private Scan finish() {
    Stamp time = open.orElseThrow();
    open = Optional.empty();
    time.checkFollows(previous, log, line);
    previous = time;
    if (watchesSparseness) {
      watchSparseness(time);
    }
    return latest.scan(time.text(), time.seconds());
  }

  private void watchSparseness(Stamp time) {
    long fresh = latest.fresh(time.seconds());
    if (fresh > 0) {
      sparseInARow = fresh < latest.heard() * 2 / 3.0 ? sparseInARow + 1 : 0;
    }
    if (sparseInARow == SCANS_TO_JUDGE) {
      watchesSparseness = false;
      log.warn(
          line,
          cadence.holds()
              ? "many readings are older than %s s, and unused; --max-age SECONDS lets them hold longer"
                  .formatted(Decimals.format(cadence.maxAge()))
              : "each time has only some of the meters; if each point has its own times,"
                  + " --interval SECONDS makes scans of them");
    }
  }

  @Override
  public boolean mayReadAhead() {
    return mayReadAhead;
  }

  @Override
  public void close() throws IOException {
    samples.close();
  }
}
