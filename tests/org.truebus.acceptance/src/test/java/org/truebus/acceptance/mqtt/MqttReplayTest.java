package org.truebus.acceptance.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;
import org.truebus.acceptance.live.Capture;
import org.truebus.acceptance.live.Tap;

@Timeout(300)
class MqttReplayTest {
  private static final Path NETWORK = Shared.project("examples/twelve_bus.m");
  private static final Path METERS = Shared.project("examples/twelve_bus-day/meters.csv");
  private static final Path READINGS = Shared.project("examples/twelve_bus-day/readings.csv");

  @TempDir Path folder;

  private Path addressed() throws IOException {
    Path meters = folder.resolve("live.csv");
    Cli.run("replay", NETWORK, METERS, "--protocol", "mqtt", "--write-meters", meters).exits(0);
    // The P and Q of each bus share a topic.
    return Files.writeString(
        meters, Files.readString(meters).replaceAll("truebus/([pq])@(\\d+)\\b(?!/)", "bus/$2#$1"));
  }

  private static Cli replay(Path meters, int port, int scans) {
    return Cli.run(
        "replay",
        NETWORK,
        meters,
        "--readings",
        READINGS,
        "--speed",
        "max",
        "--port",
        port,
        "--scans",
        scans);
  }

  /** Starts to estimate, and returns once the last topic is subscribed to. */
  private static CompletableFuture<Cli> listen(Mosquitto broker, Path meters, int port, int scans)
      throws IOException {
    String source = "mqtt=mqtt://127.0.0.1:" + port;
    CompletableFuture<Cli> live =
        CompletableFuture.supplyAsync(
            () ->
                Cli.run(
                    "estimate",
                    NETWORK,
                    meters,
                    "--source",
                    source,
                    "--interval",
                    1800,
                    "--max-age",
                    1,
                    "--recorded",
                    "--wait",
                    60,
                    "--scans",
                    scans,
                    "--json"),
            work -> new Thread(work).start());
    List<String> rows = Files.readAllLines(meters);
    String last = rows.get(rows.size() - 1).replaceFirst(".*mqtt:([^,#]*).*", "$1");
    while (!live.isDone() && !broker.log().contains(" 0 " + last + "\n")) {
      Mosquitto.pause();
    }
    return live;
  }

  private static String untimed(Cli run) {
    return run.out().replaceAll("\"timing\":\\{[^}]*}", "");
  }

  @Test
  void aSwitchingDayGivesTheResultsOfItsFile() throws Exception {
    Path meters = addressed();
    assertThat(meters).content().contains("mqtt:bus/1#p", "mqtt:bus/1#q");
    try (Mosquitto broker = new Mosquitto(folder, "log_type all")) {
      CompletableFuture<Cli> live = listen(broker, meters, broker.port, 47);
      replay(meters, broker.port, 48).exits(0);
      Cli file =
          Cli.run("estimate", NETWORK, METERS, "--readings", READINGS, "--scans", 47, "--json");
      assertThat(untimed(live.get().exits(file.exitCode()))).isEqualTo(untimed(file));
    }
  }

  @Test
  void tsharkDecodesWhatTheReplayAndTheSourceSend() throws Exception {
    Path meters = addressed();
    Capture publisher = Capture.tcp(1883, "mqtt");
    Capture subscriber = Capture.tcp(1883, "mqtt");
    try (Mosquitto broker = new Mosquitto(folder, "log_type all");
        Tap out = new Tap(broker.port, publisher);
        Tap in = new Tap(broker.port, subscriber)) {
      CompletableFuture<Cli> live = listen(broker, meters, in.port(), 1);
      replay(meters, out.port(), 2).exits(0);
      live.get().exits(0);
    }
    assertThat(publisher.decode(folder))
        .contains("MQTT v3.1.1", "Publish Message", "Topic: bus/1", "Retain: Set");
    assertThat(subscriber.decode(folder)).contains("Subscribe Request", "Topic: bus/1");
  }

  @Test
  void withoutABrokerItSaysHowToStartOne() throws IOException {
    assertThat(replay(addressed(), 0, 1).exits(2).err()).contains("mosquitto -p");
  }
}
