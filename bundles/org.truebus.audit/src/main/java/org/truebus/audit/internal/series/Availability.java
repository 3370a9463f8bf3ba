package org.truebus.audit.internal.series;

import java.util.Optional;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.ChiSquare;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.Pipeline;

/** Counts how the estimates of some scans ended. */
public final class Availability {
  private int scans;
  private int solved;
  private int diverged;
  private int agreeing;
  private long badMeters;

  /**
   * Estimates a scan and counts it. As in {@code estimate}, a refusal of the first scan ends the
   * run, and a later scan that is refused has no result.
   */
  public Optional<ScanResult> estimate(Pipeline pipeline, Scan scan, Cancellation cancellation) {
    scans++;
    try {
      ScanResult result = pipeline.estimate(scan, cancellation);
      solved += result.status() == Status.SOLVED ? 1 : 0;
      diverged += result.status() == Status.DIVERGED ? 1 : 0;
      agreeing += result.chiSquare().filter(ChiSquare::passed).isPresent() ? 1 : 0;
      badMeters += result.badMeters().size();
      return Optional.of(result);
    } catch (RefusalException e) {
      if (scans == 1) {
        throw e;
      }
      return Optional.empty();
    }
  }

  public int scans() {
    return scans;
  }

  /** The share of the scans in which every live bus got a voltage. */
  public double solved() {
    return (double) solved / scans;
  }

  public double diverged() {
    return (double) diverged / scans;
  }

  /** The share that passed the chi-square test. */
  public double agreeing() {
    return (double) agreeing / scans;
  }

  /** How many meters were set aside in a scan, on average. */
  public double badMeters() {
    return (double) badMeters / scans;
  }
}
