package org.truebus.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** {@code truebus estimate} at work on a feed, and timed at the ends of its pipes. */
final class Series implements AutoCloseable {
  private static final int SECONDS = 900;
  private static final Pattern STATUS = Pattern.compile("\"status\":\"(\\w+)\"");
  private static final Pattern TIMING =
      Pattern.compile("\"estimateMs\":([^,]+),\"badDataMs\":([^,}]+)");

  private final Feed feed;
  private final Child child;
  private int sent;

  /**
   * Milliseconds for a scan.
   *
   * @param estimate its own {@code estimateMs}
   * @param engine that and its {@code badDataMs}
   */
  record Times(double whole, double estimate, double engine) {
    static Times median(List<Times> all) {
      return new Times(
          Series.median(all.stream().mapToDouble(Times::whole).toArray()),
          Series.median(all.stream().mapToDouble(Times::estimate).toArray()),
          Series.median(all.stream().mapToDouble(Times::engine).toArray()));
    }

    /** With what a line of JSON says of itself. A scan that was not solved does not count. */
    static Times of(double whole, String json) throws IOException {
      Matcher status = STATUS.matcher(json);
      Matcher timing = TIMING.matcher(json);
      if (!status.find() || !status.group(1).matches("solved|partial") || !timing.find()) {
        throw new IOException("not solved: " + json.substring(0, Math.min(200, json.length())));
      }
      double estimate = Double.parseDouble(timing.group(1));
      return new Times(whole, estimate, estimate + Double.parseDouble(timing.group(2)));
    }
  }

  Series(String truebus, Feed feed, String javaOptions, String... options) throws IOException {
    List<String> command = new ArrayList<>(List.of(truebus, "estimate"));
    command.addAll(List.of(feed.network().toString(), feed.meters().toString()));
    command.addAll(List.of("--readings", "-", "--json"));
    command.addAll(List.of(options));
    this.feed = feed;
    this.child = new Child(command, javaOptions, SECONDS);
    child.send(feed.header().getBytes(UTF_8));
  }

  static double median(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** The median time from a scan's first byte in to its result's last byte out, one by one. */
  Times latency(int scans) throws IOException {
    List<Times> times = new ArrayList<>();
    for (int k = 0; k < scans; k++) {
      byte[] scan = feed.scan().apply(sent++);
      long start = System.nanoTime();
      child.send(scan);
      Child.Line result = child.receive();
      times.add(Times.of((result.arrival() - start) / 1e6, result.text()));
    }
    return Times.median(times);
  }

  /** The time for a batch that is sent as fast as it is taken, over its scans. */
  Times throughput(int scans) throws IOException {
    List<byte[]> batch = IntStream.range(sent, sent + scans).mapToObj(feed.scan()).toList();
    sent += scans;
    List<Child.Line> results = new ArrayList<>();
    long start = System.nanoTime();
    child.pour(batch);
    while (results.size() < scans) {
      results.add(child.receive());
    }
    double each = (results.get(scans - 1).arrival() - start) / 1e6 / scans;
    List<Times> times = new ArrayList<>();
    for (Child.Line result : results) {
      times.add(Times.of(each, result.text()));
    }
    return Times.median(times);
  }

  @Override
  public void close() throws IOException {
    child.close();
  }
}
