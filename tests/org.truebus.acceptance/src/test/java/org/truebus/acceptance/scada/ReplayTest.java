package org.truebus.acceptance.scada;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Indication;
import org.truebus.engine.TrueBus;
import org.truebus.io.MeterTable;
import org.truebus.io.feed.Reading;
import org.truebus.io.feed.Source;
import org.truebus.replay.internal.programme.Programme.Take;
import org.truebus.replay.internal.programme.Simulation;

/** The command {@code replay}, with the estimator at the other end. */
@Timeout(90)
class ReplayTest {
  static final Path NETWORK = Shared.project("examples/twelve_bus.m");
  static final Path METERS = Shared.project("examples/twelve_bus-day/meters.csv");
  private static final Path READINGS = METERS.resolveSibling("readings.csv");

  @TempDir Path folder;

  private Path addressed(Path network, Path meters) {
    Path file = folder.resolve("live.csv");
    Cli.run("replay", network, meters, "--write-meters", file).exits(0);
    return file;
  }

  private static List<JsonNode> results(Object... arguments) {
    Cli run = Cli.run(Stream.concat(Stream.of(arguments), Stream.of("--json")).toArray());
    assertThat(run.err()).doesNotContain("error");
    List<JsonNode> results = run.jsonLines();
    for (JsonNode result : results) {
      // A live scan's time is written with its milliseconds.
      ((ObjectNode) result)
          .put("time", Instant.parse(result.get("time").asText()).toString())
          .remove("timing");
    }
    return results;
  }

  private static List<JsonNode> received(Running replay, Path meters, int scans)
      throws InterruptedException {
    return results(
        "estimate", NETWORK, meters, "--source", replay.source(), "--recorded", "--scans", scans);
  }

  /** Some of the readings are taken out, so that they are lost. */
  @Test
  void aSwitchingDayOverIec104GivesTheResultsOfItsFile() throws Exception {
    Random random = new Random(1);
    List<String> rows =
        Files.readAllLines(READINGS).stream()
            .filter(row -> !row.matches("[pqv]@.*") || random.nextInt(50) > 0)
            .toList();
    Path readings = Files.write(folder.resolve("readings.csv"), rows);
    List<JsonNode> expected = results("estimate", NETWORK, METERS, "--readings", readings);
    assertThat(expected).hasSize(48);
    assertThat(expected.toString()).contains("\"suspect\"", "\"bad\"", "\"overload\"");

    Path meters = addressed(NETWORK, METERS);
    try (Running replay =
        new Running(
            "replay", NETWORK, meters, "--readings", readings, "--speed", "max", "--port", 0)) {
      List<JsonNode> live = received(replay, meters, 48);
      for (int scan = 0; scan < expected.size(); scan++) {
        assertThat(live.get(scan)).as("scan %s", scan).isEqualTo(expected.get(scan));
      }
      assertThat(replay.result().exits(0).out()).endsWith("Played 48 scans.\n");
    }
  }

  @Test
  void aLoopGoesOnInTime() throws Exception {
    Path meters =
        Files.writeString(folder.resolve("m.csv"), "id,type,bus,sigma,address\nV,v,1,0.01,a:1/1\n");
    Path readings =
        Files.writeString(folder.resolve("r.csv"), "time,V\n10,1.01\n20,1.02\n30,1.03\n");
    try (Running replay =
            new Running(
                "replay",
                NETWORK,
                meters,
                "--readings",
                readings,
                "--loop",
                "--scans",
                7,
                "--speed",
                "max",
                "--port",
                0);
        Source.Connection connection = Feeds.connect(replay.port(), "", Stream.of("1/1"))) {
      assertThat(
              Feeds.readUntil(connection, it -> it.stamped() && it.time().getEpochSecond() == 70))
          .filteredOn(Reading::stamped)
          .map(it -> it.time().getEpochSecond() + "=" + it.value())
          .containsExactly(
              "10=1.01", "20=1.02", "30=1.03", "40=1.01", "50=1.02", "60=1.03", "70=1.01");
    }
  }

