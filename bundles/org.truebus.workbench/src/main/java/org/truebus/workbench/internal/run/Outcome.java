package org.truebus.workbench.internal.run;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.BadMeter;
import org.truebus.diagram.internal.paint.Wording;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;
import org.truebus.engine.result.ChiSquare;
import org.truebus.engine.result.MeterResult;
import org.truebus.engine.result.PowerFlowResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.SolvedCase;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.PowerFlow;
import org.truebus.report.Changes;
import org.truebus.report.SeriesSummary;
import org.truebus.report.Verdicts;

/**
 * The results of one run.
 *
 * @param scans the estimates; none after a check or a load flow
 * @param loadFlow the result of a load flow
 * @param summary what a series comes to, in sentences; none for a single scan
 * @param frames makes the frame of a scan, on the thread that edits the network
 */
public record Outcome(
    Snapshot snapshot,
    List<ScanResult> scans,
    Optional<Flow> loadFlow,
    List<String> summary,
    IntFunction<Frame> frames) {
  /** A load flow, and its tables. */
  public record Flow(LoadFlow solution, PowerFlowResult result) {}

  /** The results of one estimate, or of a check. */
  public Outcome(Snapshot snapshot, List<ScanResult> scans, IntFunction<Frame> frames) {
    this(snapshot, scans, Optional.empty(), List.of(), frames);
  }

  /** The estimates of a series, with notes that concern all of it. */
  static Outcome of(
      Snapshot snapshot, List<ScanResult> scans, SeriesSummary summary, List<Note> notes) {
    return new Outcome(
        snapshot,
        scans,
        Optional.empty(),
        summary.sentences(),
        index -> new Frames(snapshot).of(scans.get(index), summary, notes));
  }

  /** Estimates that were made elsewhere, as a series. */
  public static Outcome of(Snapshot snapshot, List<ScanResult> scans) {
    SeriesSummary summary = new SeriesSummary();
    scans.forEach(summary::accept);
    return of(snapshot, scans, summary, List.of());
  }

  /** Whether there is a state to hand on. A service sends none. */
  public boolean isSolved(int scan) {
    return loadFlow
        .map(flow -> flow.solution().converged())
        .orElseGet(
            () ->
                !scans.isEmpty()
                    && Verdicts.hasState(scans.get(scan))
                    && scans.get(scan).state().isPresent());
  }

  /** The estimate of a scan, or the load flow, as a load-flow case. */
  public SolvedCase solvedCase(int scan) {
    return loadFlow
        .map(flow -> PowerFlow.solvedCase(flow.solution()))
        .orElseGet(() -> scans.get(scan).solvedCase());
  }

  /** How much attention an estimate needs. */
  public static Note.Tone tone(ScanResult result) {
    if (!Verdicts.hasState(result)) {
      return Note.Tone.ERROR;
    }
    // Readings also agree once a wrong tap or status is corrected, which only a finding tells.
    boolean clean =
        result.badMeters().isEmpty()
            && result.findings().isEmpty()
            && result.chiSquare().map(ChiSquare::passed).orElse(true);
    return clean && result.status() == Status.SOLVED ? Note.Tone.DONE : Note.Tone.WARNING;
  }

  /** What a bad meter reads, what it should read, and the evidence. */
  public static String sentence(ScanResult result, BadMeter bad) {
    Meter meter = result.scan().meter(bad.meter());
    MeterResult row = result.meters().get(bad.meter());
    String unit = " " + meter.unit().symbol();
    String expected =
        Double.isNaN(row.estimate())
            ? ""
            : " but should read " + Wording.rounded(row.estimate(), 4) + unit;
    return "%s (%s) reads %s%s%s: %s."
        .formatted(
            meter.id(),
            meter.place(result.recordedGrid()),
            Wording.rounded(row.value(), 6),
            unit,
            expected,
            bad.evidence());
  }

  /** Whether a scan needs attention. A limit that stays broken counts where it begins. */
  public boolean hasFault(int scan) {
    Set<List<Object>> before = scan == 0 ? Set.of() : broken(scans.get(scan - 1));
    return tone(scans.get(scan)) != Note.Tone.DONE || !before.containsAll(broken(scans.get(scan)));
  }

  private static Set<List<Object>> broken(ScanResult result) {
    return result.violations().stream()
        .map(each -> List.<Object>of(each.kind(), each.element()))
        .collect(Collectors.toSet());
  }

  /** Whether the network of a scan has switched since the scan before. */
  public boolean hasSwitched(int scan) {
    return scan > 0
        && !Changes.switched(scans.get(scan - 1).changes(), scans.get(scan).changes()).isEmpty();
  }

  /** What made it: the estimator by its name, a load flow or a check. */
  public String title() {
    return loadFlow.isPresent()
        ? "Load flow"
        : scans.isEmpty() ? "Meter check" : estimator(scans.get(0));
  }

  /** A service may have estimators that are not installed here. */
  static String estimator(ScanResult result) {
    return Plugins.installed().estimators().stream()
        .filter(plugin -> plugin.id().equals(result.estimator()))
        .map(Plugin::name)
        .findFirst()
        .orElse(result.estimator());
  }

  /** The rows of results that it holds. Its snapshot weighs about as much as four scans. */
  long rows() {
    long size = snapshot.buses().size() + snapshot.branches().size();
    return 4 * (size + snapshot.table().rows().size())
        + scans.stream().mapToLong(result -> size + result.scan().size()).sum();
  }

  public boolean isSeries() {
    return scans.size() > 1;
  }
}
