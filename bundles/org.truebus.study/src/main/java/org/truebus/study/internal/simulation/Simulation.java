package org.truebus.study.internal.simulation;

import static org.truebus.report.table.Numbers.count;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Observability;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Option;
import org.truebus.io.MeterTable;
import org.truebus.report.document.Document;
import org.truebus.report.document.Plot;
import org.truebus.report.document.Plot.Axis;
import org.truebus.report.document.Trend;
import org.truebus.report.table.CsvFolder;
import org.truebus.report.table.Numbers;
import org.truebus.study.Progress;
import org.truebus.study.Request;
import org.truebus.study.Study;
import org.truebus.study.StudyResult;
import org.truebus.study.internal.common.Draws;
import org.truebus.study.internal.common.Lists;
import org.truebus.study.internal.common.Placement;
import org.truebus.study.internal.common.Truth;
import org.truebus.study.internal.common.Workers;

/** Writes a series of readings and the true states behind it, after van Overbeek. */
public final class Simulation implements Study {
  private static final Option<Integer> SCANS =
      Option.integer("scans", 20, 1, 10_000_000, "The number of scans");
  private static final Option<Boolean> REACTIVE_LIMITS =
      Option.flag("reactive-limits", false, "Keep generators to their reactive limits");
  private static final FileOption OUT =
      new FileOption(
          "out",
          FileOption.Kind.FOLDER,
          true,
          "The folder for meters.csv, truth.csv and planted.csv");

  @Override
  public String id() {
    return "simulate";
  }

  @Override
  public String title() {
    return "Simulation";
  }

  @Override
  public String description() {
    return "Write a meter series and its true states.";
  }

  @Override
  public List<Option<?>> options() {
    return Lists.join(
        List.of(SCANS, Draws.SEED, Ramps.RAMP, Dispatch.RULE, REACTIVE_LIMITS),
        Clock.OPTIONS,
        Instruments.OPTIONS,
        Placement.OPTIONS,
        List.of(Workers.THREADS));
  }

  @Override
  public List<FileOption> files() {
    return List.of(OUT);
  }

  @Override
  public StudyResult run(Request request, Progress progress) throws IOException {
    options().forEach(request::get);
    Path folder = request.file(OUT).orElseThrow();
    Run run = new Run(request);
    try (CsvFolder files = new CsvFolder(folder, List.copyOf(request.files().values()));
        Workers workers = new Workers(request.get(Workers.THREADS), progress)) {
      workers.inOrder(run.scans, "scans", run::simulate, step -> run.record(step, files));
      progress.check();
      files.commit();
    }
    return run.result(folder);
  }

  private record Step(State state, Instruments.Reading reading) {}

  private static final class Run {
    private final int scans;
    private final boolean reactiveLimits;
    private final double share;
    private final Truth base;
    private final MeterTable table;
    private final MeterEquations equations;
    private final Clock clock;
    private final Ramps ramps;
    private final Dispatch dispatch;
    private final Instruments instruments;
    private final SeriesFiles tables;
    private final Trend load = new Trend();
    private final Trend lowest = new Trend();
    private final Trend highest = new Trend();
    private long planted;
    private long lost;

    Run(Request request) {
      scans = request.get(SCANS);
      reactiveLimits = request.get(REACTIVE_LIMITS);
      clock = new Clock(request);
      share = request.get(Ramps.RAMP).isEmpty() ? bearableShare(request.grid()) : 1;
      base = Truth.of(request, Truth.loadFlow(lightened(request.grid(), share)));
      ramps = new Ramps(base.grid(), request.get(Ramps.RAMP), clock.elapsed(scans - 1));
      table = new MeterTable(base.grid(), base.rows());
      equations = MeterEquations.of(base.state().topology(), base.exact().meters());
      dispatch = new Dispatch(base.state().topology(), request.get(Dispatch.RULE));
      instruments = new Instruments(request, base);
      tables = new SeriesFiles(base, instruments);
    }

    /** A case that cannot carry its own load still gives a series, at a load that it can carry. */
    private static double bearableShare(Grid grid) {
      return DoubleStream.of(1, 0.8, 0.6, 0.4, 0.2, 0.1, 0.01)
          .filter(part -> LoadFlow.solve(lightened(grid, part)).converged())
          .findFirst()
          .orElse(1);
    }

