package org.truebus.engine.run;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.io.ScanSource;

/**
 * Takes the scans of a source through a pipeline, and hands each result to sinks before it asks for
 * the next scan. It keeps no result.
 *
 * <p>If the first scan is refused, the request is taken to be at fault and the run fails. A later
 * scan that is refused is skipped with a warning.
 */
public final class Runner {
  private final Pipeline pipeline;
  private Cancellation cancellation = Cancellation.NEVER;
  private Consumer<String> warnings = warning -> {};
  private LongConsumer progress = done -> {};
  private BooleanSupplier enough = () -> false;
  private boolean skipsFirst;

  /**
   * How a run went.
   *
   * @param scans those that were read, skipped ones too
   * @param stopped whether it ended because of {@link #until}, and may have left scans unread
   */
  public record Tally(long scans, long solved, long skipped, boolean stopped) {
    public boolean allSolved() {
      return solved == scans;
    }
  }

  public Runner(Pipeline pipeline) {
    this.pipeline = pipeline;
  }

  /** Lets a user abandon the run, also in the middle of a scan. The sinks then do not finish. */
  public Runner cancellation(Cancellation request) {
    cancellation = request;
    return this;
  }

  /** Tells a listener of each scan that is skipped, and why. */
  public Runner warnings(Consumer<String> listener) {
    warnings = listener;
    return this;
  }

  /** Tells a listener, after each scan, how many are done. */
  public Runner progress(LongConsumer listener) {
    progress = listener;
    return this;
  }

  /** Ends the run after the scan at which a condition holds. The sinks finish as usual. */
  public Runner until(BooleanSupplier condition) {
    enough = condition;
    return this;
  }

  /** Whether a first scan that is refused is skipped like any other. */
  public Runner skipRefusedFirst(boolean skip) {
    skipsFirst = skip;
    return this;
  }

  /**
   * Estimates the scans of a source, which the caller closes. The sinks are closed here.
   *
   * @throws RefusalException if there is no scan, or the first is refused
   * @throws java.util.concurrent.CancellationException if it was cancelled
   */
  public Tally run(ScanSource scans, List<? extends ResultSink> sinks) throws IOException {
    return run(Optional.empty(), scans, sinks);
  }

  /** As {@link #run(ScanSource, List)}, for a caller that has already taken the first scan. */
  public Tally run(Scan first, ScanSource rest, List<? extends ResultSink> sinks)
      throws IOException {
    return run(Optional.of(first), rest, sinks);
  }

  private Tally run(Optional<Scan> taken, ScanSource scans, List<? extends ResultSink> sinks)
      throws IOException {
    Closeable all = () -> close(sinks);
    try (all) {
      Optional<Scan> next = taken.isPresent() ? taken : scans.next();
      if (next.isEmpty()) {
        throw new RefusalException("there is no scan to estimate");
      }
      long done = 0;
      long solved = 0;
      long skipped = 0;
      boolean stopped = false;
      while (next.isPresent()) {
        Optional<Status> status = take(next.get(), done > 0 || skipsFirst, sinks);
        solved += status.equals(Optional.of(Status.SOLVED)) ? 1 : 0;
        skipped += status.isEmpty() ? 1 : 0;
        progress.accept(++done);
        stopped = enough.getAsBoolean();
        next = stopped ? Optional.empty() : scans.next();
      }
      for (ResultSink sink : sinks) {
        sink.finish();
      }
      return new Tally(done, solved, skipped, stopped);
    }
  }

  /** How the estimate of a scan ended; empty if it was skipped. */
  private Optional<Status> take(Scan scan, boolean maySkip, List<? extends ResultSink> sinks)
      throws IOException {
    cancellation.check();
    ScanResult result;
    try {
      result = pipeline.estimate(scan, cancellation);
    } catch (RefusalException e) {
      if (!maySkip) {
        throw e;
      }
      warnings.accept("the scan at " + scan.time() + " is skipped: " + e.getMessage());
      sinks.forEach(sink -> sink.skipped(scan, e));
      return Optional.empty();
    }
    for (ResultSink sink : sinks) {
      sink.accept(result);
    }
    return Optional.of(result.status());
  }

  /** One sink that cannot be closed does not keep the others open. */
  private static void close(List<? extends ResultSink> sinks) throws IOException {
    if (!sinks.isEmpty()) {
      Closeable rest = () -> close(sinks.subList(1, sinks.size()));
      try (rest) {
        sinks.get(0).close();
      }
    }
  }
}
