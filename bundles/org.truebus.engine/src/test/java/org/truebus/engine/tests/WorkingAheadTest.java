package org.truebus.engine.tests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Sketch;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.ResultSink;
import org.truebus.engine.run.Runner;
import org.truebus.io.Input;
import org.truebus.io.ScanSource;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WorkingAheadTest {
  private final Grid grid = Sketch.of("AB BC CA").loads("BC").grid();
  private final Scan readings = new Metering(grid).full().exact();
  private final Runner runner =
      new Runner(Estimates.TRUEBUS.pipeline(grid, "wls").build()).workAhead(true);
  private final List<String> log = new ArrayList<>();
  private final AtomicInteger read = new AtomicInteger();

  private final ResultSink sink =
      new ResultSink() {
        @Override
        public void accept(ScanResult result) {
          log.add(result.scan().time());
        }

        @Override
        public void finish() {
          log.add("finish");
        }

        @Override
        public void close() {
          log.add("close");
        }
      };

  /** What a source does before it gives the scan of this number; false ends the series. */
  private interface Script {
    boolean before(int scan) throws IOException;
  }

  private ScanSource source(boolean willing, Script script) {
    return new ScanSource() {
      @Override
      public Optional<Scan> next() throws IOException {
        int number = read.incrementAndGet();
        return script.before(number)
            ? Optional.of(
                new Scan("" + number, readings.meters(), readings.values(), readings.sigmas()))
            : Optional.empty();
      }

      @Override
      public boolean mayReadAhead() {
        return willing;
      }
    };
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 250})
  void warningsAndResultsKeepTheirOrderOnTheCallersThread(int warnings) throws IOException {
    Thread caller = Thread.currentThread();
    Script script =
        scan -> {
          for (int k = 0; k < warnings; k++) {
            Runner.inTurn(() -> log.add(Thread.currentThread() == caller ? "w" + scan : "astray"));
          }
          return scan <= 40;
        };
    ResultSink here = result -> assertThat(Thread.currentThread()).isSameAs(caller);
    Runner.Tally tally = runner.run(source(true, script), List.of(sink, here));

    List<String> expected = new ArrayList<>();
    for (int scan = 1; scan <= 41; scan++) {
      expected.addAll(Collections.nCopies(warnings, "w" + scan));
      expected.addAll(scan <= 40 ? List.of("" + scan) : List.of("finish", "close"));
    }
    assertThat(log).isEqualTo(expected);
    assertThat(tally).isEqualTo(new Runner.Tally(40, 40, 0, false));
  }

  @Test
  void readsTwoScansAheadAndNoMore() throws IOException {
    Semaphore begun = new Semaphore(0);
    Script script =
        scan -> {
          begun.release();
          return true;
        };
    ResultSink slow = result -> begun.acquireUninterruptibly(log.size() == 1 ? 3 : 1);
    Runner.Tally tally =
        runner.until(() -> log.size() == 5).run(source(true, script), List.of(sink, slow));
    assertThat(tally).isEqualTo(new Runner.Tally(5, 5, 0, true));
    assertThat(read).hasValue(7);
  }

  @Test
  void sourceThatIsNotWillingIsReadInStepOnTheCallersThread() throws IOException {
    Thread caller = Thread.currentThread();
    Script script =
        scan -> {
          assertThat(Thread.currentThread()).isSameAs(caller);
          assertThat(log).hasSize(scan - 1);
          return scan <= 3;
        };
    assertThat(runner.run(source(false, script), List.of(sink)).scans()).isEqualTo(3);
  }

  @Test
  void failureOfTheSourceComesAfterTheResultsBeforeIt() {
    IOException fault = new IOException("line 4");
    Script script =
        scan -> {
          if (scan == 4) {
            throw fault;
          }
          return true;
        };
    assertThatThrownBy(() -> runner.run(source(true, script), List.of(sink))).isSameAs(fault);
    assertThat(log).containsExactly("1", "2", "3", "close");
  }

  @Test
  void lackOfMemoryIsReported() {
    Script script =
        scan -> {
          if (scan == 2) {
            throw new OutOfMemoryError("pretended");
          }
          return true;
        };
    assertThatThrownBy(() -> runner.run(source(true, script), List.of(sink)))
        .hasMessage("pretended");
  }

  @Test
  void nothingReachesTheSinksAfterACancellation() {
    AtomicBoolean cancelled = new AtomicBoolean();
    runner.cancellation(cancelled::get).progress(done -> cancelled.set(done == 2));
    assertThatThrownBy(() -> runner.run(source(true, scan -> true), List.of(sink)))
        .isInstanceOf(CancellationException.class);
    assertThat(log).containsExactly("1", "2", "close");
  }

  @Test
  void failureOfASinkEndsTheRunWhileTheSourceWaits() {
    Semaphore input = new Semaphore(1);
    Script script =
        scan -> {
          input.acquireUninterruptibly();
          return true;
        };
    ResultSink full =
        result -> {
          throw new IOException("disk full");
        };
    assertThatThrownBy(() -> runner.run(source(true, script), List.of(full, sink)))
        .hasMessage("disk full");
    assertThat(log).containsExactly("close");
    input.release();
  }

  @Test
  void textOfAStreamIsClosedWhileAnotherThreadWaitsForIt() throws Exception {
    Semaphore waiting = new Semaphore(0);
    Semaphore more = new Semaphore(0);
    InputStream silent =
        new InputStream() {
          @Override
          public int read() {
            waiting.release();
            more.acquireUninterruptibly();
            return -1;
          }
        };
    InputStream stream =
        new SequenceInputStream(new ByteArrayInputStream("a\n".getBytes(UTF_8)), silent);
    Reader text = Input.of("-", stream, Settings.DEFAULTS, warning -> {}).openText();
    assertThat(text.read(new char[2])).isEqualTo(2);
    FutureTask<Integer> rest = new FutureTask<>(text::read);
    new Thread(rest).start();
    waiting.acquire();

    text.close();

    assertThat(rest).isNotDone();
    more.release();
  }
}
