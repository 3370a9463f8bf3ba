package org.truebus.benchmarks;

import java.io.IOException;
import java.io.Writer;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.LiveScans;
import org.truebus.engine.run.ResultSink;
import org.truebus.engine.run.Runner;
import org.truebus.io.MeterTable;
import org.truebus.report.PmuReport;
import org.truebus.report.table.Csv;

/**
 * The time from a frame's arrival to its result, for PMUs that cover 2,000 buses at 60 frames a
 * second. They come over C37.118 from {@code replay}, in a process of its own. The arguments are
 * the seconds that count after the warm-up, by default 60, and {@code redundant} for the set that
 * survives the loss of a PMU. It fails unless 99% of the frames have their result within 16 ms; a
 * frame that is skipped or not solved has none.
 */
public final class Phasors implements ResultSink {
  private static final double LIMIT_MS = 16;
  private static final int WARM_UP = 30 * PhasorFrames.RATE;

  /** Two whole turns of the phasors, after which the series starts again. */
  private static final int CYCLE = 40 * PhasorFrames.RATE;

  private final LiveScans live;
  private final List<Double> latencies = new ArrayList<>();
  private final List<Double> inPipeline = new ArrayList<>();
  private int taken;
  private long skippedInWarmUp;
  private long skipped;
  private int unsolved;
  private int factorizations;
  private int alarms;

  private Phasors(LiveScans live) {
    this.live = live;
  }

  public static void main(String[] arguments) throws IOException {
    int seconds = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 60;
    PhasorFrames frames =
        new PhasorFrames(Path.of(arguments[0]), List.of(arguments).contains("redundant"));
    System.out.printf(
        Locale.ROOT,
        "%,d buses, %,d PMUs, %,d phasors%n",
        frames.grid.busCount(),
        frames.plan.pmus().size(),
        frames.plan.meters().size() / 2);
    Path meters = Files.createTempFile("truebus-pmus", ".csv");
    Path readings = Files.createTempFile("truebus-frames", ".csv");
    boolean passed;
    try {
      write(frames, meters, readings);
      passed = run(frames, meters, readings, seconds);
    } finally {
      Files.delete(meters);
      Files.delete(readings);
    }
    System.exit(passed ? 0 : 1);
  }

  private static void write(PhasorFrames frames, Path meters, Path readings) throws IOException {
    try (Writer out = Files.newBufferedWriter(meters)) {
      Csv.write(out, PmuReport.meterFile(frames.plan, frames.grid));
    }
    try (Writer out = Files.newBufferedWriter(readings)) {
      out.write(
          frames.plan.meters().stream()
              .map(Meter::id)
              .collect(Collectors.joining(",", "time,", "\n")));
      for (int number = 0; number < CYCLE; number++) {
        Scan frame = frames.frame(number, "");
        StringBuilder line = new StringBuilder().append(number);
        for (int i = 0; i < frame.size(); i++) {
          line.append(',').append((float) (frame.value(i) * frame.meter(i).scale(frames.grid)));
        }
        out.append(line).append('\n');
      }
    }
  }

  private static boolean run(PhasorFrames frames, Path meters, Path readings, int seconds)
      throws IOException {
    List<String> replay = new ArrayList<>();
    replay.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    replay.addAll(List.of("-XX:+UseSerialGC", "-cp", System.getProperty("java.class.path")));
    replay.addAll(
        List.of("org.truebus.cli.Main", "replay", frames.file.toString(), meters.toString()));
    replay.addAll(List.of("--readings", readings.toString(), "--protocol", "c37118", "--loop"));
    replay.addAll(List.of("--port", "0", "--rate", "" + PhasorFrames.RATE));
    TrueBus truebus =
        new TrueBus().withReadOptions(Settings.of("interval", "1/" + PhasorFrames.RATE));
    MeterTable table = truebus.readMeters(truebus.input(meters), frames.grid);
    try (Child station = new Child(replay, "", seconds + 600)) {
      URI uri = URI.create(station.receive().text().replaceFirst(".* pmu=", ""));
      try (LiveScans live = truebus.openLive(Map.of("pmu", uri), table)) {
        Phasors clock = new Phasors(live);
        new Runner(truebus.pipeline(frames.grid, "linear-phasor").build())
            .until(() -> clock.frameCount() >= (long) seconds * PhasorFrames.RATE)
            .run(live, List.of(clock));
        return clock.report();
      }
    }
  }

  @Override
  public void accept(ScanResult result) {
    // The sigmas are part of the result, so they are read before the clock stops.
    boolean isSolved = result.status() == Status.SOLVED && result.buses().get(0).vmSigma() > 0;
    double latency = (System.nanoTime() - live.progress().arrivalNanos()) / 1e6;
    if (++taken <= WARM_UP) {
      skippedInWarmUp = live.skipped();
      return;
    }
    skipped = live.skipped() - skippedInWarmUp;
    if (isSolved) {
      latencies.add(latency);
      inPipeline.add(result.timing().estimateMs() + result.timing().badDataMs());
    } else {
      unsolved++;
    }
    factorizations += result.factorizations();
    alarms += result.badMeters().isEmpty() ? 0 : 1;
  }

  private long frameCount() {
    return latencies.size() + unsolved + skipped;
  }

  private boolean report() {
    double inTime = 100.0 * latencies.stream().filter(ms -> ms < LIMIT_MS).count() / frameCount();
    System.out.printf(
        Locale.ROOT,
        "%,d frames: %d skipped, %d not solved, %d with a meter rejected; %d factorizations%n"
            + "in the pipeline:  %s%nframe to result:  %s%n%.2f%% within %.0f ms%n",
        frameCount(),
        skipped,
        unsolved,
        alarms,
        factorizations,
        percentiles(inPipeline),
        percentiles(latencies),
        inTime,
        LIMIT_MS);
    return inTime >= 99;
  }

  private static String percentiles(List<Double> times) {
    return times.isEmpty()
        ? "none"
        : PhasorFrames.percentiles(times.stream().mapToDouble(Double::doubleValue).toArray());
  }
}
