package org.truebus.acceptance.scada;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;
import org.truebus.acceptance.scada.ScriptedStation.Line;
import org.truebus.acceptance.scada.ScriptedStation.Script;
import org.truebus.core.meter.Quality;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Source;
import org.truebus.io.feed.Subscription;
import org.truebus.testkit.SourceContract;

/** The source on a socket: its contract, and stations that misbehave. */
@Timeout(120)
class Iec104SourceTest {
  private static final int SPONTANEOUS = 3;
  private static final int INTERROGATED = 20;

  private static final class Station implements SourceContract.Peer {
    private final BlockingQueue<Line> lines = new LinkedBlockingQueue<>();
    private final ScriptedStation station =
        new ScriptedStation(
            line -> {
              line.start();
              lines.add(line);
              line.drain();
            });
    private Optional<Line> latest = Optional.empty();

    Station() throws IOException {}

    @Override
    public URI uri() {
      return URI.create("iec104://127.0.0.1:" + station.port());
    }

    @Override
    public List<Point> points() {
      return List.of(new Point("1/0", "p", "MW"), new Point("1/1", "q", "Mvar"));
    }

    @Override
    public void send(Point point, double value, Quality quality) throws IOException {
      try {
        latest = Optional.of(latest.isPresent() ? latest.get() : lines.take());
      } catch (InterruptedException e) {
        throw new InterruptedIOException();
      }
      latest
          .get()
          .send(SPONTANEOUS, points().indexOf(point), value, quality == Quality.BAD ? 0x80 : 0);
    }

    @Override
    public void hangUp() throws IOException {
      latest = Optional.empty();
      station.hangUp();
    }

    @Override
    public void close() throws IOException {
      station.close();
    }
  }

  @TestFactory
  Stream<DynamicTest> keepsTheContract() {
    return SourceContract.checks(Feeds.source(), Station::new).stream()
        .map(check -> DynamicTest.dynamicTest(check.name(), check::run));
  }

  /** The values that come before the connection fails, and then the reason. */
  private static List<String> story(String query, Script script) throws IOException {
    List<String> story = new ArrayList<>();
    try (ScriptedStation station = new ScriptedStation(script)) {
      try (Source.Connection connection = Feeds.connect(station.port(), query, Stream.of("1/1"))) {
        while (true) {
          connection.read().forEach(reading -> story.add(Feeds.brief(reading)));
        }
      } catch (IOException e) {
        story.add(e.getMessage());
      }
    }
    return story;
  }

  @Test
  void aPortThatNeverAnswersTimesOut() throws IOException {
    assertThat(story("t1=0.05", Line::drain))
        .containsExactly("no answer to STARTDT within t1, 0.05 s");
  }

  @Test
  void whatCameBeforeADeathOrGarbageIsKept() throws IOException {
    for (String end : List.of("", "6812000002", "485454502f")) {
      Script script =
          line -> {
            line.start();
            line.send(SPONTANEOUS, 1, 5, 0);
            line.write(HexFormat.of().parseHex(end));
          };
      assertThat(story("", script))
          .containsExactly(
              "1/1 5.0 good",
              end.startsWith("48")
                  ? "not IEC 104: a frame starts with 48 54"
                  : "the peer closed the connection");
    }
  }

  @Test
  void aStationThatStallsIsFoundOut() throws IOException {
    Script script =
        line -> {
          line.start();
          line.send(SPONTANEOUS, 1, 5, 0);
          line.drain();
        };
    assertThat(story("t1=1&t3=0.05", script)).last().asString().endsWith("within t1, 1.0 s");
  }

  @Test
  void aStationThatTalksAndNeverReadsIsDropped() throws IOException {
    byte[] tests = HexFormat.of().parseHex("680443000000".repeat(10_000));
    Script script =
        line -> {
          line.start();
          line.send(SPONTANEOUS, 1, 5, 0);
          while (true) {
            line.write(tests);
          }
        };
    assertThat(story("", script))
        .containsExactly("1/1 5.0 good", "the peer does not read what is sent to it");
  }

  @Test
  void aSteadyValueIsAskedForAgain() throws IOException {
    Script script =
        line -> {
          line.start();
          line.send(INTERROGATED, 1, 1, 0);
          for (int round = 2; round <= 3; round++) {
            if (line.read().endsWith("64010600010000000014")) {
              line.send(INTERROGATED, 1, round, 0);
            }
          }
        };
    assertThat(story("interrogation=0.05", script))
        .startsWith("1/1 1.0 good", "1/1 2.0 good", "1/1 3.0 good");
  }

  @Test
  void refusesWhatCanNeverWork() {
    for (String point : List.of("101", "1/", "1/2/3", "65535/1", "1/16777216", "-1/5", "1/0x10")) {
      assertThatThrownBy(() -> Feeds.connect(0, "", Stream.of(point)))
          .isInstanceOf(RefusalException.class)
          .hasMessageContaining("COMMON-ADDRESS/OBJECT-ADDRESS", point);
    }
    assertThatThrownBy(() -> Feeds.connect(0, "zone=Mars", Stream.of("1/1")))
        .hasMessageContaining("zone must be a time zone");
    for (String uri : List.of("iec104:host", "iec104://127.0.0.1:99999", "iec104:///x")) {
      assertThatThrownBy(() -> Feeds.source().connect(new Subscription(URI.create(uri), List.of())))
          .isInstanceOf(RefusalException.class)
          .hasMessageContaining("iec104://HOST:PORT");
    }
  }
}
