package org.truebus.studies.internal.simulation;

import static org.truebus.report.table.Numbers.count;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Observability;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.State;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Scan;
import org.truebus.core.meter.Telemetry;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.io.MeterTable;
import org.truebus.report.document.Trend;
import org.truebus.report.table.CsvFolder;
import org.truebus.studies.internal.common.Draws;
import org.truebus.studies.internal.common.Lists;
import org.truebus.studies.internal.common.Placement;
import org.truebus.studies.internal.common.Truth;
import org.truebus.study.Progress;
import org.truebus.study.Request;
import org.truebus.study.Study;
import org.truebus.study.StudyResult;
import org.truebus.study.Workers;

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

  private static final List<String> FILES = List.of("meters", "truth", "planted");
  private static final List<String> DAY_FILES =
      List.of("meters", "readings", "events", "truth", "planted");

  @Override
  public List<Option<?>> options() {
    return Lists.join(
        List.of(
            SCANS, Day.DAY, Day.OUTAGES, Draws.SEED, Ramps.RAMP, Dispatch.RULE, REACTIVE_LIMITS),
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
  public Meters meters() {
    return Meters.PLACEMENT;
  }

  @Override
  public StudyResult run(Request request, Progress progress) throws IOException {
    if (!request.get(Day.DAY)
        && request.get(Day.OUTAGES) != Settings.DEFAULTS.get(Day.OUTAGES).intValue()) {
      throw new RefusalException("option outages is for a switching day; add --day");
    }
    Path folder = request.file(OUT).orElseThrow();
    Run run = new Run(request.get(Day.DAY) ? Day.withDefaults(request, SCANS) : request);
    try (CsvFolder files = new CsvFolder(folder, List.copyOf(request.files().values()));
        Workers workers = request.workers(progress)) {
      workers.inOrder(run.scans, "scans", run::simulate, step -> run.record(step, files));
      progress.check();
      files.commit();
    }
    return run.result(
        folder, request.files().getOrDefault(Request.NETWORK, Path.of("NETWORK")).toString());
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
    private final Summary summary;
    private final Optional<Plan> plan;

    /** What a day has beyond a plain series. */
    private record Plan(Switchings switchings, Day day, DayFiles files) {}

    Run(Request request) {
      scans = request.get(SCANS);
      reactiveLimits = request.get(REACTIVE_LIMITS);
      clock = new Clock(request);
      boolean isDay = request.get(Day.DAY);
      String ramp = request.get(Ramps.RAMP);
      share = ramp.isEmpty() ? bearableShare(request.grid()) : 1;
      Truth placed = Truth.of(request, Truth.loadFlow(lightened(request.grid(), share)));
      base = isDay ? Day.metered(request, placed) : placed;
      ramps =
          new Ramps(
              base.grid(),
              isDay && ramp.isEmpty() ? LoadCurve.asRamp(clock.elapsed(scans)) : ramp,
              clock.elapsed(scans - 1));
      table = new MeterTable(base.grid(), base.rows());
      equations = MeterEquations.of(base.state().topology(), base.exact().meters());
      dispatch = new Dispatch(base.state().topology(), request.get(Dispatch.RULE));
      instruments = new Instruments(request, base);
      tables = new SeriesFiles(base, instruments, isDay);
      summary = new Summary(base);
      plan = isDay ? Optional.of(plan(request)) : Optional.empty();
    }

    private Plan plan(Request request) {
      Draws draws = Draws.of(request).at("day");
      Switchings switchings =
          new Switchings(base.state(), scans, request.get(Day.OUTAGES), draws, this::loadFlow);
      Day day = new Day(base, switchings, draws);
      return new Plan(
          switchings, day, new DayFiles(base.grid(), tables, day, request.get(Instruments.NOISE)));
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
          grid.loads().stream().map(at -> at.withPower(part * at.p(), part * at.q())).toList(),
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
    private LoadFlow loadFlow(int scan, List<Indication> said) {
      List<Load> loads = ramps.at(clock.elapsed(scan));
      Telemetry telemetry = new Telemetry(base.grid().withSchedule(loads, dispatch.serve(loads)));
      telemetry.update(said);
      return LoadFlow.solve(telemetry.grid(), reactiveLimits, base.state());
    }

    Step simulate(int scan) {
      List<Indication> said = plan.map(p -> p.switchings().at(scan)).orElse(List.of());
      String time = clock.time(scan);
      State state = Truth.solution(loadFlow(scan, said), " at time " + time);
      MeterEquations now =
          said.isEmpty() ? equations : MeterEquations.of(state.topology(), equations.meters());
      Instruments.Reading reading = instruments.read(Truth.scan(table, now, state, time), scan);
      if (plan.isPresent()) {
        Scan delivered = plan.get().day().delivered(reading.scan(), scan).withIndications(said);
        reading =
            new Instruments.Reading(
                delivered,
                reading.planted().stream()
                    .filter(error -> !delivered.isLost(error.meter()))
                    .toList());
      }
      return new Step(state, reading);
    }

    void record(Step step, CsvFolder files) throws IOException {
      Scan scan = step.reading().scan();
      if (plan.isPresent()) {
        plan.get().files().add(files, scan);
      } else {
        files.add(tables.readings(scan), scan.time());
      }
      files.add(tables.truth(step.state()), scan.time());
      files.add(tables.planted(step.reading().planted()), scan.time());
      summary.add(step.state(), step.reading());
    }

    StudyResult result(Path folder, String network) {
      Map<String, String> files = new LinkedHashMap<>();
      for (String name : plan.isPresent() ? DAY_FILES : FILES) {
        files.put(name, folder.resolve(name + ".csv").toString());
      }
      List<String> notes = cautions();
      notes.add("Readings: " + files.getOrDefault("readings", files.get("meters")));
      notes.add("True states: " + files.get("truth"));
      notes.add("Gross errors: " + files.get("planted"));
      if (plan.isPresent()) {
        notes.add(
            "The day's %s: %s"
                .formatted(count(plan.get().files().eventCount(), "event"), files.get("events")));
        notes.add("To estimate it:");
        notes.add(
            "  truebus estimate %s %s --readings %s"
                .formatted(
                    quoted(network), quoted(files.get("meters")), quoted(files.get("readings"))));
      }
      return summary.result(notes, files, Trend.axis(clock.time(0), clock.time(scans - 1)));
    }

    private static String quoted(String path) {
      return path.matches("[\\w./:+@,=-]+") ? path : "'" + path.replace("'", "'\\''") + "'";
    }
  }
}
