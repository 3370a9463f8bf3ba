package org.truebus.service.internal.live;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.ResultSink;

/**
 * The files and the standard output that {@code estimate} also writes. One that fails is given up,
 * since it would have a hole, and the service goes on.
 */
public final class Outputs implements AutoCloseable {
  private final List<ResultSink> sinks;
  private final Trouble trouble = new Trouble("an output has been given up", "");
  private Optional<IOException> failure = Optional.empty();

  public Outputs(List<ResultSink> sinks) {
    this.sinks = new ArrayList<>(sinks);
  }

  void accept(ScanResult result) {
    for (ResultSink sink : List.copyOf(sinks)) {
      try {
        sink.accept(result);
      } catch (IOException e) {
        giveUp(sink, e);
      } catch (UncheckedIOException e) {
        giveUp(sink, e.getCause());
      }
    }
  }

  private void giveUp(ResultSink sink, IOException cause) {
    sinks.remove(sink);
    failure = Optional.of(cause);
    trouble.raise(cause);
    try {
      sink.close();
    } catch (IOException e) {
      cause.addSuppressed(e);
    }
  }

  void skipped(Scan scan, RefusalException cause) {
    sinks.forEach(sink -> sink.skipped(scan, cause));
  }

  public Trouble trouble() {
    return trouble;
  }

  /** Completes the sound outputs, and then throws the failure of any other. */
  public void finish() throws IOException {
    for (ResultSink sink : sinks) {
      sink.finish();
    }
    if (failure.isPresent()) {
      throw failure.get();
    }
  }

  @Override
  public void close() throws IOException {
    for (ResultSink sink : sinks) {
      sink.close();
    }
  }
}
