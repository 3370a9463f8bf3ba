package org.truebus.benchmarks;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.run.LiveScans;
import org.truebus.io.Accuracy;
import org.truebus.io.Channel;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Reading;
import org.truebus.io.feed.Source;
import org.truebus.io.feed.Subscription;
import org.truebus.replay.internal.c37118.C37118Protocol;
import org.truebus.replay.internal.outlet.Frame;
import org.truebus.replay.internal.outlet.Outlet;
import org.truebus.replay.internal.outlet.Protocol.Setup;

/** From a source to a scan, without the estimate: 10,000 phasor values, and 60,000 SCADA points. */
public final class LiveIntake {
  private static final int RATE = 60;
  private static final int WARM_UP = 600;
  private static final int FRAMES = 1200;
  private static final int PHASORS = 5000;
  private static final int POINTS = 60_000;
  private static final int POINTS_A_MESSAGE = 16;
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private LiveIntake() {}

  public static void main(String[] arguments) throws IOException {
    Grid grid =
        Workload.TRUEBUS.readGrid(Path.of(arguments[0], "public/matpower/case_ACTIVSg2000.m"));
    phasors(grid);
    scada(grid);
  }

  private static MeterTable table(Grid grid, List<Point> points) {
    List<MeterRow> rows = new ArrayList<>();
    for (Point point : points) {
      MeterType type = MeterType.valueOf(point.type().toUpperCase(Locale.ROOT));
      int k = rows.size();
      rows.add(
          new MeterRow(
                  "m" + k,
                  type,
                  k % 2000,
                  Meter.AT_BUS,
                  type.defaultUnit(),
                  Double.NaN,
                  Accuracy.of(1),
                  0,
                  -1e9,
                  1e9)
              .withChannel(new Channel(1, 0, "", "feed:" + point.name())));
    }
    return new MeterTable(grid, rows);
  }

  private static void phasors(Grid grid) throws IOException {
    List<Point> points = new ArrayList<>();
    for (int k = 0; k < PHASORS; k++) {
      String name = 1 + k % 2000 + "/I" + k / 2000;
      points.addAll(List.of(new Point(name, "i", "A"), new Point(name, "ia", "deg")));
    }
    InetSocketAddress home = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    Subscription all = new Subscription(URI.create("c37118://127.0.0.1:0"), points);
    try (Outlet outlet =
            new C37118Protocol()
                .open(new Setup(home, all, 1.0 / RATE, false, System.err::println));
        LiveScans scans =
            Workload.TRUEBUS
                .withReadOptions(Settings.of("interval", "1/" + RATE))
                .openLive(
                    Map.of("feed", URI.create("c37118://127.0.0.1:" + outlet.port())),
                    table(grid, points))) {
      Thread player = new Thread(() -> play(outlet, points.size()), "player");
      player.setDaemon(true);
      player.start();
      for (int k = 0; k < WARM_UP; k++) {
        scans.next();
      }
      Cost receiver = Cost.of("source feed");
      Cost sender = Cost.of("player");
      long skipped = scans.skipped();
      double[] delays = new double[FRAMES];
      for (int k = 0; k < FRAMES; k++) {
        requireComplete(scans.next().orElseThrow());
        delays[k] = (System.nanoTime() - scans.progress().arrivalNanos()) / 1e6;
      }
      System.out.printf(
          "Frame to scan: %s; %d skipped%nReceiving a frame: %s%nEncoding one: %s%n",
          PhasorFrames.percentiles(delays),
          scans.skipped() - skipped,
          receiver.each(FRAMES),
          sender.each(FRAMES));
    }
  }

  private static void requireComplete(Scan scan) {
    if (scan.isLost(0) || scan.isLost(scan.size() - 1)) {
      throw new IllegalStateException("the scan at " + scan.time() + " lacks readings");
    }
  }

  private static void play(Outlet outlet, int size) {
    double[] values = new Random(1).doubles(size, 1, 170).toArray();
    Quality[] qualities = new Quality[size];
    Arrays.fill(qualities, Quality.GOOD);
    Instant start = Instant.ofEpochSecond(Instant.now().getEpochSecond() + 1);
    try {
      for (long frame = 0; frame < 2 * (WARM_UP + FRAMES); frame++) {
        Instant due = start.plusNanos(frame * 1_000_000_000 / RATE);
        LockSupport.parkNanos(Duration.between(Instant.now(), due).toNanos());
        outlet.send(new Frame(due, values, qualities));
      }
    } catch (IOException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The source is a stand-in that never waits, so this is the limit of making scans alone. */
  private static void scada(Grid grid) throws IOException {
    List<Point> points = new ArrayList<>();
    for (int k = 0; k < POINTS; k++) {
      points.add(new Point("1/" + k, "p", "MW"));
    }
    Source source = subscription -> new Flood(points, new AtomicInteger());
    try (LiveScans scans =
        new LiveScans(
            table(grid, points),
            Map.of("feed", URI.create("flood://127.0.0.1")),
            scheme -> source,
            Settings.of("interval", "1"),
            System.err::println)) {
      scans.next();
      scans.next();
      Cost cost = Cost.of("source feed");
      long before = scans.counts().get(0).readings();
      for (int k = 0; k < 3; k++) {
        requireComplete(scans.next().orElseThrow());
      }
      double sweeps = (scans.counts().get(0).readings() - before) / (double) POINTS;
      System.out.println("Taking 60,000 SCADA readings: " + cost.each(sweeps));
    }
  }

  private record Flood(List<Point> points, AtomicInteger next) implements Source.Connection {
    @Override
    public List<Reading> read() {
      int from = next.getAndUpdate(it -> (it + POINTS_A_MESSAGE) % POINTS);
      Instant now = Instant.now();
      return points.subList(from, from + POINTS_A_MESSAGE).stream()
          .map(point -> new Reading(point, 1, now, Quality.GOOD))
          .toList();
    }

    @Override
    public void close() {
      // It holds nothing.
    }
  }

  /** What a thread had used at some moment. */
  private record Cost(long thread, long nanos, long bytes) {
    static Cost of(String name) {
      long id =
          Thread.getAllStackTraces().keySet().stream()
              .filter(thread -> thread.getName().equals(name))
              .mapToLong(Thread::getId)
              .max()
              .orElseThrow();
      return new Cost(id, THREADS.getThreadCpuTime(id), THREADS.getThreadAllocatedBytes(id));
    }

    String each(double count) {
      return String.format(
          Locale.ROOT,
          "%.2f ms of CPU and %.0f kB",
          (THREADS.getThreadCpuTime(thread) - nanos) / 1e6 / count,
          (THREADS.getThreadAllocatedBytes(thread) - bytes) / 1e3 / count);
    }
  }
}
