package org.truebus.acceptance.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.truebus.acceptance.history.PoorDay.ALL;
import static org.truebus.acceptance.history.PoorDay.TRUEBUS;
import static org.truebus.acceptance.history.PoorDay.json;
import static org.truebus.acceptance.history.PoorDay.storedJson;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.core.meter.Scan;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.Pipeline;
import org.truebus.history.History;
import org.truebus.history.History.Range;
import org.truebus.history.HistoryWriter;
import org.truebus.history.Rerun;
import org.truebus.history.Retention;
import org.truebus.history.Verdict;
import org.truebus.io.InputException;
import org.truebus.report.Part;

class StoreTest {
  /** Places in the header of an SQLite file. */
  private static final int VERSION = 60;

  private static final int APPLICATION = 68;

  @TempDir Path folder;
  private final PoorDay day = new PoorDay(1, Map.of("bad-data", "none"));

  StoreTest() throws IOException {}

  private HistoryWriter open(Pipeline pipeline, Retention retention) throws IOException {
    return HistoryWriter.open(folder, TRUEBUS, day.setup, pipeline, retention);
  }

  private List<Long> ids() throws IOException {
    return History.in(folder).verdicts(Range.ALL, 10_000).stream().map(Verdict::id).toList();
  }

  private long size() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.mapToLong(file -> file.toFile().length()).sum();
    }
  }

  private static byte[] sample(String name) throws IOException {
    try (InputStream in = StoreTest.class.getResourceAsStream("/history/" + name)) {
      return in.readAllBytes();
    }
  }

  @Test
  void everyScanComesBackByteForByte() throws IOException {
    PoorDay judged = new PoorDay(1, Map.of("zero-injection", "true"));
    List<Scan> scans = judged.scans.subList(15, 25);
    double[] lost = new double[scans.get(0).size()];
    Arrays.fill(lost, Double.NaN);
    scans.set(3, scans.get(3).withValues(lost));
    List<ScanResult> results = judged.store(folder, Retention.DEFAULT, scans);
    for (int i = 0; i < results.size(); i++) {
      assertThat(storedJson(folder, i + 1, ALL)).isEqualTo(json(results.get(i), ALL));
      assertThat(History.in(folder).verdicts(Range.ALL.after(i), 1))
          .containsExactly(Verdict.of(i + 1, results.get(i)));
    }
    for (Set<Part> parts : List.of(Set.<Part>of(), Set.of(Part.METERS, Part.BUSES))) {
      assertThat(storedJson(folder, 2, parts)).isEqualTo(json(results.get(1), parts));
    }
    assertThat(History.in(folder).scan(results.size() + 1)).isEmpty();
    assertThat(History.in(folder).scan(Long.MAX_VALUE)).isEmpty();
  }

  @Test
  void verdictsComeInPagesOfARange() throws IOException {
    day.store(folder, Retention.DEFAULT, day.scans.subList(0, 8));
    History history = History.in(folder);
    Range range = Range.between(day.scans.get(1).time(), day.scans.get(5).time());
    assertThat(history.verdicts(range, 3)).extracting(Verdict::id).containsExactly(2L, 3L, 4L);
    assertThat(history.verdicts(range.after(4), 3)).extracting(Verdict::id).containsExactly(5L, 6L);
    assertThat(history.lastVerdicts(range.before(6), 2))
        .extracting(Verdict::id)
        .containsExactly(4L, 5L);
    assertThat(history.verdicts(Range.between("2026-01-05", "2026-01-05"), 99)).hasSize(8);
    assertThat(
            Stream.of("2026-01-05 01:00+01:00", "2026-01-05T00:00:00", "2026-01-05", "1767571200")
                .map(History::instant))
        .containsOnly(Instant.parse("2026-01-05T00:00:00Z"));
  }

  @Test
  void theFolderStaysWithinItsSizeAndShrinksToALowerOne() throws IOException {
    Pipeline pipeline = day.pipeline();
    List<ScanResult> two = day.scans.subList(0, 2).stream().map(pipeline::estimate).toList();
    for (long limit : new long[] {1_500_000, 1_000_000}) {
      HistoryWriter writer = open(pipeline, new Retention(Duration.ofDays(1), limit));
      for (int i = 0; i < (limit == 1_000_000 ? 60 : 300); i++) {
        writer.append(two.get(i % 2));
        assertThat(writer.fault()).isEmpty();
        assertThat(i < 20 ? 0 : size()).isLessThanOrEqualTo(limit);
      }
      writer.close();
      assertThat(size()).isBetween(limit / 2, limit);
      assertThat(ids().get(0)).isGreaterThan(1);
    }
    assertThat(ids()).endsWith(360L);
  }

  @Test
  void oldScansGoAndGiveTheirRoomBack() throws IOException {
    List<Scan> scans = day.scans;
    day.store(folder, Retention.DEFAULT, scans.subList(0, scans.size() - 1));
    long full = size();
    day.store(
        folder,
        new Retention(Duration.ofMinutes(1), 1L << 40),
        scans.subList(scans.size() - 1, scans.size()));
    assertThat(ids()).containsExactly((long) scans.size());
    assertThat(size()).isLessThan(full / 3);
  }

  @Test
  void thereIsOneWriterAndAnyNumberOfReaders() throws Exception {
    Pipeline pipeline = day.pipeline();
    HistoryWriter writer = open(pipeline, new Retention(Duration.ofHours(2), 1L << 40));
    assertThatThrownBy(() -> open(pipeline, Retention.DEFAULT))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("another service is writing this history");
    CompletableFuture<Void> writing =
        CompletableFuture.runAsync(
            () -> day.scans.forEach(scan -> writer.append(pipeline.estimate(scan))));
    do {
      assertThat(PoorDay.rerun(folder, Range.ALL)).allMatch(Rerun.Outcome::isSame);
      Thread.sleep(20);
    } while (!writing.isDone());
    writing.get();
    assertThat(writer.fault()).isEmpty();
    writer.close();
    assertThat(ids()).endsWith((long) day.scans.size());
    open(pipeline, Retention.DEFAULT).close();
  }

  @Test
  void aHistoryThatIsDeletedBeginsAgain() throws IOException {
    Pipeline pipeline = day.pipeline();
    HistoryWriter writer = open(pipeline, Retention.DEFAULT);
    writer.append(pipeline.estimate(day.scans.get(0)));
    try (Stream<Path> files = Files.list(folder)) {
      files.forEach(file -> file.toFile().delete());
    }
    writer.append(pipeline.estimate(day.scans.get(1)));
    assertThat(writer.fault().orElseThrow()).contains("deleted");
    writer.append(pipeline.estimate(day.scans.get(2)));
    writer.close();
    assertThat(PoorDay.rerun(folder, Range.ALL)).singleElement().matches(Rerun.Outcome::isSame);
    assertThat(ids()).containsExactly(3L);
  }

  @Test
  void aHistoryOfVersionOneStillOpensAndGrows() throws IOException {
    Files.write(folder.resolve("history.sqlite"), sample("version-1.sqlite"));
    assertThat(storedJson(folder, 2, ALL).getBytes("UTF-8")).isEqualTo(sample("version-1.json"));
    assertThat(PoorDay.rerun(folder, Range.ALL)).hasSize(2);
    assertThat(History.in(folder).setup(2, TRUEBUS).orElseThrow().meters().rows())
        .isEqualTo(day.setup.meters().rows());
    day.store(folder, Retention.DEFAULT, day.scans.subList(2, 3));
    assertThat(ids()).containsExactly(1L, 2L, 3L);
  }

  @Test
  void newerForeignAndDamagedFilesAreRefusedAndLeftAlone() throws IOException {
    byte[] good = sample("version-1.sqlite");
    Map<String, byte[]> files =
        Map.of(
            "this history has version 2, and this TrueBus reads up to version 1",
            ByteBuffer.wrap(good.clone()).putInt(VERSION, 2).array(),
            "another program's database",
            ByteBuffer.wrap(good.clone()).putInt(APPLICATION, 0).array(),
            "not a TrueBus history",
            "tag,time,value\n".repeat(50).getBytes("UTF-8"),
            "it is damaged",
            Arrays.copyOf(good, good.length / 2));
    Path file = folder.resolve("history.sqlite");
    for (var each : files.entrySet()) {
      Files.write(file, each.getValue());
      assertThatThrownBy(this::ids)
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll(file.toString(), each.getKey());
      assertThatThrownBy(() -> open(day.pipeline(), Retention.DEFAULT))
          .hasMessageContaining(each.getKey());
      assertThat(file).hasBinaryContent(each.getValue());
    }
    assertThatThrownBy(() -> day.store(file, Retention.DEFAULT, List.of()))
        .hasMessageContaining("this is a file");
  }
}
