package org.truebus.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.truebus.cli.Main;
import org.truebus.cli.Streams;
import org.truebus.core.grid.Grid;
import org.truebus.io.MeterTable;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Reading;
import org.truebus.io.feed.Source;
import org.truebus.io.feed.Subscription;

/**
 * The processor time that {@code replay} takes to simulate and send a scan, and a source to read
 * it. The compiler's and the collector's threads are not counted.
 */
public final class Replay {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private Replay() {}

  public static void main(String[] arguments) throws IOException {
    Path cases = Path.of(arguments[0], "public", "matpower");
    measure(cases.resolve("case9241pegase.m"), "iec104", List.of("v"), List.of("p", "q"), 1);
    measure(
        cases.resolve("case_ACTIVSg2000.m"), "c37118", List.of("v", "va"), List.of("i", "ia"), 60);
  }

  /** A meter of each given type at every bus, and at the from end of every branch. */
  private static List<String> meters(Grid grid, List<String> atBuses, List<String> onBranches) {
    List<String> rows = new ArrayList<>(List.of("type,bus,branch,sigma"));
    List<String> injections = onBranches.contains("p") ? onBranches : List.of();
    grid.buses()
        .forEach(
            bus ->
                Stream.concat(atBuses.stream(), injections.stream())
                    .forEach(type -> rows.add(type + "," + bus.id() + ",,0.01")));
    grid.branches()
        .forEach(
            branch ->
                onBranches.forEach(
                    type ->
                        rows.add(
                            type
                                + ","
                                + grid.bus(branch.from()).id()
                                + ","
                                + branch.id()
                                + ",0.01")));
    return rows;
  }

  private static void measure(
      Path network, String protocol, List<String> atBuses, List<String> onBranches, int rate)
      throws IOException {
    Grid grid = Workload.TRUEBUS.readGrid(network);
    Path plain =
        Files.write(Files.createTempFile("truebus", ".csv"), meters(grid, atBuses, onBranches));
    Path live = Files.createTempFile("truebus", ".csv");
    Stream.of(plain, live).forEach(file -> file.toFile().deleteOnExit());
    replay(network, plain, "--protocol", protocol, "--write-meters", live);
    MeterTable table = Workload.TRUEBUS.readMeters(Workload.TRUEBUS.input(live), grid);
    List<Point> points =
        table.rows().stream()
            .map(
                row ->
                    new Point(
                        row.channel().address().split(":", 2)[1],
                        row.type().code(),
                        row.unit().symbol()))
            .toList();
    int scans = 10 * rate;
    String said = replay(network, live, "--port", 0, "--rate", rate, "--scans", 2 * scans + 2);
    Subscription subscription = new Subscription(URI.create(said.split("=", 2)[1]), points);
    try (Source.Connection connection =
        Workload.TRUEBUS.plugins().source(protocol).create().connect(subscription)) {
      read(connection, (long) scans * points.size());
      long all = allThreads();
      long own = THREADS.getCurrentThreadCpuTime();
      read(connection, (long) scans * points.size());
      own = THREADS.getCurrentThreadCpuTime() - own;
      System.out.printf(
          Locale.ROOT,
          "%s, %,d points, %d a second: replay %.1f ms, source %.1f ms a scan%n",
          protocol,
          points.size(),
          rate,
          (allThreads() - all - own) / 1e6 / scans,
          own / 1e6 / scans);
    }
  }

  /** Starts the command, and gives its first line. */
  private static String replay(Object... arguments) throws IOException {
    PipedInputStream said = new PipedInputStream();
    Streams streams =
        new Streams(InputStream.nullInputStream(), new PipedOutputStream(said), System.err, false);
    String[] words =
        Stream.concat(Stream.of("replay"), Stream.of(arguments).map(String::valueOf))
            .toArray(String[]::new);
    Thread thread =
        new Thread(
            () -> {
              if (Main.run(streams, words) != 0) {
                System.exit(1);
              }
            });
    thread.setDaemon(true);
    thread.start();
    return new BufferedReader(new InputStreamReader(said, UTF_8)).readLine();
  }

  private static void read(Source.Connection connection, long readings) throws IOException {
    for (long left = readings; left > 0; ) {
      left -= connection.read().stream().filter(Reading::stamped).count();
    }
  }

  private static long allThreads() {
    return Arrays.stream(THREADS.getAllThreadIds()).map(THREADS::getThreadCpuTime).sum();
  }
}
