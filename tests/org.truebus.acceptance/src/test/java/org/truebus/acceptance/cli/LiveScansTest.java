package org.truebus.acceptance.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.engine.run.LiveScans;
import org.truebus.engine.run.LiveScans.SourceState;
import org.truebus.io.MeterTable;
import org.truebus.io.feed.Cadence;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Reading;
import org.truebus.io.feed.Source;

/** The way from a source's readings to scans, with a source that the test feeds by hand. */
@Timeout(30)
class LiveScansTest {
  private static final String METERS =
      """
      id,type,bus,branch,value,sigma,unit,multiplier,address
      flow,p,1,1,,1,MW,10,rtu:1/100
      twin,p,1,1,,1,MW,,rtu:1/100
      breaker,status,,1,1,,,,rtu:1/200
      """;
  private static final Point FLOW = new Point("1/100", "p", "MW");
  private static final Point BREAKER = new Point("1/200", "status", "");

  private final BlockingQueue<Callable<List<Reading>>> script = new LinkedBlockingQueue<>();
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private volatile boolean closed;

  private final class Scripted implements Source.Connection {
    @Override
    public List<Reading> read() throws IOException {
      try {
        return script.take().call();
      } catch (RuntimeException e) {
        throw e;
      } catch (Exception e) {
        throw new IOException(e.getMessage(), e);
      }
    }

    @Override
    public void close() {
      closed = true;
    }
  }

  private static MeterTable table(String meters) throws IOException {
    TrueBus truebus = new TrueBus();
    return truebus.readMeters(
        truebus.input("meters", new ByteArrayInputStream(meters.getBytes(UTF_8))),
        truebus.readGrid(Shared.project("examples/three_bus.m")));
  }

  private LiveScans open(String meters, String uri, double maxAge, Source source)
      throws IOException {
    return new LiveScans(
        table(meters),
        Map.of("rtu", URI.create(uri)),
        scheme -> source,
        new Cadence(0.02, maxAge),
        warnings::add);
  }

  private LiveScans open(double maxAge) throws IOException {
    return open(METERS, "test:rtu", maxAge, subscription -> new Scripted());
  }

  private void send(double flow, double breaker, Instant time) {
    script.add(
        () ->
            List.of(
                new Reading(FLOW, flow, time, Quality.GOOD),
                new Reading(BREAKER, breaker, time, Quality.GOOD)));
  }

  private static Scan await(LiveScans scans, Predicate<Scan> condition) throws IOException {
    Scan scan = scans.next().orElseThrow();
    while (!condition.test(scan)) {
      scan = scans.next().orElseThrow();
    }
    return scan;
  }

  @Test
  void aPointFeedsEachOfItsMetersAndClosingEndsTheScans() throws IOException {
    send(5, 0, Instant.now());
    try (LiveScans scans = open(60)) {
      Scan first = scans.next().orElseThrow();
      Scan second = scans.next().orElseThrow();

      assertThat(first.values()).containsExactly(0.5, 0.05);
      assertThat(first.indications().get(0).value()).isZero();
      assertThat(Instant.parse(second.time())).isAfter(Instant.parse(first.time()));
      assertThat(Instant.parse(second.time()).toEpochMilli() % 20).isZero();
      assertThat(scans.sources()).containsExactly(new SourceState("rtu", true, ""));

      scans.close();
      assertThat(scans.next()).isEmpty();
      assertThat(closed).isTrue();
      assertThat(warnings).isEmpty();
    }
  }

  @Test
  void aReadingAgesEvenFromAClockThatIsAheadButAStatusHolds() throws IOException {
    send(5, 0, Instant.now().plusSeconds(3600));
    try (LiveScans scans = open(0.1)) {
      assertThat(await(scans, scan -> scan.isLost(0)).indications().get(0).value()).isZero();
    }
  }

  @Test
  void aClockThatIsBehindAndAnImpossibleStatusAreWarnedOfOnce() throws IOException {
    send(5, 3, Instant.now().minusSeconds(3600));
    send(6, 3, Instant.now().minusSeconds(3600));
    send(7, 3, Instant.now());
    try (LiveScans scans = open(60)) {
      Scan scan = await(scans, it -> !it.isLost(1));

      assertThat(scan.value(1)).isEqualTo(0.07);
      assertThat(scan.indications().get(0).value()).isOne();
      assertThat(warnings).hasSize(2);
      assertThat(warnings.toString()).contains("check its clock", "'breaker'", "value not used");
    }
  }

