package org.truebus.engine.tests;

import java.util.List;
import org.truebus.core.grid.Angles;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.MeterResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.Pipeline;

/** Short ways to estimate a scan, and to look into its result. */
public final class Estimates {
  public static final TrueBus TRUEBUS = new TrueBus().withWarnings(warning -> {});

  private Estimates() {}

  public static Pipeline.Builder byDefault(Grid grid) {
    return TRUEBUS.pipeline(grid, "wls");
  }

  public static ScanResult estimate(Grid grid, Scan scan) {
    return byDefault(grid).build().estimate(scan);
  }

  /** The least-squares fit of all readings, bad or not. */
  public static ScanResult fit(Grid grid, Scan scan) {
    return TRUEBUS.pipeline(grid, "wls", "none").build().estimate(scan);
  }

  public static List<String> badMeters(ScanResult result) {
    return result.badMeters().stream().map(bad -> result.scan().meter(bad.meter()).id()).toList();
  }

  public static List<Finding> findings(ScanResult result, Finding.Kind kind) {
    return result.findings().stream().filter(finding -> finding.kind() == kind).toList();
  }

  public static MeterResult meter(ScanResult result, String id) {
    return result.meters().stream().filter(row -> row.id().equals(id)).findAny().orElseThrow();
  }

  /** The largest distance between an estimated voltage and a true one, in pu. */
  public static double voltageError(ScanResult result, State truth) {
    double worst = 0;
    for (int bus = 0; bus < result.buses().size(); bus++) {
      BusResult row = result.buses().get(bus);
      if (row.state() == BusResult.State.ESTIMATED) {
        double angle = Angles.wrap(Math.toRadians(row.va()) - truth.va(bus));
        worst = Math.max(worst, Math.hypot(row.vm() - truth.vm(bus), angle));
      }
    }
    return worst;
  }
}
