package org.truebus.acceptance.scada;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Shared;
import org.truebus.acceptance.live.Capture;
import org.truebus.acceptance.live.Peers;
import org.truebus.acceptance.live.Tap;
import org.truebus.io.feed.Reading;
import org.truebus.io.feed.Source;

/** Both our ends of IEC 104 against programs of others: j60870, lib60870 and Wireshark. */
@Timeout(90)
class Iec104PeersTest {
  private static final String DISSECTOR = "iec60870_104";

  private static Optional<Process> server = Optional.empty();
  private static int port;

  @TempDir Path folder;

  /** It is under the GPL, so it has a process of its own. */
  private static Process j60870(String... arguments) throws IOException {
    Path jar = Shared.project("tests/org.truebus.acceptance/target/peers/j60870.jar");
    Peers.require(Files.exists(jar), "j60870 is not at " + jar);
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", jar.toString()));
    command.add(
        Shared.project("tests/org.truebus.acceptance/src/test/resources/peers/J60870Peer.java")
            .toString());
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
  }

  private static int serverPort() throws IOException {
    if (server.isEmpty()) {
      server = Optional.of(j60870());
      port = Integer.parseInt(server.get().inputReader().readLine());
    }
    return port;
  }

  @AfterAll
  static void stopServer() {
    server.ifPresent(Process::destroy);
  }

  @Test
  void readsEveryTypeFromJ60870AndInterrogatesAgainAfterItsRestart() throws Exception {
    Capture capture = Capture.tcp(2404, DISSECTOR);
    Stream<String> points = IntStream.range(1, 100).mapToObj(object -> "1/" + object);
    try (Tap tap = new Tap(serverPort(), capture);
        Source.Connection connection =
            Feeds.connect(tap.port(), "zone=Europe/Berlin&interrogation=1000", points)) {
      String noon = " 2026-07-01T12:00:05.250Z";
      assertThat(Feeds.readUntil(connection, it -> it.point().name().equals("1/99")))
          .map(Feeds::brief)
          .containsExactly(
              "1/1 1.0 good",
              "1/2 0.0 good",
              "1/3 NaN bad",
              "1/4 -7.0 good",
              "1/5 -0.5 good",
              "1/6 -1234.0 good",
              "1/7 0.25 good",
              "1/10 0.9875 bad",
              "1/11 0.9875 suspect",
              "1/12 0.9875 suspect",
              "1/13 0.9875 suspect",
              "1/14 0.9875 bad",
              "1/21 0.0 good" + noon,
              "1/22 1.0 good" + noon,
              "1/23 12.0 suspect" + noon,
              "1/24 0.75 good" + noon,
              "1/25 32767.0 good" + noon,
              "1/26 -88.8 good" + noon,
              "1/27 1.0 good",
              "1/99 2.0 good");
    }
    String decoded = capture.decode(folder);
    assertThat(decoded)
        .contains("<- U (STARTDT act)", "<- S (8)", "Station interrogation (global) (20)");
    assertThat(
            Pattern.compile("<- I [^\\x00]*?TypeId: (\\w+)")
                .matcher(decoded)
                .results()
                .map(it -> it.group(1)))
        .as("the types that we sent")
        .containsExactly("C_IC_NA_1", "C_IC_NA_1");
  }

  @Test
  void followsJ60870PastTheLastSequenceNumber() throws IOException {
    try (Source.Connection connection =
        Feeds.connect(serverPort(), "interrogation=1000", Stream.of("2/1"))) {
      List<Reading> all = Feeds.readUntil(connection, it -> it.value() == 32_999);
      assertThat(all.stream().mapToInt(it -> (int) it.value()).toArray())
          .isEqualTo(IntStream.range(0, 33_000).toArray());
    }
  }

  @Test
  void saysWhichCommonAddressJ60870Lacks() throws IOException {
    try (Source.Connection connection = Feeds.connect(serverPort(), "", Stream.of("7/1"))) {
      assertThatThrownBy(connection::read).hasMessage("the peer has no common address 7");
    }
  }