  @Test
  void byDefaultTheTagsAreThisComputersTimeAtTheChosenSpeed() throws Exception {
    Instant before = Instant.now();
    try (Running replay =
            new Running(
                "replay", NETWORK, METERS, "--readings", READINGS, "--speed", 18_000, "--port", 0);
        Source.Connection connection = Feeds.connect(replay.port(), "", Stream.of("1/1"))) {
      AtomicInteger seen = new AtomicInteger();
      List<Instant> times =
          Feeds.readUntil(connection, it -> it.stamped() && seen.incrementAndGet() == 2).stream()
              .filter(Reading::stamped)
              .map(Reading::time)
              .toList();
      assertThat(times.get(0)).isBetween(before, Instant.now());
      // A machine that is held up puts whole seconds in between.
      assertThat(Duration.between(times.get(0), times.get(1)).toMillisPart()).isEqualTo(100);
    }
  }

  @Test
  void theEstimatorFindsWhatASimulationSaysHasHappened() throws Exception {
    Path meters = addressed(NETWORK, METERS);
    try (Running replay =
        new Running(
            "replay",
            NETWORK,
            meters,
            "--interval",
            15,
            "--scans",
            12,
            "--speed",
            "max",
            "--port",
            0)) {
      List<JsonNode> results = received(replay, meters, 12);
      String events = replay.result().err();
      List<String> spoiled =
          Pattern.compile("Meter (\\S+) reads")
              .matcher(events)
              .results()
              .map(it -> it.group(1))
              .toList();
      assertThat(spoiled).hasSize(3);
      assertThat(events).containsPattern("Branch .* is switched out");
      for (int scan = 0; scan < results.size(); scan++) {
        List<String> bad = new ArrayList<>();
        results
            .get(scan)
            .get("meters")
            .forEach(
                it -> {
                  if (it.get("status").asText().equals("bad")) {
                    bad.add(it.get("id").asText());
                  }
                });
        assertThat(bad)
            .as("scan %s", scan)
            .isEqualTo(scan % 4 == 1 ? List.of(spoiled.get(scan / 4)) : List.of());
      }
    }
  }

  @Test
  void withoutNoiseASimulationIsALoadFlowAtEveryLevelAndInEveryState() throws IOException {
    TrueBus truebus = new TrueBus();
    Grid grid = truebus.readGrid(NETWORK);
    MeterTable table = truebus.readMeters(truebus.input(METERS), grid);
    Simulation simulation = new Simulation(table, new Simulation.Plan(17, 200, 0, 0, 5, 1));
    Set<Long> loads = new HashSet<>();
    for (int scan = 0; scan < 18; scan++) {
      Take take = simulation.next().orElseThrow();
      int meters = table.rows().size();
      List<Indication> said =
          IntStream.range(0, table.points().size())
              .mapToObj(k -> table.points().get(k).indication(take.values()[meters + k]))
              .toList();
      var result =
          truebus
              .pipeline(grid, "wls")
              .build()
              .estimate(table.scan("", take.values()).withIndications(said));
      assertThat(result.chiSquare().orElseThrow().statistic()).isLessThan(1e-3);
      loads.add(Math.round(take.values()[1]));
    }
    assertThat(loads).hasSizeGreaterThan(10);
  }

