package org.truebus.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;

/**
 * A network, its meter file, and an endless export for them.
 *
 * @param scan the text of each scan, by its number
 */
record Feed(Path network, Path meters, String header, IntFunction<byte[]> scan) {
  private static final MathContext DIGITS = new MathContext(9);

  /** A line for each scan. */
  static Feed wide(Workload work, int badMeters, Path folder) throws IOException {
    List<Scan> scans = work.scans(badMeters);
    List<String> lines = new ArrayList<>();
    for (Scan scan : scans) {
      lines.add(String.join(",", readings(scan, work.grid())));
    }
    String header =
        work.meters().stream().map(Meter::id).collect(Collectors.joining(",", "time,", "\n"));
    return new Feed(
            work.file(),
            meterFile(scans.get(0), work.grid(), folder),
            header,
            k -> (k + "," + lines.get(k % lines.size()) + "\n").getBytes(UTF_8))
        .savedIn(folder, scans.size());
  }

  /** A line for each reading, since that of a scan of ten networks would be too long. */
  static Feed tall(Workload work, int badMeters, Path folder) throws IOException {
    List<Scan> scans = work.scans(badMeters);
    List<String> blocks = new ArrayList<>();
    for (Scan scan : scans) {
      List<String> readings = readings(scan, work.grid());
      StringBuilder block = new StringBuilder();
      for (int i = 0; i < scan.size(); i++) {
        block.append(scan.meter(i).id()).append(",@,").append(readings.get(i)).append('\n');
      }
      blocks.add(block + "end\n");
    }
    return new Feed(
            work.file(),
            meterFile(scans.get(0), work.grid(), folder),
            "tag,time,value\n",
            k -> blocks.get(k % blocks.size()).replace("@", Integer.toString(k)).getBytes(UTF_8))
        .savedIn(folder, scans.size());
  }

  private static List<String> readings(Scan scan, Grid grid) {
    List<String> readings = new ArrayList<>();
    for (int i = 0; i < scan.size(); i++) {
      readings.add(text(scan.value(i) * scan.meter(i).scale(grid)));
    }
    return readings;
  }

  private static String text(double value) {
    return new BigDecimal(value, DIGITS).stripTrailingZeros().toPlainString();
  }

  private static Path meterFile(Scan scan, Grid grid, Path folder) throws IOException {
    List<String> readings = readings(scan, grid);
    List<String> rows = new ArrayList<>(List.of("id,type,bus,branch,value,sigma,unit"));
    for (int i = 0; i < scan.size(); i++) {
      Meter meter = scan.meter(i);
      rows.add(
          String.join(
              ",",
              meter.id(),
              meter.type().code(),
              grid.bus(meter.bus()).id(),
              meter.isFlow() ? grid.branch(meter.branch()).id() : "",
              readings.get(i),
              text(scan.sigma(i) * meter.scale(grid)),
              meter.unit().symbol()));
    }
    return Files.write(Files.createDirectories(folder).resolve("meters.csv"), rows);
  }

  /** Leaves one cycle as a file, for a profiler. */
  private Feed savedIn(Path folder, int scans) throws IOException {
    try (OutputStream out = Files.newOutputStream(folder.resolve("readings.csv"))) {
      out.write(header.getBytes(UTF_8));
      for (int k = 0; k < scans; k++) {
        out.write(scan.apply(k));
      }
    }
    return this;
  }
}