    private static Grid lightened(Grid grid, double part) {
      return grid.withSchedule(
          grid.loads().stream()
              .map(at -> new Load(at.bus(), part * at.p(), part * at.q()))
              .toList(),
          grid.generators().stream()
              .map(unit -> unit.withOutput(part * unit.p(), part * unit.q()))
              .toList());
    }

    private List<String> cautions() {
      List<String> cautions = new ArrayList<>();
      if (share < 1) {
        cautions.add(
            "The case's own load flow has no solution, so the series starts at "
                + Math.round(100 * share)
                + "% of its load and generation.");
      }
      if (!Observability.of(equations, base.exact()).isComplete()) {
        cautions.add(
            "These meters do not determine every voltage; --placement full generates some that do.");
      }
      return cautions;
    }

    /** Every load flow starts from the case's own, so no scan depends on another. */
    Step simulate(int scan) {
      List<Load> loads = ramps.at(clock.elapsed(scan));
      Grid grid = base.grid().withSchedule(loads, dispatch.serve(loads));
      String time = clock.time(scan);
      State state =
          Truth.solution(LoadFlow.solve(grid, reactiveLimits, base.state()), " at time " + time);
      return new Step(state, instruments.read(Truth.scan(table, equations, state, time), scan));
    }

    void record(Step step, CsvFolder files) throws IOException {
      Scan scan = step.reading().scan();
      files.add(tables.readings(scan), scan.time());
      files.add(tables.truth(step.state()), scan.time());
      files.add(tables.planted(step.reading().planted()), scan.time());
      planted += step.reading().planted().size();
      lost += IntStream.range(0, scan.size()).filter(scan::isLost).count();
      Topology topology = step.state().topology();
      Grid grid = topology.grid();
      load.add(
          grid.baseMva()
              * grid.loads().stream()
                  .filter(at -> topology.isLive(at.bus()))
                  .mapToDouble(Load::p)
                  .sum());
      DoubleSummaryStatistics voltages =
          IntStream.range(0, grid.busCount())
              .filter(topology::isLive)
              .mapToDouble(step.state()::vm)
              .summaryStatistics();
      lowest.add(voltages.getMin());
      highest.add(voltages.getMax());
    }

    StudyResult result(Path folder) {
      Map<String, String> files = new LinkedHashMap<>();
      for (String name : List.of("meters", "truth", "planted")) {
        files.put(name, folder.resolve(name + ".csv").toString());
      }
      List<String> verdict =
          new ArrayList<>(
              List.of(
                  "Simulated %s of %s (redundancy %s), with %s and %s."
                      .formatted(
                          count(scans, "scan"),
                          count(base.exact().size(), "meter"),
                          Numbers.fixed(base.redundancy(), 2),
                          count(planted, "gross error"),
                          count(lost, "lost reading")),
                  "Readings: " + files.get("meters"),
                  "True states: " + files.get("truth"),
                  "Gross errors: " + files.get("planted")));
      verdict.addAll(1, cautions());
      Axis time = Trend.axis(clock.time(0), clock.time(scans - 1));
      List<Plot> plots =
          List.of(
              new Plot(
                  "Load", time, Axis.of("Active power (MW)"), List.of(load.series("All loads"))),
              new Plot(
                  "True voltages",
                  time,
                  Axis.of("Voltage magnitude (pu)"),
                  List.of(highest.series("Highest"), lowest.series("Lowest"))));
      return new StudyResult(
          new Document(Truth.titled("Simulation", base.grid()), verdict, true, plots, List.of()),
          List.of(),
          json -> {
            json.number("scans", scans);
            json.number("meters", base.exact().size());
            json.number("redundancy", base.redundancy());
            json.number("grossErrors", planted);
            json.number("lostReadings", lost);
            json.object(
                "files",
                () -> {
                  for (Map.Entry<String, String> file : files.entrySet()) {
                    json.text(file.getKey(), file.getValue());
                  }
                });
          });
    }
  }
}
