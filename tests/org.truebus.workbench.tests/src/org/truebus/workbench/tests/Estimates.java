package org.truebus.workbench.tests;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.ScanResult;
import org.truebus.io.MeterTable;
import org.truebus.io.ScanSource;
import org.truebus.report.JsonReport;
import org.truebus.report.Part;

/** Results of the examples, and their JSON. */
final class Estimates {
  static final TrueBus TRUEBUS = new TrueBus();
  static final Path EXAMPLES = Path.of(System.getProperty("truebus.home"), "examples");

  private Estimates() {}

  private static MeterTable meters(String network, String meters) throws IOException {
    return TRUEBUS.readMeters(
        TRUEBUS.input(EXAMPLES.resolve(meters)), TRUEBUS.readGrid(EXAMPLES.resolve(network)));
  }

  static MeterTable twelveBus() throws IOException {
    return meters("twelve_bus.m", "twelve_bus-day/meters.csv");
  }

  static MeterTable threeBus() throws IOException {
    return meters("three_bus.m", "three_bus-meters.csv");
  }

  /** The scans of the day of switching, whose meters are given. */
  static List<Scan> day(MeterTable meters) throws IOException {
    List<Scan> scans = new ArrayList<>();
    try (ScanSource day =
        TRUEBUS.openHistory(
            TRUEBUS.input(EXAMPLES.resolve("twelve_bus-day/readings.csv")), meters)) {
      for (Optional<Scan> next = day.next(); next.isPresent(); next = day.next()) {
        scans.add(next.get());
      }
    }
    return scans;
  }

  static ScanResult of(Grid grid, Scan scan) {
    return TRUEBUS.pipeline(grid, TrueBus.DEFAULT_ESTIMATOR).build().estimate(scan);
  }

  static String json(ScanResult result) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new JsonReport(out, EnumSet.allOf(Part.class)).accept(result);
    return out.toString(StandardCharsets.UTF_8).strip();
  }
}
