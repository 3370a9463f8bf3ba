package org.truebus.engine.run;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.Ahead.Series;
import org.truebus.io.ScanSource;

/**
 * Takes the scans of a source through a pipeline, and hands each result to sinks before it asks for
 * the next scan, unless it may {@link #workAhead}. It keeps no result.
 *
 * <p>If the first scan is refused, the request is taken to be at fault and the run fails. A later
 * scan that is refused is skipped with a warning.
 */
public final class Runner {
  /** A scan with bad data needs 2 KB for a reading. This leaves room for two, and for garbage. */
  private static final long HEAP_TO_WORK_AHEAD = 6000;

  private final Pipeline pipeline;
  private Cancellation cancellation = Cancellation.NEVER;
  private Consumer<String> warnings = warning -> {};
  private LongConsumer progress = done -> {};
  private BooleanSupplier enough = () -> false;
  private boolean skipsFirst;
  private boolean worksAhead;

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

  /** What came of a scan: a result, or else a refusal. */
  private record Outcome(
      Scan scan, Optional<ScanResult> result, Optional<RefusalException> refusal) {}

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
   * Whether to read, estimate and hand to the sinks at the same time, if the source {@link
   * ScanSource#mayReadAhead} and the heap has room. The source and the pipeline then have a thread
   * each, and the pipeline asks for the cancellation from its own. Sinks, listeners and the
   * condition stay on the caller's thread, but must leave the pipeline alone, since it may be a
   * scan further on.
   */
  public Runner workAhead(boolean allowed) {
    worksAhead = allowed;
    return this;
  }

  /**
   * Shows a warning in its place among the results. On the thread of a source or a pipeline that
   * works ahead, the action is put off until the earlier scans are with the sinks, and is then run
   * on their thread. On any other thread it is run at once.
   */
  public static void inTurn(Runnable action) {
    Ahead.inTurn(action);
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
      Optional<Scan> first = taken.isPresent() ? taken : scans.next();
      if (first.isEmpty()) {
        throw new RefusalException("there is no scan to estimate");
      }
      boolean room = Runtime.getRuntime().maxMemory() > HEAP_TO_WORK_AHEAD * first.get().size();
      Tally tally =
          worksAhead && scans.mayReadAhead() && room
              ? deliverAhead(first.get(), scans, sinks)
              : deliver(outcomes(first.get(), scans::next, cancellation), sinks);
      for (ResultSink sink : sinks) {
        sink.finish();
      }
      return tally;
    }
  }

  /**
   * The pipeline is at rest when this ends. The reader may still wait for input that never comes.
   */
  private Tally deliverAhead(Scan first, ScanSource rest, List<? extends ResultSink> sinks)
      throws IOException {
    AtomicBoolean over = new AtomicBoolean();
    Ahead<Scan> reader = new Ahead<>("TrueBus reader", rest::next);
    Ahead<Outcome> solver =
        new Ahead<>(
            "TrueBus estimator",
            outcomes(first, reader::next, () -> over.get() || cancellation.isRequested()));
    try {
      return deliver(
          () -> {
            Optional<Outcome> next = solver.next();
            next.ifPresent(outcome -> cancellation.check());
            return next;
          },
          sinks);
    } finally {
      over.set(true);
      reader.close();
      solver.close();
      solver.join();
    }
  }

  private Series<Outcome> outcomes(Scan first, Series<Scan> rest, Cancellation request) {
    Deque<Scan> taken = new ArrayDeque<>(List.of(first));
    return () ->
        (taken.isEmpty() ? rest.next() : Optional.of(taken.remove()))
            .map(scan -> estimate(scan, request));
  }

  private Outcome estimate(Scan scan, Cancellation request) {
    request.check();
    try {
      return new Outcome(scan, Optional.of(pipeline.estimate(scan, request)), Optional.empty());
    } catch (RefusalException e) {
      return new Outcome(scan, Optional.empty(), Optional.of(e));
    }
  }

  private Tally deliver(Series<Outcome> outcomes, List<? extends ResultSink> sinks)
      throws IOException {
    long done = 0;
    long solved = 0;
    long skipped = 0;
    boolean stopped = false;
    while (!stopped) {
      Optional<Outcome> next = outcomes.next();
      if (next.isEmpty()) {
        break;
      }
      Optional<Status> status = hand(next.get(), done > 0 || skipsFirst, sinks);
      solved += status.equals(Optional.of(Status.SOLVED)) ? 1 : 0;
      skipped += status.isEmpty() ? 1 : 0;
      progress.accept(++done);
      stopped = enough.getAsBoolean();
    }
    return new Tally(done, solved, skipped, stopped);
  }

  /** How the estimate of a scan ended; empty if it was skipped. */
  private Optional<Status> hand(Outcome outcome, boolean maySkip, List<? extends ResultSink> sinks)
      throws IOException {
    if (outcome.refusal().isPresent()) {
      RefusalException cause = outcome.refusal().get();
      if (!maySkip) {
        throw cause;
      }
      warnings.accept(
          "the scan at " + outcome.scan().time() + " is skipped: " + cause.getMessage());
      sinks.forEach(sink -> sink.skipped(outcome.scan(), cause));
    } else {
      for (ResultSink sink : sinks) {
        sink.accept(outcome.result().orElseThrow());
      }
    }
    return outcome.result().map(ScanResult::status);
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
