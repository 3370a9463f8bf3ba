package org.truebus.acceptance.scada;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Cli;

/** Phasors in per unit, from {@code replay} over two C37.118 streams to {@code estimate}. */
@Timeout(180)
class PhasorReplayTest {
  private static final int BUSES = 12;
  private static final int FRAMES = 50;

  @TempDir Path folder;

  private Path meters() throws IOException {
    StringBuilder rows = new StringBuilder("id,type,bus,sigma,address\n");
    for (int bus = 1; bus <= BUSES; bus++) {
      String address = (bus % 2 == 0 ? "east:" : "west:") + bus + "/V";
      rows.append("v%1$s,v,%1$s,0.002,%2$s\na%1$s,va,%1$s,0.1,%2$s\n".formatted(bus, address));
    }
    return Files.writeString(folder.resolve("meters.csv"), rows);
  }

  /** The angles turn by 10° a frame, so a phasor of another instant would show. */
  private Path readings() throws IOException {
    StringBuilder rows = new StringBuilder("tag,time,value\n");
    for (int frame = 0; frame < FRAMES; frame++) {
      String time = Double.toString(frame / 50.0);
      for (int bus = 1; bus <= BUSES; bus++) {
        rows.append("v%s,%s,%s\n".formatted(bus, time, 1 + (frame + bus) * 1e-4));
        rows.append("a%s,%s,%s\n".formatted(bus, time, Math.IEEEremainder(10 * frame - bus, 360)));
      }
    }
    return Files.writeString(folder.resolve("readings.csv"), rows);
  }

  private List<JsonNode> received(String replayed, String estimated) throws Exception {
    Path meters = meters();
    List<Object> replay =
        new ArrayList<>(List.of("replay", ReplayTest.NETWORK, meters, "--readings", readings()));
    replay.addAll(List.of((replayed + " --protocol c37118 --port 0").split(" ")));
    try (Running running = new Running(replay.toArray())) {
      List<Object> estimate = new ArrayList<>(List.of("estimate", ReplayTest.NETWORK, meters));
      for (String name : List.of("east", "west")) {
        estimate.addAll(List.of("--source", running.await(" as (" + name + "=\\S+)\n")));
      }
      estimate.addAll(List.of((estimated + " --json").split(" ")));
      return Cli.run(estimate.toArray()).jsonLines();
    }
  }

  /** The number of the frame that a result's magnitudes are of. All its angles must be of it. */
  private static int frameOf(JsonNode result) {
    JsonNode buses = result.get("buses");
    int frame = (int) Math.round((buses.get(0).get("vm").asDouble() - 1) / 1e-4) - 1;
    for (int k = 0; k < BUSES; k++) {
      double angle = buses.get(k).get("va").asDouble() - buses.get(0).get("va").asDouble();
      assertThat(buses.get(k).get("vm").asDouble())
          .isCloseTo(1 + (frame + k + 1) * 1e-4, within(1e-6));
      assertThat(Math.IEEEremainder(angle, 360)).isCloseTo(-k, within(1e-4));
    }
    return frame;
  }

  @Test
  void aRecordingGivesEveryInstant() throws Exception {
    assertThat(received("--speed max", "--recorded --wait 60 --bad-data none --scans " + FRAMES))
        .extracting(PhasorReplayTest::frameOf)
        .hasSize(FRAMES)
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void liveStreamsGiveTheInstantsOfTheInterval() throws Exception {
    assertThat(received("--loop", "--interval 1/10 --wait 60 --bad-data none --scans 5"))
        .extracting(PhasorReplayTest::frameOf)
        .hasSize(5)
        .allMatch(frame -> frame % 5 == 0);
  }
}
