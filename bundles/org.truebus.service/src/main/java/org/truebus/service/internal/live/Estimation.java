package org.truebus.service.internal.live;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.LiveScans;
import org.truebus.engine.run.Pipeline;
import org.truebus.engine.run.ResultSink;
import org.truebus.engine.run.Runner;

/**
 * Estimates live scans, stores each result and then publishes it. It outlasts a scan that is
 * refused, a plug-in that fails and an output that cannot be written.
 */
public final class Estimation {
  private final LiveScans scans;
  private final Archive archive;
  private final Board board;
  private final Tally tally = new Tally();
  private final Trouble estimating =
      new Trouble("scans are not estimated", "scans are estimated again");
  private final Outputs outputs;
  private long taken;
  private long takenAt;

  public Estimation(LiveScans scans, Archive archive, Board board, Outputs outputs) {
    this.outputs = outputs;
    this.scans = scans;
    this.archive = archive;
    this.board = board;
  }

  /**
   * Runs until the scans are closed, or so many have been taken.
   *
   * @param first the pipeline to start with
   * @param fresh makes another, in the place of one that a failure has left in an unknown state
   */
  public void run(Pipeline first, Supplier<Pipeline> fresh, long limit) throws IOException {
    List<ResultSink> sinks = List.of(new Publisher());
    Pipeline pipeline = first;
    for (Optional<Scan> scan = next(limit); scan.isPresent(); scan = next(limit)) {
      try {
        new Runner(pipeline).skipRefusedFirst(true).run(scan.get(), () -> next(limit), sinks);
        return;
      } catch (RuntimeException e) {
        estimating.raise(e);
        pipeline = fresh.get();
        archive.follow(pipeline);
      }
    }
  }

  private Optional<Scan> next(long limit) throws IOException {
    Optional<Scan> scan = taken++ < limit ? scans.next() : Optional.empty();
    takenAt = System.nanoTime();
    return scan;
  }

  private final class Publisher implements ResultSink {
    @Override
    public void accept(ScanResult result) {
      long id = archive.store(result);
      long now = System.nanoTime();
      estimating.clear();
      tally.add(result.status(), (now - takenAt) / 1e9);
      board.post(new Publication(id, result, now));
      outputs.accept(result);
    }

    @Override
    public void skipped(Scan scan, RefusalException cause) {
      estimating.raise(cause);
      archive.skipped(scan, cause);
      outputs.skipped(scan, cause);
    }
  }

  public LiveScans scans() {
    return scans;
  }

  public Archive archive() {
    return archive;
  }

  public Board board() {
    return board;
  }

  public Tally tally() {
    return tally.copy();
  }

  /** Of scans that were refused, or on which a plug-in failed. */
  public Trouble estimating() {
    return estimating;
  }

  /** Of the outputs. */
  public Trouble writing() {
    return outputs.trouble();
  }
}
