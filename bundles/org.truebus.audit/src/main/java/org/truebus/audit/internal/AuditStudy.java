package org.truebus.audit.internal;

import java.io.IOException;
import java.util.List;
import org.truebus.audit.internal.diagnosis.Audit;
import org.truebus.audit.internal.diagnosis.MeterRows;
import org.truebus.audit.internal.report.AuditReport;
import org.truebus.audit.internal.series.Recording;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.ScanSource;
import org.truebus.study.Measurements;
import org.truebus.study.Progress;
import org.truebus.study.Request;
import org.truebus.study.Study;
import org.truebus.study.StudyResult;

/**
 * Finds the meters and parameters that are wrong over a series, and writes the files that fix them.
 */
public final class AuditStudy implements Study {
  private static final Option<Integer> CHECKS =
      Option.integer(
          "checks",
          0,
          0,
          Integer.MAX_VALUE,
          "How many scans, at even intervals, are estimated with the files as given. They give the availability, and show wrong statuses. With 0, as many as the network's size allows");

  /** A scan with faults takes a full search, whose cost follows the number of buses. */
  private static final int CHECKED_BUSES = 6000;

  private static final int FEWEST_CHECKS = 36;

  /** Beyond this the calibration needs several gigabytes. */
  private static final int MOST_BUSES = 15_000;

  @Override
  public Meters meters() {
    return Meters.SERIES;
  }

  @Override
  public boolean takesEstimateOptions() {
    return true;
  }

  @Override
  public List<Option<?>> options() {
    return List.of(CHECKS);
  }

  @Override
  public List<FileOption> files() {
    return List.of(TunedFiles.METERS, TunedFiles.NETWORK);
  }

  private static int checks(Request request) {
    int asked = request.get(CHECKS);
    return asked > 0
        ? asked
        : Math.max(FEWEST_CHECKS, CHECKED_BUSES / Math.max(1, request.grid().busCount()));
  }

  @Override
  public StudyResult run(Request request, Progress progress) throws IOException {
    if (request.grid().busCount() > MOST_BUSES) {
      throw new RefusalException(
          "the audit takes at most "
              + MOST_BUSES
              + " buses, and this network has "
              + request.grid().busCount());
    }
    TunedFiles files = new TunedFiles(request);
    Measurements measurements = request.measurements().orElseThrow();
    MeterRows rows = new MeterRows(measurements.table());
    try (Recording recording = new Recording()) {
      try (ScanSource scans = measurements.scans()) {
        recording.record(scans, progress);
      }
      if (recording.size() == 0) {
        throw new RefusalException("there is no scan to audit");
      }
      Audit audit =
          Audit.of(
              recording,
              request.grid(),
              request::pipeline,
              Math.min(recording.size(), checks(request)),
              progress);
      return AuditReport.of(audit, rows, files.write(audit, rows));
    }
  }
}
