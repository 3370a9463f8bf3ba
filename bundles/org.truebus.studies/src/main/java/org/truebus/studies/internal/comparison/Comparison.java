package org.truebus.studies.internal.comparison;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.meter.Telemetry;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.TrueBus;
import org.truebus.io.ScanSource;
import org.truebus.report.document.Trend;
import org.truebus.report.table.Numbers;
import org.truebus.studies.internal.common.AssumedGrid;
import org.truebus.studies.internal.common.AssumedMeters;
import org.truebus.studies.internal.common.Lists;
import org.truebus.studies.internal.common.Methods;
import org.truebus.studies.internal.common.Readings;
import org.truebus.study.Measurements;
import org.truebus.study.Progress;
import org.truebus.study.Request;
import org.truebus.study.Study;
import org.truebus.study.StudyResult;
import org.truebus.study.Workers;

/** Scores several estimators on one series whose true states are known, after van Overbeek. */
public final class Comparison implements Study {
  private static final FileOption TRUTH =
      new FileOption(
          "truth",
          FileOption.Kind.INPUT,
          true,
          "The true states: CSV with the columns time,bus,vm,va");

  /** The estimators meet again after about so many readings. */
  private static final int BATCH = 50_000;

  @Override
  public List<Option<?>> options() {
    return Lists.join(
        List.of(Methods.ESTIMATORS, Methods.SET, Methods.BAD_DATA),
        Methods.GENERAL,
        AssumedGrid.OPTIONS,
        AssumedMeters.OPTIONS,
        List.of(Workers.THREADS));
  }

  @Override
  public List<FileOption> files() {
    return List.of(TRUTH, AssumedGrid.FILE, AssumedMeters.FILE);
  }

  @Override
  public Meters meters() {
    return Meters.SERIES;
  }

  @Override
  public StudyResult run(Request request, Progress progress) throws IOException {
    TrueBus truebus = request.truebus();
    Grid grid = request.grid();
    List<Meter> probes = Readings.probes(grid);

    Measurements series = request.measurements().orElseThrow();
    Telemetry telemetry = new Telemetry(grid);
    Topology topology = Topology.of(grid);
    TruthFile truth = new TruthFile(truebus.input(request.file(TRUTH).orElseThrow()), topology);
    try (ScanSource scans = series.scans();
        Workers workers = request.workers(progress)) {
      Optional<Scan> next = scans.next();
      Scan first = next.orElseThrow(() -> new RefusalException("the series holds no readings"));
      List<Contender> contenders = contenders(request, first.meters(), probes);
      AssumedMeters assumed = new AssumedMeters(request, first.meters());
      MeterEquations atProbes = MeterEquations.of(topology, probes);
      MeterEquations atMeters = MeterEquations.of(topology, first.meters());
      String lastTime = "";
      long count = 0;
      while (next.isPresent()) {
        List<Contender.Task> batch = new ArrayList<>();
        for (int size = 0; next.isPresent() && size < BATCH; next = scans.next()) {
          Scan scan = next.get();
          telemetry.update(scan.indications());
          Grid now = telemetry.grid();
          boolean switched = now != topology.grid();
          if (switched) {
            topology = Topology.of(now);
            atProbes = MeterEquations.of(topology, probes);
          }
          if (switched || !atMeters.meters().equals(scan.meters())) {
            atMeters = MeterEquations.of(topology, scan.meters());
          }
          State state = truth.at(scan.time(), topology);
          batch.add(
              new Contender.Task(
                  assumed.told(scan), trueValues(atProbes, state), trueValues(atMeters, state)));
          size += scan.size() + probes.size();
          lastTime = scan.time();
        }
        workers.inOrder(
            contenders.size(), k -> contenders.get(k).take(batch, workers), contender -> {});
        count += batch.size();
        progress.report(series.progress(), Numbers.count(count, "scan"));
      }
      return new Standings(contenders, count).result(grid, Trend.axis(first.time(), lastTime));
    }
  }

  private static List<Contender> contenders(Request request, List<Meter> meters, List<Meter> probes)
      throws IOException {
    Map<String, Methods> methods = new LinkedHashMap<>();
    for (String id :
        Methods.ids(
            request,
            Methods.ESTIMATORS,
            Methods.estimatorsFor(request.truebus().plugins(), meters))) {
      methods.put(id, new Methods(request, id, request.get(Methods.BAD_DATA)));
    }
    Methods.requireDeclared(request, methods.values());
    Grid assumed = AssumedGrid.of(request);
    List<Contender> contenders = new ArrayList<>();
    methods.forEach(
        (id, method) ->
            contenders.add(
                new Contender(id, () -> method.pipeline(assumed), request.grid(), probes)));
    return contenders;
  }

  /**
   * Voltages tell neither a unit's power nor the flow through a closed switch, so those are NaN.
   */
  private static double[] trueValues(MeterEquations equations, State state) {
    Topology topology = state.topology();
    double[] values = equations.readings(state);
    for (int i = 0; i < values.length; i++) {
      Meter meter = equations.meters().get(i);
      int bus = meter.bus();
      IntStream branches =
          meter.isFlow()
              ? IntStream.of(meter.branch())
              : IntStream.range(0, meter.isInjection() ? topology.degree(bus) : 0)
                  .map(k -> topology.branchAt(bus, k));
      if (!topology.isLive(bus)
          || meter.equipment().isPresent()
          || branches.anyMatch(branch -> topology.tie(branch) != Topology.NONE)) {
        values[i] = Double.NaN;
      }
    }
    return values;
  }
}