  @Test
  void j60870AndTsharkUnderstandTheReplay() throws Exception {
    Path meters =
        Files.writeString(
            folder.resolve("meters.csv"),
            """
            id,type,bus,branch,equipment,sigma,unit,multiplier,value,quality,address,time
            V,v,1,,,0.004,,,1.04,,a:1/1,2026-01-05T10:00:00.5Z
            P,p,1,1,,1,,-10,8.88,suspect,a:1/70000,2026-01-05T10:00:00.5Z
            Q,q,1,1,,1,,,0,bad,a:300/1,2026-01-05T10:00:00.5Z
            L,q,2,,,1,,,,,a:300/2,2026-01-05T10:00:00.5Z
            CB,status,,2,,,,,open,,a:1/3,2026-01-05T10:00:00.5Z
            N,sections,,,shunt:8,,,,1,,a:1/4,2026-01-05T10:00:00.5Z
            T,tap,,15,,,pu,,0.9875,,a:1/5,2026-01-05T10:00:00.5Z
            """);
    Capture capture = Capture.tcp(2404, DISSECTOR);
    List<String> heard = new ArrayList<>();
    try (Running replay =
            new Running(
                "replay",
                ReplayTest.NETWORK,
                meters,
                "--port",
                0,
                "--clock",
                "series",
                "--interval",
                1000);
        Tap tap = new Tap(replay.port(), capture)) {
      Process client = j60870(String.valueOf(tap.port()));
      try {
        do {
          heard.add(client.inputReader().readLine());
        } while (!heard.get(heard.size() - 1).matches("C_SC.*|closed"));
      } finally {
        client.destroy();
      }
    }
    String time = " 2026-01-05T10:00:00.500Z";
    assertThat(heard)
        .containsExactly(
            "M_ME_TF_1 SPONTANEOUS 1/1 1.04" + time,
            "M_ME_TF_1 SPONTANEOUS 1/70000 8.88 SB" + time,
            "M_ME_TF_1 SPONTANEOUS 300/1 0.0 IV" + time,
            "M_ME_TF_1 SPONTANEOUS 300/2 NaN IV NT" + time,
            "M_DP_TB_1 SPONTANEOUS 1/3 OFF" + time,
            "M_ST_TB_1 SPONTANEOUS 1/4 1" + time,
            "M_ME_TF_1 SPONTANEOUS 1/5 0.9875" + time,
            "C_IC_NA_1 ACTIVATION_CON 1/0",
            "M_ME_NC_1 INTERROGATED_BY_STATION 1/1 1.04",
            "M_ME_NC_1 INTERROGATED_BY_STATION 1/70000 8.88 SB",
            "M_DP_NA_1 INTERROGATED_BY_STATION 1/3 OFF",
            "M_ST_NA_1 INTERROGATED_BY_STATION 1/4 1",
            "M_ME_NC_1 INTERROGATED_BY_STATION 1/5 0.9875",
            "C_IC_NA_1 ACTIVATION_TERMINATION 1/0",
            "C_IC_NA_1 ACTIVATION_CON 300/0",
            "M_ME_NC_1 INTERROGATED_BY_STATION 300/1 0.0 IV",
            "M_ME_NC_1 INTERROGATED_BY_STATION 300/2 NaN IV NT",
            "C_IC_NA_1 ACTIVATION_TERMINATION 300/0",
            "C_SC_NA_1 UNKNOWN_TYPE_ID refused 1/3");
    assertThat(capture.decode(folder))
        .contains("-> U (STARTDT con)", "IOA: 70000", "Value: 8.88", "DPI: OFF");
  }

  @Test
  void tsharkUnderstandsFullFramesAndTestFramesFromBothEnds() throws Exception {
    Capture capture = Capture.tcp(2404, DISSECTOR);
    try (Running replay =
            new Running(
                "replay",
                ReplayTest.NETWORK,
                ReplayTest.METERS,
                "--port",
                0,
                "--rate",
                5,
                "--scans",
                3);
        Tap tap = new Tap(replay.port(), capture);
        Source.Connection connection =
            Feeds.connect(tap.port(), "t3=0.05&t2=0.02", Stream.of("1/1"))) {
      assertThatThrownBy(() -> Feeds.readUntil(connection, it -> false))
          .hasMessage("the peer closed the connection");
    }
    assertThat(capture.decode(folder))
        .contains("<- U (TESTFR act)", "-> U (TESTFR con)", "NumIx: 16", "<- S (");
  }

  /** The values are those that Wireshark finds in the recording. */
  @Test
  void readsARecordingOfLib60870() throws Exception {
    List<byte[]> frames =
        framesFromServer(Shared.path("public/protocol-captures/iec104-interrogation.pcap"));
    Stream<String> points =
        IntStream.of(100, 101, 102, 104, 105, 110, 300, 307, 500).mapToObj(it -> "1/" + it);
    try (ScriptedStation station =
            new ScriptedStation(
                peer -> {
                  peer.start();
                  // The recorded client's second request was a test command, which we do not send.
                  for (byte[] frame : frames.subList(1, 12)) {
                    peer.write(frame);
                  }
                  peer.drain();
                });
        Source.Connection connection = Feeds.connect(station.port(), "", points)) {
      assertThat(Feeds.readUntil(connection, it -> it.value() == 4))
          .map(it -> it.point().name() + "=" + (int) it.value())
          .containsExactly(
              "1/110=0",
              "1/110=1",
              "1/110=2",
              "1/100=-1",
              "1/101=23",
              "1/102=2300",
              "1/104=1",
              "1/105=0",
              "1/300=1",
              "1/307=0",
              "1/110=3",
              "1/110=4");
    }
  }

  private static List<byte[]> framesFromServer(Path pcap) throws IOException {
    ByteBuffer file = ByteBuffer.wrap(Files.readAllBytes(pcap)).order(ByteOrder.LITTLE_ENDIAN);
    List<byte[]> frames = new ArrayList<>();
    for (int at = 24; at < file.limit(); at += 16 + file.getInt(at + 8)) {
      int tcp = at + 16 + 14 + 20;
      int data = tcp + (file.get(tcp + 12) >> 2 & 0x3c);
      int end = at + 16 + file.getInt(at + 8);
      if (Short.reverseBytes(file.getShort(tcp)) == 2404 && data < end) {
        frames.add(Arrays.copyOfRange(file.array(), data, end));
      }
    }
    return frames;
  }
}
