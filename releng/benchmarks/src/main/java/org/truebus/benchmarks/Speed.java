package org.truebus.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.truebus.benchmarks.Series.Times;

/**
 * Times whole scans of the command line from outside its process, by turns with the peers: Speed
 * SHARED [--python PATH] [--truebus COMMAND] [--inputs FOLDER] [ROW...].
 */
public final class Speed {
  private static final String SMALL = "1354pegase";
  private static final String LARGE = "9241pegase";
  private static final int CYCLE = 32;
  private static final int ROUNDS = 5;
  private static final int SLOW_ROUNDS = 3;
  private static final int BAD_METERS = 100;
  private static final int STAR_SECONDS = 20;
  private static final String[] BUSES = {"--tables", "buses"};
  private static final String LAYOUT = "%-50s %9s %9s %9s %7s %9s %7s%n";

  private final Path shared;
  private final Path inputs;
  private final String truebus;
  private final Optional<String> python;
  private final Map<String, Reference> references = new HashMap<>();

  @FunctionalInterface
  private interface Row {
    void print(Speed speed) throws IOException;
  }

  @FunctionalInterface
  private interface Round {
    Times run() throws IOException;
  }

  /** A network with clean scans, and the peers that solve the first. */
  private record Reference(Workload work, Feed feed, Peers peers) {}

  private Speed(Path shared, Map<String, String> options) throws IOException {
    this.shared = shared.toAbsolutePath();
    this.inputs = Files.createDirectories(Path.of(options.get("--inputs")));
    this.truebus = options.get("--truebus");
    this.python = Optional.of(options.get("--python")).filter(path -> !path.isEmpty());
  }

  private static Map<String, Row> rows() {
    Map<String, Row> rows = new LinkedHashMap<>();
    rows.put("cold1354", speed -> speed.cold(SMALL, "1,354", 500));
    rows.put("cold9241", speed -> speed.cold(LARGE, "9,241", 100));
    rows.put("further", Speed::further);
    rows.put("full", Speed::full);
    rows.put("bad", Speed::bad);
    rows.put("ammeters", Speed::ammeters);
    rows.put("tenfold", Speed::tenfold);
    rows.put("star", speed -> speed.star("A bus with 2,000 branches", "2000", "0.05"));
    rows.put("switches", speed -> speed.star("3,000 closed switches", "3000", "0"));
    rows.put("field", Speed::field);
    return rows;
  }

  public static void main(String[] arguments) throws IOException {
    Map<String, String> options = new HashMap<>();
    options.put("--python", "");
    options.put("--truebus", "./truebus");
    options.put("--inputs", "releng/benchmarks/target/inputs");
    List<String> chosen = new ArrayList<>();
    for (int i = 1; i < arguments.length; i++) {
      if (options.containsKey(arguments[i]) && i + 1 < arguments.length) {
        options.put(arguments[i], arguments[++i]);
      } else if (rows().containsKey(arguments[i])) {
        chosen.add(arguments[i]);
      } else {
        System.err.printf(
            "'%s' is not one of the rows %s, nor one of %s with its value%n",
            arguments[i], rows().keySet(), options.keySet());
        System.exit(2);
      }
    }
    Speed speed = new Speed(Path.of(arguments[0]), options);
    System.exit(speed.print(chosen.isEmpty() ? List.copyOf(rows().keySet()) : chosen) ? 0 : 1);
  }

  private boolean print(List<String> chosen) throws IOException {
    Child.run(truebus, "plugins"); // The first start builds the product and fills its caches.
    System.out.println(
        """
        Milliseconds, the median of rounds in which the programs take turns. Engine: estimateMs and
        badDataMs. PGM: one Newton-Raphson estimate by power-grid-model (--python PATH). CHOLMOD: one
        factorization and solve. Both have the clean scan. A ratio is the peer's time over TrueBus's.
        """);
    System.out.printf(LAYOUT, "Work", "TrueBus", "Engine", "PGM", "Ratio", "CHOLMOD", "Ratio");
    boolean complete = true;
    for (String row : chosen) {
      try {
        rows().get(row).print(this);
      } catch (IOException e) {
        System.out.printf("%-50s failed: %s%n", row, e.getMessage());
        complete = false;
      }
    }
    for (Reference reference : references.values()) {
      reference.peers().close();
    }
    return complete;
  }

  private Reference reference(String network) throws IOException {
    if (!references.containsKey(network)) {
      Workload work = Workload.of(shared, network, CYCLE);
      Feed feed = Feed.wide(work, 0, inputs.resolve(network));
      references.put(
          network, new Reference(work, feed, Peers.start(work, feed.meters(), truebus, python)));
    }
    return references.get(network);
  }

  /** The solve alone has no end outside the process, so this is its own {@code estimateMs}. */
  private void cold(String network, String buses, int warmUp) throws IOException {
    Reference reference = reference(network);
    String[] options = {"--tables", "none", "--set", "start=cold"};
    try (Series series =
        new Series(truebus, reference.feed(), "-XX:ActiveProcessorCount=1", options)) {
      series.latency(warmUp);
      compare(
          "A cold solve on one thread, " + buses + " buses",
          reference.peers(),
          () -> {
            double solve = series.latency(warmUp / 10).estimate();
            return new Times(solve, solve, Double.NaN);
          });
    }
  }

