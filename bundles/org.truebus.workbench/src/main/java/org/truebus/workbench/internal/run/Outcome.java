package org.truebus.workbench.internal.run;

import java.util.List;
import java.util.function.IntFunction;
import org.truebus.engine.result.ChiSquare;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.report.Verdicts;

/**
 * The results of one run.
 *
 * @param scans the estimates; none after a check or a load flow
 * @param frames makes the frame of a scan, on the thread that edits the network
 */
public record Outcome(Snapshot snapshot, List<ScanResult> scans, IntFunction<Frame> frames) {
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

  public boolean isSeries() {
    return scans.size() > 1;
  }
}
