package org.truebus.studies.internal.sensitivity;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Option;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.MeterResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.EstimateOptions;
import org.truebus.report.table.Element;
import org.truebus.studies.internal.common.AssumedGrid;
import org.truebus.studies.internal.common.AssumedMeters;
import org.truebus.studies.internal.common.Draws;
import org.truebus.studies.internal.common.Lists;
import org.truebus.studies.internal.common.Methods;
import org.truebus.studies.internal.common.Placement;
import org.truebus.studies.internal.common.Readings;
import org.truebus.studies.internal.common.Truth;
import org.truebus.study.Progress;
import org.truebus.study.Request;
import org.truebus.study.Study;
import org.truebus.study.StudyResult;
import org.truebus.study.Workers;

/** What a wrong model does to the estimate, after Stuart. */
public final class Sensitivity implements Study {
  private static final Option<Integer> TOP =
      Option.integer("top", 20, 0, 1_000_000, "How many parameters to rank");
  private static final Option<Integer> TRIALS =
      Option.integer(
          "trials",
          0,
          0,
          100_000_000,
          "Noisy scans to estimate, as a Monte Carlo check of the errors and variances");

  @Override
  public List<Option<?>> options() {
    return Lists.join(
        AssumedGrid.OPTIONS,
        AssumedMeters.OPTIONS,
        List.of(
            TOP,
            TRIALS,
            Draws.SEED,
            Methods.ESTIMATOR,
            Methods.SET,
            EstimateOptions.ZERO_INJECTION),
        Placement.OPTIONS,
        List.of(Workers.THREADS));
  }

  @Override
  public List<FileOption> files() {
    return List.of(AssumedGrid.FILE, AssumedMeters.FILE);
  }

  @Override
  public Meters meters() {
    return Meters.PLACEMENT;
  }

  @Override
  public StudyResult run(Request request, Progress progress) throws IOException {
    Run run = new Run(request, progress);
    progress.report(Double.NaN, "variances");
    ScanResult expected = run.estimate(run.told, progress);
    if (expected.status() != Status.SOLVED && expected.status() != Status.PARTIAL) {
      return Presentation.failed(request.grid(), expected);
    }
    Variances optimum =
        new Variances(
            run.withSupplements(run.truth.exact(), expected), run.probes, run.truth.state());
    List<Quantity> quantities = run.quantities(expected, optimum.calculated());
    progress.report(Double.NaN, "ranking the parameters");
    Topology topology = run.truth.state().topology();
    Ranking ranking =
        new Ranking(optimum.problem(), expected.scan().size(), run.truth.state(), progress);
    Presentation presentation = new Presentation(request.grid(), run.probes, quantities);
    return presentation.result(
        expected,
        run.sample.count(),
        ranking.top(Change.towards(topology, run.assumed), request.get(TOP)),
        ranking.top(Change.onePercent(topology), request.get(TOP)));
  }

  private static final class Run {
    private final Request request;
    private final Progress progress;
    private final Methods method;
    private final Truth truth;
    private final Grid assumed;
    private final Scan told;
    private final List<Meter> probes;
    private final double[] trueValues;
    private final Sample sample;

    Run(Request request, Progress progress) throws IOException {
      this.request = request;
      this.progress = progress;
      method = new Methods(request, request.get(Methods.ESTIMATOR), "none");
      Methods.requireDeclared(request, List.of(method));
      assumed = AssumedGrid.of(request);
      truth = Truth.of(request);
      told = new AssumedMeters(request, truth.exact().meters()).told(truth.exact());
      probes = Readings.probes(truth.grid());
      trueValues = MeterEquations.of(truth.state().topology(), probes).readings(truth.state());
      sample = new Sample(probes.size());
    }

    ScanResult estimate(Scan scan, Cancellation cancellation) {
      return method.pipeline(assumed).estimate(scan, cancellation);
    }

    /** A scan followed by the zero injections that the pipeline added to another. */
    Scan withSupplements(Scan scan, ScanResult result) {
      double[] values = result.scan().values();
      double[] sigmas = result.scan().sigmas();
      System.arraycopy(scan.values(), 0, values, 0, scan.size());
      System.arraycopy(scan.sigmas(), 0, sigmas, 0, scan.size());
      return new Scan("", result.scan().meters(), values, sigmas);
    }

    private double[] errors(ScanResult result) {
      double[] errors = Readings.of(result, probes);
      Arrays.setAll(
          errors, k -> Readings.difference(probes.get(k).type(), errors[k], trueValues[k]));
      return errors;
    }

    List<Quantity> quantities(ScanResult expected, double[] optimum) throws IOException {
      double[] errors = errors(expected);
      Variances variances = new Variances(used(expected), probes, stateOf(expected));
      double[] calculated = variances.calculated();
      double[] actual = variances.actual(withSupplements(truth.exact(), expected).sigmas());
      runTrials(expected.status());
      Grid grid = truth.grid();
      List<Quantity> quantities = new ArrayList<>();
      for (int k = 0; k < errors.length; k++) {
        Meter probe = probes.get(k);
        double unit = probe.scale(grid);
        double square = Double.isNaN(errors[k]) ? Double.NaN : unit * unit;
        double rating = probe.isFlow() ? grid.branch(probe.branch()).rating() : 0;
        quantities.add(
            new Quantity(
                probe.isFlow()
                    ? Element.of(Finding.Subject.BRANCH, grid.branch(probe.branch()).id())
                    : Element.of(Finding.Subject.BUS, grid.bus(probe.bus()).id()),
                Readings.place(probe, grid),
                probe.unit().symbol(),
                unit * trueValues[k],
                rating > 0 ? unit * rating : Double.NaN,
                unit * errors[k],
                unit * unit * optimum[k],
                square * calculated[k],
                square * actual[k],
                unit * sample.mean(k),
                square * sample.variance(k)));
      }
      return quantities;
    }

    /** The readings that the estimator used. */
    private static Scan used(ScanResult result) {
      double[] values = result.scan().values();
      Iterator<MeterResult> meters = result.meters().iterator();
      for (int i = 0; i < values.length; i++) {
        MeterResult.State part = meters.next().status();
        values[i] =
            part == MeterResult.State.UNUSED || part == MeterResult.State.BAD
                ? Double.NaN
                : values[i];
      }
      return result.scan().withValues(values);
    }

    /** The expected estimate, at which the thesis linearizes; the truth where there is none. */
    private State stateOf(ScanResult result) {
      List<BusResult> buses = List.copyOf(result.buses());
      State right = truth.state().on(Topology.of(assumed));
      double[] x = right.vector();
      Topology topology = right.topology();
      for (int node = 0; node < topology.nodeCount(); node++) {
        BusResult bus = buses.get(topology.bus(node));
        if (Double.isFinite(bus.vm() + bus.va())) {
          x[2 * node] = Math.toRadians(bus.va());
          x[2 * node + 1] = bus.vm();
        }
      }
      return State.of(topology, x);
    }

    private void runTrials(Status expected) throws IOException {
      Draws seed = Draws.of(request);
      try (Workers workers = request.workers(progress)) {
        IntFunction<Optional<double[]>> trial =
            number -> {
              double[] values = truth.noisy(seed.at(number));
              Arrays.setAll(values, i -> values[i] + told.value(i) - truth.exact().value(i));
              return Optional.of(estimate(told.withValues(values), workers))
                  .filter(result -> result.status() == expected)
                  .map(this::errors);
            };
        workers.inOrder(
            request.get(TRIALS), "trials", trial, errors -> errors.ifPresent(sample::add));
      }
    }
  }
}
