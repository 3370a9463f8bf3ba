package org.truebus.studies.internal.simulation;

import static org.truebus.report.table.Numbers.count;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.report.document.Document;
import org.truebus.report.document.Plot;
import org.truebus.report.document.Plot.Axis;
import org.truebus.report.document.Trend;
import org.truebus.report.table.Numbers;
import org.truebus.studies.internal.common.Truth;
import org.truebus.study.StudyResult;

/** What a simulation tells its user when it has ended. */
final class Summary {
  private final Truth base;
  private final Trend load = new Trend();
  private final Trend lowest = new Trend();
  private final Trend highest = new Trend();
  private int scans;
  private long planted;
  private long lost;

  Summary(Truth base) {
    this.base = base;
  }

  void add(State state, Instruments.Reading reading) {
    scans++;
    planted += reading.planted().size();
    lost += IntStream.range(0, reading.scan().size()).filter(reading.scan()::isLost).count();
    Topology topology = state.topology();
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
            .mapToDouble(state::vm)
            .summaryStatistics();
    lowest.add(voltages.getMin());
    highest.add(voltages.getMax());
  }

  /**
   * The result.
   *
   * @param notes the lines that follow the first
   * @param files the files written, by their keys in JSON
   */
  StudyResult result(List<String> notes, Map<String, String> files, Axis time) {
    List<String> verdict = new ArrayList<>(notes);
    verdict.add(
        0,
        "Simulated %s of %s (redundancy %s), with %s and %s."
            .formatted(
                count(scans, "scan"),
                count(base.exact().size(), "meter"),
                Numbers.fixed(base.redundancy(), 2),
                count(planted, "gross error"),
                count(lost, "lost reading")));
    List<Plot> plots =
        List.of(
            new Plot("Load", time, Axis.of("Active power (MW)"), List.of(load.series("All loads"))),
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
