package org.truebus.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The service at work: 9,241 buses over IEC 104 from {@code replay}, a scan every second, with the
 * history on and a heap of 1 GB. The arguments are the seconds that it runs after its warm-up, by
 * default 600, and the gross errors in each scan, by default none. It fails if a scan is skipped in
 * that time, is not solved or is not stored.
 */
public final class Service {
  private static final int CYCLE = 20;
  private static final int WARM_UP_SCANS = 20;
  private static final int SPARE_SECONDS = 600;
  private static final String BUCKET = "scan_latency_seconds_bucket{le=\"";

  private final URI metrics;
  private double heap;

  private Service(String url) {
    metrics = URI.create(url + "/metrics");
  }

  public static void main(String[] arguments) throws IOException, InterruptedException {
    int seconds = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 600;
    int errors = arguments.length > 2 ? Integer.parseInt(arguments[2]) : 0;
    Path folder = Files.createTempDirectory("truebus-service");
    boolean passed;
    try {
      Workload work = Workload.of(Path.of(arguments[0]), "9241pegase", CYCLE);
      System.out.printf(
          Locale.ROOT, "%,d buses, %,d points%n", work.grid().busCount(), work.meters().size());
      passed = run(Feed.wide(work, errors, folder), folder, seconds);
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      }
    }
    System.exit(passed ? 0 : 1);
  }

  private static List<String> truebus(Object... arguments) {
    List<String> words = new ArrayList<>();
    words.add(Path.of(System.getProperty("truebus.root"), "truebus").toString());
    Stream.of(arguments).map(String::valueOf).forEach(words::add);
    return words;
  }

  private static boolean run(Feed feed, Path folder, int seconds)
      throws IOException, InterruptedException {
    Path meters = folder.resolve("live.csv");
    Child.run(
        new ProcessBuilder(
            truebus("replay", feed.network(), feed.meters(), "--write-meters", meters)));
    List<String> replay =
        truebus("replay", feed.network(), meters, "--port", 0, "--rate", 1, "--loop");
    replay.addAll(List.of("--readings", folder.resolve("readings.csv").toString()));
    try (Child station = new Child(replay, "-Xmx512m", seconds + SPARE_SECONDS)) {
      List<String> serve = truebus("serve", feed.network(), meters, "--port", 0, "--interval", 1);
      serve.addAll(List.of("--source", lastWord(station), "--history", folder + "/history"));
      try (Child service = new Child(serve, "-Xmx1g", seconds + SPARE_SECONDS)) {
        return new Service(lastWord(service)).watch(seconds);
      }
    }
  }

  /** Each of the two commands begins with a line that ends in its address. */
  private static String lastWord(Child child) throws IOException {
    return child.receive().text().replaceFirst(".* ", "");
  }

  private boolean watch(int seconds) throws IOException, InterruptedException {
    Map<String, Double> first = sample();
    while (first.get("scans_total") < WARM_UP_SCANS) {
      first = sample();
    }
    long end = System.nanoTime() + Duration.ofSeconds(seconds).toNanos();
    Map<String, Double> gained = sample();
    while (System.nanoTime() < end) {
      gained = sample();
    }
    for (Map.Entry<String, Double> each : gained.entrySet()) {
      each.setValue(each.getValue() - first.getOrDefault(each.getKey(), 0.0));
    }
    double scans = gained.get("scans_total");
    double skipped = gained.get("scans_skipped_total");
    double solved = gained.get("scans_by_status_total{status=\"solved\"}");
    double stored = gained.get("history_stored_total");
    print(
        "skipped in the warm-up of " + WARM_UP_SCANS + " scans", first.get("scans_skipped_total"));
    print("scans in the next " + seconds + " s", scans);
    print("  skipped", skipped);
    print("  solved", solved);
    print("  stored", stored);
    print("readings a second", gained.get("source_readings_total") / seconds);
    print("mean latency, ms", 1e3 * gained.get("scan_latency_seconds_sum") / scans);
    gained.forEach(
        (name, count) -> {
          if (name.startsWith(BUCKET) && count > 0 && count < scans) {
            print("  scans within " + name.substring(BUCKET.length()).replace("\"}", " s"), count);
          }
        });
    print("history, kB a scan", gained.get("history_bytes") / stored / 1e3);
    print("most heap after a collection, MB", heap / 1e6);
    return skipped == 0 && solved == scans && gained.get("history_failures_total") == 0;
  }

  private static void print(String label, double value) {
    System.out.printf(Locale.ROOT, "%-42s %,8.0f%n", label, value);
  }

  /**
   * The metrics after a pause, without their prefix. There is one source, so its label goes too.
   */
  private Map<String, Double> sample() throws IOException, InterruptedException {
    Thread.sleep(1000);
    Map<String, Double> values = new LinkedHashMap<>();
    try (InputStream in = metrics.toURL().openStream()) {
      new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .map(line -> line.replaceAll("^truebus_|\\{source=.*}", "").split(" "))
          .forEach(parts -> values.put(parts[0], Double.valueOf(parts[1])));
    }
    heap = Math.max(heap, values.get("heap_retained_bytes"));
    return values;
  }
}
