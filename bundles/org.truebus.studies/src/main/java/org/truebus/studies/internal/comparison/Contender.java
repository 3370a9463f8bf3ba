package org.truebus.studies.internal.comparison;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.ComplexUtils;
import org.truebus.core.estimation.ScanFit;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.Pipeline;
import org.truebus.engine.run.ResultSink;
import org.truebus.engine.run.Runner;
import org.truebus.io.ScanSource;
import org.truebus.studies.internal.common.Readings;

/** One estimator on its way through a series, with van Overbeek's scores. */
final class Contender {
  final String id;
  final Course state = new Course();
  final Course flows = new Course();
  final Course index = new Course();
  final Course milliseconds = new Course();
  final Course iterations = new Course();
  long unsolved;
  long restarts;
  boolean isDc;
  String refusal = "";

  /** The fault that ended its run. */
  Optional<PluginException> fault = Optional.empty();

  private final Supplier<Pipeline> start;
  private Optional<Pipeline> pipeline = Optional.empty();
  private final Grid grid;
  private final List<Meter> probes;

  /**
   * A scan with its answers.
   *
   * @param probes the true values of {@link Readings#probes}
   * @param readings the true values of the scan's meters. In both, what is unknown is NaN.
   */
  record Task(Scan scan, double[] probes, double[] readings) {}

  Contender(String id, Supplier<Pipeline> start, Grid truth, List<Meter> probes) {
    this.id = id;
    this.start = start;
    this.grid = truth;
    this.probes = probes;
  }

  /** Estimates and scores the next scans. After a fault its state is unknown, so it stays out. */
  Contender take(List<Task> batch, Cancellation cancellation) {
    Iterator<Task> tasks = batch.iterator();
    try {
      if (fault.isEmpty()) {
        estimate(batch, tasks, cancellation);
      }
    } catch (PluginException e) {
      fault = Optional.of(e);
    }
    tasks.forEachRemaining(this::miss);
    return this;
  }

  private void estimate(List<Task> batch, Iterator<Task> tasks, Cancellation cancellation) {
    if (pipeline.isEmpty()) {
      pipeline = Optional.of(start.get());
    }
    ResultSink scorer =
        new ResultSink() {
          @Override
          public void accept(ScanResult result) {
            if (result.status() == Status.SOLVED) {
              score(tasks.next(), result);
              restarts += result.findings().stream().anyMatch(ScanFit::isRestart) ? 1 : 0;
            } else {
              miss(tasks.next());
            }
          }

          @Override
          public void skipped(Scan scan, RefusalException cause) {
            refusal = cause.getMessage();
            miss(tasks.next());
          }
        };
    try (ScanSource scans = ScanSource.of(batch.stream().map(Task::scan).toList())) {
      new Runner(pipeline.get())
          .cancellation(cancellation)
          .skipRefusedFirst(true)
          .run(scans, List.of(scorer));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A scan that is not wholly solved has no scores. */
  private void miss(Task task) {
    unsolved++;
    Stream.of(state, flows, index).forEach(course -> course.add(Double.NaN, task.scan().time()));
  }

  private void score(Task task, ScanResult result) {
    String time = task.scan().time();
    milliseconds.add(result.timing().estimateMs(), time);
    iterations.add(result.iterations(), time);

    index.add(measurementIndex(task, Readings.of(result, task.scan().meters())), time);
    if (result.state().orElseThrow().topology().flowModel().isDc()) {
      // Without magnitudes and Q, its errors would look smaller than anyone's.
      isDc = true;
      Stream.of(state, flows).forEach(course -> course.add(Double.NaN, time));
      return;
    }

    double[] estimate = Readings.of(result, probes);
    double[] truth = task.probes();
    double[] voltageErrors = new double[grid.busCount()];
    Arrays.setAll(
        voltageErrors,
        bus ->
            known(
                ComplexUtils.polar2Complex(Math.abs(estimate[2 * bus]), estimate[2 * bus + 1])
                    .subtract(
                        ComplexUtils.polar2Complex(Math.abs(truth[2 * bus]), truth[2 * bus + 1]))
                    .abs()));
    state.addNorm(voltageErrors, bus -> Readings.place(probes.get(2 * bus), grid), time);
    int first = 2 * grid.busCount();
    double[] flowErrors = new double[probes.size() - first];
    Arrays.setAll(
        flowErrors, k -> known(grid.baseMva() * (estimate[first + k] - truth[first + k])));
    flows.addNorm(flowErrors, k -> Readings.place(probes.get(first + k), grid), time);
  }

  /** A dead bus, or the flow of a switch, adds nothing to an error. */
  private static double known(double error) {
    return Double.isNaN(error) ? 0 : error;
  }

  private static double measurementIndex(Task task, double[] estimate) {
    double after = 0;
    double before = 0;
    for (int i = 0; i < estimate.length; i++) {
      MeterType type = task.scan().meter(i).type();
      double left = Readings.difference(type, estimate[i], task.readings()[i]);
      double read = Readings.difference(type, task.scan().value(i), task.readings()[i]);
      if (Double.isFinite(left + read)) {
        after += left * left;
        before += read * read;
      }
    }
    return before > 0 ? Math.sqrt(after / before) : Double.NaN;
  }
}