  @Test
  void theAddressedFileKeepsEveryColumnAndAddress() throws IOException {
    Path meters =
        Files.writeString(
            folder.resolve("m.csv"),
            """
            id;type;bus;branch;equipment;value;quality;sigma;percent_of_reading;percent_of_scale;full_scale;bias_sigma;min;max;unit;multiplier;correction;device;address
            a,b;v;1;;;231.5;suspect;;0.5;0.25;250;0.1;200;260;kV;2;-230;RTU 1;iec104:9/9
            P;p;;;generator:1;88;;1;;;;;;;kW;;;;
            Z;p;4;;;0;;0;;;;;;;;;;;
            CB;status;4;1;;closed;;;;;;;;;;;;;
            T;tap;;15;;1.5;;;;;;;;;deg;;;;
            """);
    TrueBus truebus = new TrueBus();
    Grid grid = truebus.readGrid(NETWORK);
    MeterTable before = truebus.readMeters(truebus.input(meters), grid);
    MeterTable after = truebus.readMeters(truebus.input(addressed(NETWORK, meters)), grid);
    assertThat(after.rows())
        .map(row -> row.channel().address())
        .containsExactly("iec104:9/9", "iec104-2:1/2", "");
    assertThat(after.points())
        .map(row -> row.channel().address())
        .containsExactly("iec104-2:1/4", "iec104-2:1/5");
    assertThat((after.rows() + "" + after.points()).replaceAll("iec104-2:1/\\d", ""))
        .isEqualTo(before.rows() + "" + before.points());
  }

  @Test
  void aClientThatStopsReadingIsDroppedAndTheOthersGoOn() throws Exception {
    try (Running replay =
            new Running(
                "replay",
                NETWORK,
                METERS,
                "--source",
                "iec104=iec104://127.0.0.1:0?t1=255",
                "--speed",
                3000,
                "--scans",
                3000);
        Socket stalled = new Socket(InetAddress.getLoopbackAddress(), replay.port());
        Source.Connection connection = Feeds.connect(replay.port(), "", Stream.of("1/1"))) {
      stalled.getOutputStream().write(HexFormat.of().parseHex("680407000000"));
      AtomicInteger scans = new AtomicInteger();
      assertThatThrownBy(
              () -> Feeds.readUntil(connection, it -> it.stamped() && scans.incrementAndGet() < 0))
          .hasMessage("the peer closed the connection");
      assertThat(scans).hasValue(3000);
      assertThat(replay.result().exits(0).err()).contains("it fell too far behind");
    }
  }

  @Test
  void refusesWhatItCannotDo() throws IOException {
    Map<String, String> refusals =
        Map.of(
            "--speed=0",
            "--speed must be a number from 0.001",
            "--rate=fast",
            "--rate must be a number",
            "--clock=moon",
            "--clock must be now or series",
            "--port=70000",
            "--port must be a number from 0 to 65535",
            "--protocol=dnp3",
            "replay has no protocol 'dnp3'; it has iec104",
            "--source=north=iec104://127.0.0.1:0",
            "no meter has an address 'north:POINT'",
            "--source=iec104=iec104://127.0.0.1:0?q=1",
            "has no option 'q'",
            "--source=iec104=iec104:nowhere",
            "a replay stays on this computer",
            "--write-meters=" + METERS,
            "this is an input");
    refusals.forEach(
        (option, cause) ->
            assertThat(Cli.run("replay", NETWORK, METERS, option).exits(2).err()).contains(cause));
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThat(Cli.run("replay", NETWORK, METERS, "--port", taken.getLocalPort()).exits(2).err())
          .contains("cannot be used", "--port");
    }
  }

  @Test
  void theDemonstrationServesASimulationAndSaysWhere() throws Exception {
    try (Running demo =
        new Running(
            "replay",
            NETWORK,
            Shared.project("examples/twelve_bus-live.csv"),
            "--rate",
            10,
            "--serve",
            "--port",
            0)) {
      URI latest = URI.create(demo.await("newest result: +(\\S+)\n"));
      while (true) {
        var request = (HttpURLConnection) latest.toURL().openConnection(Proxy.NO_PROXY);
        if (request.getResponseCode() == 200
            && new String(request.getInputStream().readAllBytes(), UTF_8)
                .contains("\"status\":\"solved\"")) {
          break;
        }
        Thread.sleep(50);
      }
      demo.close();
      assertThat(demo.result().exits(0).out()).contains("Service > Connect");
    }
  }
}