  private void further() throws IOException {
    Reference reference = reference(LARGE);
    stream("A further scan, 9,241 buses", reference.feed(), 2 * CYCLE, BUSES);
  }

  private void full() throws IOException {
    stream("With all tables", reference(LARGE).feed(), CYCLE / 2);
  }

  private void bad() throws IOException {
    Feed feed = Feed.wide(reference(LARGE).work(), BAD_METERS, inputs.resolve("bad"));
    stream("With 100 new bad meters", feed, CYCLE / 2, BUSES);
  }

  private void ammeters() throws IOException {
    Feed feed = Feed.wide(reference(LARGE).work().withAmmeters(), 0, inputs.resolve("ammeters"));
    stream("With an ammeter on each branch", feed, CYCLE / 2, BUSES);
  }

  private void stream(String work, Feed feed, int batch, String... options) throws IOException {
    try (Series series = new Series(truebus, feed, "", options)) {
      series.throughput(3 * batch);
      compare(work + ": throughput", reference(LARGE).peers(), () -> series.throughput(batch));
      compare(work + ": latency", reference(LARGE).peers(), () -> series.latency(batch / 3));
    }
  }

  private void tenfold() throws IOException {
    Workload work = Workload.of(shared, LARGE, CYCLE);
    Path folder = Files.createDirectories(inputs.resolve("tenfold"));
    Feed single = Feed.tall(work, BAD_METERS, inputs.resolve("single"));
    Feed tied =
        Feed.tall(
            work.limit(SLOW_ROUNDS + 1).tied(10, folder.resolve("grid.m")),
            10 * BAD_METERS,
            folder);
    try (Series one = new Series(truebus, single, "-Xmx2g", BUSES);
        Series ten = new Series(truebus, tied, "-Xmx2g", BUSES)) {
      ten.latency(1);
      one.latency(CYCLE / 2);
      List<Times> ones = new ArrayList<>();
      Times large =
          compare(
              "Ten networks, 1,000 bad, long export, 2 GB",
              Peers.NONE,
              () -> {
                ones.add(one.latency(ROUNDS));
                return ten.latency(1);
              });
      Times small = Times.median(ones);
      line("One network, 100 bad, long export, 2 GB", small.whole(), small.engine());
      line("Ten over one", large.whole() / small.whole(), large.engine() / small.engine());
    }
  }

  private void star(String work, String branches, String reactance) throws IOException {
    Path folder = Files.createDirectories(inputs.resolve("star" + branches));
    String script = shared.resolve("faults/robustness/star-bus-cubic/make.py").toString();
    Child.run(
        new ProcessBuilder("python3", script, branches, reactance).directory(folder.toFile()));
    List<String> command =
        List.of(truebus, "estimate", folder + "/net.m", folder + "/meters.csv", "--json");
    compare(
        work + ", whole command, 256 MB",
        Peers.NONE,
        () -> {
          try (Child child = new Child(command, "-Xmx256m", STAR_SECONDS)) {
            Child.Line result = child.receive();
            return Times.of(child.age(), result.text());
          }
        });
  }

  /** The scans differ in their faults, so each is timed once. */
  private void field() throws IOException {
    Path folder = inputs.resolve("field");
    String script = shared.resolve("tools/field.py").toString();
    String network = shared.resolve("public/matpower/case_ACTIVSg2000.m").toString();
    Child.run("/usr/bin/python3", "-B", script, "scans", network, folder.toString(), "1", "1");
    List<String> lines = Files.readAllLines(folder.resolve("readings.csv"));
    Feed feed =
        new Feed(
            folder.resolve("grid.m"),
            folder.resolve("meters.csv"),
            lines.get(0) + "\n",
            k -> (lines.get(k + 1) + "\n").getBytes(UTF_8));
    try (Series series = new Series(truebus, feed, "", "--zero-injection", "--tables", "buses")) {
      series.latency(1);
      Times median = series.latency(lines.size() - 2);
      line("An imperfect model, 2,000 buses: latency", median.whole(), median.engine());
    }
  }

  private static Times compare(String work, Peers peers, Round round) throws IOException {
    List<Times> ours = new ArrayList<>();
    int rounds = peers == Peers.NONE ? SLOW_ROUNDS : ROUNDS;
    double[] estimates = new double[rounds];
    double[] factorizations = new double[rounds];
    for (int k = 0; k < rounds; k++) {
      ours.add(round.run());
      estimates[k] = peers.powerGridModel();
      factorizations[k] = peers.cholmod();
    }
    Times times = Times.median(ours);
    double estimate = Series.median(estimates);
    double factorization = Series.median(factorizations);
    line(
        work,
        times.whole(),
        times.engine(),
        estimate,
        estimate / times.whole(),
        factorization,
        factorization / times.whole());
    return times;
  }

  private static void line(String work, double... figures) {
    List<String> cells = new ArrayList<>(List.of(work));
    for (int i = 0; i < 6; i++) {
      double figure = i < figures.length ? figures[i] : Double.NaN;
      String digits = figure < 10 ? "%.2f" : "%.1f";
      cells.add(Double.isNaN(figure) ? "-" : String.format(Locale.ROOT, digits, figure));
    }
    System.out.printf(LAYOUT, cells.toArray());
  }
}
