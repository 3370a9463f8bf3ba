package org.truebus.acceptance.estimation;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.truebus.acceptance.Shared;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Scan;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.tests.Estimates;

/** Reads the public networks and their reference readings. */
public final class Runs {
  public static final TrueBus TRUEBUS = Estimates.TRUEBUS;

  private Runs() {}

  /** A public MATPOWER case, by the name of its file. */
  public static Grid grid(String file) {
    try {
      return TRUEBUS.readGrid(Shared.path("public/matpower/" + file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The readings of a reference case. */
  public static Scan scan(String name, Grid grid) {
    try {
      return TRUEBUS.readScan(Shared.path("cases/reference/" + name + "/meters.csv"), grid);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The largest distance between an estimated voltage and a true one, in pu. */
  public static double voltageError(ScanResult result, State truth) {
    return Estimates.voltageError(result, truth);
  }
}
