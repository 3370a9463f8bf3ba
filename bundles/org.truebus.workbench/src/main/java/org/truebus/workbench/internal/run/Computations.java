package org.truebus.workbench.internal.run;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.CheckResult;
import org.truebus.engine.result.PowerFlowResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.MeterCheck;
import org.truebus.engine.run.Pipeline;
import org.truebus.engine.run.PowerFlow;
import org.truebus.engine.run.ResultSink;
import org.truebus.engine.run.Runner;
import org.truebus.io.MeterRow;
import org.truebus.io.ScanSource;
import org.truebus.report.SeriesSummary;
import org.truebus.report.table.Numbers;
import org.truebus.study.Measurements;
import org.truebus.study.Progress;

/** The engine's three jobs, as the workbench runs them in the background. */
public record Computations(Snapshot snapshot) {
  /** A generous estimate of the memory that a result needs for each bus, branch and meter. */
  private static final long BYTES_PER_ROW = 120;

  /** How many rows of results fill half the memory. */
  public static long room() {
    return Runtime.getRuntime().maxMemory() / 2 / BYTES_PER_ROW;
  }

  public Outcome estimate(Pipeline.Builder method, boolean zeroInjection, Progress progress) {
    Scan scan = snapshot.table().scan();
    if (scan.size() == 0) {
      throw new RefusalException(
          "The network has no meters. Drop some from the palette, or choose File > Import Meters.");
    }
    ScanResult result = method.build().estimate(scan, progress);
    boolean blind = result.status() == Status.PARTIAL || result.status() == Status.UNOBSERVABLE;
    var suggested =
        blind
            ? MeterCheck.run(snapshot.grid(), asPlanned(), zeroInjection).suggestedMeters()
            : List.<org.truebus.core.meter.Meter>of();
    return new Outcome(
        snapshot, List.of(result), index -> new Frames(snapshot).of(result, suggested, unread()));
  }

  /** Estimates scans until the file ends, or their results fill half the memory. */
  public Outcome estimate(Pipeline.Builder method, Series series, Progress progress)
      throws IOException {
    Pipeline pipeline = method.build();
    List<ScanResult> results = new ArrayList<>();
    List<Note> notes = new ArrayList<>();
    long room = room();
    SeriesSummary summary = new SeriesSummary();
    LongAdder rows = new LongAdder();
    ResultSink keeper =
        result -> {
          results.add(result);
          rows.add(result.scan().size() + result.grid().busCount() + result.grid().branchCount());
        };
    Measurements measurements =
        series.measurements(snapshot, warning -> notes.add(Note.warning("file", warning)));
    try (ScanSource scans = measurements.scans()) {
      Scan first =
          scans
              .next()
              .orElseThrow(() -> new RefusalException(series.file() + " holds no readings."));
      Runner runner =
          new Runner(pipeline)
              .cancellation(progress)
              .progress(
                  done -> progress.report(measurements.progress(), Numbers.count(done, "scan")))
              .warnings(warning -> notes.add(Note.warning("series", warning)))
              .until(() -> rows.sum() > room);
      if (runner.run(first, scans, List.of(keeper, summary)).stopped()
          && scans.next().isPresent()) {
        notes.add(
            0,
            Note.warning(
                "series",
                "Only the first "
                    + results.size()
                    + " scans fit in memory. The command line streams a series of any length."));
      }
    }
    return Outcome.of(snapshot, results, summary, notes);
  }

  /** Meters that have no reading yet count as placed, so that a plan can be checked. */
  public Outcome check(boolean zeroInjection) {
    CheckResult asRead = MeterCheck.run(snapshot.grid(), snapshot.table().scan(), zeroInjection);
    List<Note> unread = unread();
    CheckResult placement =
        unread.isEmpty() ? asRead : MeterCheck.run(snapshot.grid(), asPlanned(), zeroInjection);
    List<Finding> findings =
        Stream.concat(
                placement.findings().stream()
                    .filter(finding -> finding.kind() == Finding.Kind.OBSERVABILITY),
                asRead.findings().stream()
                    .filter(finding -> finding.kind() != Finding.Kind.OBSERVABILITY))
            .toList();
    return new Outcome(
        snapshot, List.of(), index -> new Frames(snapshot).of(placement, findings, unread));
  }

  public Outcome loadFlow(boolean reactiveLimits) {
    LoadFlow flow = LoadFlow.solve(snapshot.grid(), reactiveLimits);
    PowerFlowResult result = PowerFlow.result(flow);
    return new Outcome(
        snapshot,
        List.of(),
        Optional.of(new Outcome.Flow(flow, result)),
        List.of(),
        index -> new Frames(snapshot).of(result));
  }

  /** The meters with a stand-in for each missing reading. Only their places may be used. */
  private Scan asPlanned() {
    Scan scan = snapshot.table().scan();
    double[] values = scan.values();
    double[] sigmas = scan.sigmas();
    for (int i = 0; i < values.length; i++) {
      if (Double.isNaN(scan.asRead(i))) {
        values[i] = 1;
        sigmas[i] = 1;
      }
    }
    return scan.withValues(values).withSigmas(sigmas);
  }

  private List<Note> unread() {
    List<String> ids =
        snapshot.table().rows().stream()
            .filter(row -> Double.isNaN(row.value()))
            .map(MeterRow::id)
            .toList();
    String message =
        Numbers.count(ids.size(), "meter")
            + " without a reading: a check counts such meters, but an estimate cannot use them.";
    return ids.isEmpty()
        ? List.of()
        : List.of(
            new Note(
                Note.Tone.INFO, "no reading", message, snapshot.find(Finding.Subject.METER, ids)));
  }
}
