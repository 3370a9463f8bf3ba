package org.truebus.service.internal.live;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import org.truebus.contingency.Outage;
import org.truebus.contingency.internal.LiveCheck;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.result.ScanResult;
import org.truebus.service.internal.http.Body;

/** Checks the outages of the latest solved case again and again, on one thread of its own. */
public final class ContingencyWatch implements AutoCloseable {
  private final Plan plan;
  private final Board board;
  private final Thread thread = new Thread(this::watch, "contingency");
  private final Trouble trouble =
      new Trouble("contingencies are not checked", "contingencies are checked again");
  private volatile Optional<Outcome> latest = Optional.empty();

  /**
   * What to check.
   *
   * @param period the least time from the start of one analysis to that of the next
   * @param settings values of {@link LiveCheck#OPTIONS}
   */
  public record Plan(Duration period, Settings settings, List<Outage> listed) {}

  /**
   * A finished analysis.
   *
   * @param number 1 for the first
   */
  public record Outcome(long number, double seconds, long insecure, Body json) {}

  public ContingencyWatch(Plan plan, Board board) {
    this.plan = plan;
    this.board = board;
    thread.setDaemon(true);
    thread.setPriority(Thread.MIN_PRIORITY);
    thread.start();
  }

  private void watch() {
    try {
      for (long seen = 0; !board.isClosed(); ) {
        board.after(seen, Duration.ofHours(1));
        long start = System.nanoTime();
        long since = seen;
        seen = board.latest().map(Publication::id).orElse(seen);
        if (checkNewestAfter(since)) {
          TimeUnit.NANOSECONDS.sleep(start + plan.period().toNanos() - System.nanoTime());
        }
      }
    } catch (InterruptedException | CancellationException e) {
      // The service is stopping.
    }
  }

  /** False if no later scan has an estimate. */
  private boolean checkNewestAfter(long id) {
    Optional<Publication> newest =
        board.recent().stream()
            .filter(each -> each.id() > id && each.result().state().isPresent())
            .reduce((older, newer) -> newer);
    try {
      if (newest.isPresent()) {
        latest = Optional.of(check(newest.get().id(), newest.get().result()));
        trouble.clear();
      }
    } catch (CancellationException e) {
      throw e;
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      trouble.raise(e);
    }
    return newest.isPresent();
  }

  private Outcome check(long id, ScanResult result) throws IOException {
    long start = System.nanoTime();
    LiveCheck check = new LiveCheck(result, plan.settings(), plan.listed(), thread::isInterrupted);
    Body json =
        Body.json(
            out -> {
              out.number("scan", id);
              out.text("source", "estimate");
              out.text("time", result.scan().time());
              check.write(out);
            });
    return new Outcome(
        latest.map(Outcome::number).orElse(0L) + 1,
        (System.nanoTime() - start) / 1e9,
        check.insecure(),
        json);
  }

  public Optional<Outcome> latest() {
    return latest;
  }

  public Trouble trouble() {
    return trouble;
  }

  /** Abandons the analysis that is under way. */
  @Override
  public void close() {
    thread.interrupt();
  }
}