  @Test
  void aSourceThatDiesOrThrowsIsReportedAndConnectedAgain() throws IOException {
    script.add(
        () -> {
          throw new IOException("reset");
        });
    send(5, 1, Instant.now());
    script.add(() -> List.of(List.<Reading>of().get(0)));
    send(6, 1, Instant.now());
    try (LiveScans scans = open(60)) {
      await(scans, scan -> scan.value(1) == 0.06 && warnings.size() == 4);

      assertThat(warnings.get(0)).contains("'rtu' is down", "reset");
      assertThat(warnings.get(1)).isEqualTo("source 'rtu' is back");
      assertThat(warnings.get(2)).contains("plug-in 'test' failed");
    }
  }

  @Test
  void aCallerThatFallsBehindGetsTheNewestScan() throws Exception {
    send(5, 1, Instant.now());
    try (LiveScans scans = open(60)) {
      scans.next();
      Thread.sleep(200);
      Instant asked = Instant.now();

      assertThat(Instant.parse(scans.next().orElseThrow().time())).isAfter(asked.minusMillis(21));
      assertThat(scans.skipped()).isGreaterThanOrEqualTo(8);
    }
  }

  @Test
  void aSwitchingMakesAScanLongBeforeTheNextIsDueAndIsCounted() throws IOException {
    long start = System.nanoTime();
    send(5, 1, Instant.now());
    send(0, 0, Instant.now());
    try (LiveScans scans =
        new LiveScans(
            table(METERS),
            Map.of("rtu", URI.create("test:rtu")),
            scheme -> subscription -> new Scripted(),
            new Settings(Map.of("interval", "1e7", "on-change", "true")),
            warnings::add)) {
      assertThat(scans.next().orElseThrow().indications().get(0).value()).isZero();

      assertThat(scans.progress().onChange()).isOne();
      assertThat(scans.progress().arrivalNanos()).isBetween(start, System.nanoTime());
      assertThat(scans.counts())
          .singleElement()
          .matches(it -> it.messages() == 2 && it.readings() == 4);
    }
  }

  @Test
  void aSourcesRefusalEndsTheRunBeforeItsFirstScan() throws IOException {
    Source picky =
        subscription -> {
          throw new RefusalException("no port");
        };
    try (LiveScans scans = open(METERS, "test:rtu", 60, picky)) {
      assertThatThrownBy(scans::next).hasMessage("source 'rtu': no port");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "rtu:1/200, 200, test:rtu, meter breaker has '200'",
    "rtu:, other:, test:rtu, the addresses name other",
    "rtu:, rtu:, test://127.0.0.1?speed=9, test has no option 'speed'",
    "rtu:, rtu:, test://me:secret@127.0.0.1, may not hold a password",
    "rtu:, rtu:, rtu, SCHEME://HOST:PORT"
  })
  void whatCannotWorkIsRefused(String address, String replacement, String uri, String cause) {
    String meters = METERS.replace(address, replacement);
    assertThatThrownBy(() -> open(meters, uri, 60, subscription -> new Scripted()))
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining(cause)
        .hasMessageNotContaining("secret");
  }

  @ParameterizedTest
  @CsvSource({
    "--source=test://127.0.0.1, NAME=URI",
    "--source=rtu=test://127.0.0.1, need --interval",
    "--source=rtu=test:// --interval=1, not a URI",
    "--source=rtu=test:a --interval=1, needs the column 'address'",
    "--source=rtu=test:a --source=rtu=test:b, given twice",
    "--source=rtu=test:a --readings=day.csv, not both",
    "--scans=0, 1 or more"
  })
  void theCommandLineSaysWhatIsMissing(String options, String cause) {
    List<Object> words = new ArrayList<>(List.of("estimate", Cases.NETWORK, Cases.METERS));
    words.addAll(List.of(options.split(" ")));
    assertThat(Cli.run(words.toArray()).exits(2).err()).contains(cause);
  }
}
