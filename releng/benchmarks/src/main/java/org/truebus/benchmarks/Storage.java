package org.truebus.benchmarks;

import static org.truebus.benchmarks.Workload.TRUEBUS;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.Pipeline;
import org.truebus.history.History;
import org.truebus.history.HistoryWriter;
import org.truebus.history.Rerun;
import org.truebus.history.Retention;
import org.truebus.history.Setup;
import org.truebus.io.Accuracy;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;
import org.truebus.report.JsonReport;
import org.truebus.report.Part;

/** What the history costs for each scan: time, room, reading it back, and running it again. */
public final class Storage {
  /** Two segments, of which the first warms the compiler up. */
  private static final int SCANS = 60;

  private static final int STATES = 4;

  private Storage() {}

  /** Takes the folder of the reference data, and perhaps a case such as {@code 9241pegase}. */
  public static void main(String[] arguments) throws IOException {
    String name = arguments.length > 1 ? arguments[1] : "9241pegase";
    Workload work = Workload.of(Path.of(arguments[0]), name, STATES);
    List<Scan> cycle = work.scans(0);
    MeterTable table = table(work, cycle.get(0));
    Setup setup = new Setup(TRUEBUS.readNetwork(work.file()), table, Settings.DEFAULTS);
    Pipeline pipeline = TRUEBUS.pipeline(work.grid(), setup.options()).build();
    Path folder = Files.createTempDirectory("truebus-history");
    HistoryWriter writer = HistoryWriter.open(folder, TRUEBUS, setup, pipeline, Retention.DEFAULT);
    double[] processor = new double[SCANS / 2];
    double[] elapsed = new double[SCANS / 2];
    ScanResult result = null;
    for (int k = 0; k < SCANS; k++) {
      result = pipeline.estimate(delivered(table, cycle.get(k % STATES), k));
      double start = processorMs();
      long clock = System.nanoTime();
      writer.append(result);
      processor[k % processor.length] = processorMs() - start;
      elapsed[k % elapsed.length] = (System.nanoTime() - clock) / 1e6;
      if (writer.fault().isPresent()) {
        throw new IOException(writer.fault().get());
      }
    }
    writer.close();
    say("%d buses, %d readings", work.grid().busCount(), table.rows().size());
    say("storing: %.0f ms of processor time a scan", Arrays.stream(processor).average().orElse(0));
    say(
        "elapsed: %.0f ms a scan, %.0f ms at most",
        Arrays.stream(elapsed).average().orElse(0), Arrays.stream(elapsed).max().orElse(0));
    say("on disk: %.3f MB a scan", Files.size(folder.resolve("history.sqlite")) / 1e6 / SCANS);
    readBack(History.in(folder), result);
    try (Stream<Path> files = Files.list(folder)) {
      files.forEach(file -> file.toFile().delete());
    }
    Files.delete(folder);
  }

  private static void readBack(History history, ScanResult last) throws IOException {
    ByteArrayOutputStream published = new ByteArrayOutputStream();
    new JsonReport(published, EnumSet.allOf(Part.class)).accept(last);
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    double start = processorMs();
    history.scan(SCANS).orElseThrow().writeJson(EnumSet.allOf(Part.class), stored);
    say(
        "as JSON: %.3f MB in %.0f ms; the same bytes: %s",
        stored.size() / 1e6,
        processorMs() - start,
        Arrays.equals(published.toByteArray(), stored.toByteArray()));
    start = processorMs();
    Rerun.Outcome again =
        new Rerun(history, History.Range.ALL.after(SCANS - 1), TRUEBUS).next().orElseThrow();
    say(
        "the last of a segment, run again: %.1f s; the same: %s, within %.1e",
        (processorMs() - start) / 1e3, again.isSame(), again.largestDifference());
  }

  private static MeterTable table(Workload work, Scan scan) {
    List<MeterRow> rows = new ArrayList<>();
    for (Meter meter : work.meters()) {
      Accuracy accuracy = Accuracy.of(scan.sigma(rows.size()) * meter.scale(work.grid()));
      rows.add(
          new MeterRow(
              meter.id(),
              meter.type(),
              meter.bus(),
              meter.branch(),
              meter.unit(),
              Double.NaN,
              accuracy,
              0,
              meter.min(),
              meter.max()));
    }
    return new MeterTable(work.grid(), rows);
  }

  /** As floats, which is how SCADA sends them. No reading repeats an earlier one. */
  private static Scan delivered(MeterTable table, Scan scan, int second) {
    double[] readings = new double[scan.size()];
    Arrays.setAll(
        readings,
        i ->
            (float)
                ((scan.value(i) + 0.1 * scan.sigma(i) * Math.sin(i + second))
                    * scan.meter(i).scale(table.grid())));
    return table.scan(Instant.ofEpochSecond(second).toString(), readings);
  }

  private static double processorMs() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e6;
  }

  private static void say(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
