package org.truebus.acceptance.live.c37118;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.acceptance.Shared;
import org.truebus.acceptance.live.Capture;
import org.truebus.acceptance.live.Tap;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Reading;
import org.truebus.io.feed.Source.Connection;
import org.truebus.io.feed.Subscription;

/** Other people's streams, served on loopback, must give the values that tshark finds in them. */
@Timeout(120)
class C37118WiresharkTest {
  private static final Pattern PHASOR =
      Pattern.compile("Phasor #(\\d+): \".*\", *([-\\d.]+)([VA]) \\S *([-\\d.]+)\\S alt.*");
  private static final Pattern ANALOG =
      Pattern.compile("Analog value #\\d+: \"(.*)\", *([-\\d.]+).*");
  private static final Pattern WORD = Pattern.compile("Digital status word #1: (0x\\w+)");
  private static final DateTimeFormatter SOC =
      DateTimeFormatter.ofPattern("MMM ppd, yyyy HH:mm:ss.SSSSSSSSS 'UTC'", Locale.ENGLISH);

  @TempDir Path folder;

  /** A data frame as tshark shows it. */
  private static final class Shown {
    private final Map<Point, Double> values = new LinkedHashMap<>();
    private double time;
    private int pmu;
    private int channels;

    void read(String line, Map<String, Integer> ids, Map<Integer, Integer> masks) {
      String value = line.substring(line.indexOf(':') + 1).strip();
      Matcher phasor = PHASOR.matcher(line);
      Matcher analog = ANALOG.matcher(line);
      Matcher word = WORD.matcher(line);
      if (line.startsWith("SOC time stamp")) {
        time = LocalDateTime.parse(value, SOC).toEpochSecond(ZoneOffset.UTC);
      } else if (line.startsWith("Fraction of second:")) {
        time += Double.parseDouble(value) / 1e3;
      } else if (line.startsWith("Station:")) {
        pmu = ids.get(value);
        channels = 0;
      } else if (phasor.matches()) {
        boolean volts = "V".equals(phasor.group(3));
        double size = Double.parseDouble(phasor.group(2));
        String name = pmu + "/#" + ++channels;
        values.put(
            new Point(name, volts ? "v" : "i", phasor.group(3)), size * Math.sqrt(volts ? 3 : 1));
        values.put(new Point(name, volts ? "va" : "ia", "deg"), Double.valueOf(phasor.group(4)));
      } else if (analog.matches()) {
        channels++;
        values.put(
            new Point(pmu + "/" + analog.group(1), "p", "MW"), Double.valueOf(analog.group(2)));
      } else if (word.matches()) {
        for (int bit = 0; bit < 15; bit++) {
          boolean valid = masks.get(pmu) == 0 || (masks.get(pmu) >> bit & 1) == 1;
          double state = valid ? Integer.decode(word.group(1)) >> bit & 1 : Double.NaN;
          values.put(new Point(pmu + "/#" + ++channels, "status", ""), state);
        }
      }
    }
  }

  private static List<Shown> dataFrames(String decoding) {
    List<Shown> frames = new ArrayList<>();
    Map<String, Integer> ids = new HashMap<>();
    Map<Integer, Integer> masks = new HashMap<>();
    String station = "";
    boolean isData = false;
    for (String line : decoding.lines().map(String::strip).toList()) {
      if (line.startsWith("IEEE C37.118")) {
        isData = line.contains("Data Frame") && frames.add(new Shown());
      } else if (isData) {
        frames.get(frames.size() - 1).read(line, ids, masks);
      } else if (line.startsWith("Station #")) {
        station = line.substring(line.indexOf('"'));
      } else if (line.contains("= Valid bits: ")) {
        masks.put(ids.get(station), Integer.decode(line.substring(line.indexOf("0x"))));
      } else if (line.startsWith("PMU/DC ID number (Data source")) {
        ids.put(station, Integer.valueOf(line.substring(line.indexOf(':') + 2)));
      }
    }
    return frames;
  }

  private void assertReadAsShown(byte[] stream, int frames, int points) throws Exception {
    Capture capture = Capture.tcp(4712, "synphasor");
    capture.fromServer(stream);
    List<Shown> shown = dataFrames(capture.decode(folder));
    assertThat(shown).hasSize(frames).allMatch(it -> it.values.size() == points);
    try (Station station = new Station("tcp", code -> code == 5 ? List.of(stream) : List.of());
        Connection connection =
            C37118SourceTest.SOURCE.connect(
                new Subscription(station.uri(""), shown.get(0).values.keySet()))) {
      for (Shown frame : shown) {
        List<Reading> readings = connection.read();
        assertThat(readings).hasSize(points);
        assertThat(readings.get(0).time().toEpochMilli() / 1e3).isCloseTo(frame.time, within(1e-3));
        readings.forEach(it -> compare(it, frame.values));
      }
    }
  }

  /** It prints three decimals, and keeps a factor as a float. */
  private static void compare(Reading reading, Map<Point, Double> shown) {
    Point point = reading.point();
    double expected = shown.get(point);
    if (Double.isNaN(expected)) {
      assertThat(reading.value()).isNaN();
    } else if (Double.isNaN(reading.value())) {
      boolean volts = "va".equals(point.type());
      assertThat(shown.get(new Point(point.name(), volts ? "v" : "i", volts ? "V" : "A"))).isZero();
    } else {
      double error = reading.value() - expected;
      double miss = "deg".equals(point.unit()) ? Math.IEEEremainder(error, 360) : error;
      assertThat(miss).as(point.name()).isCloseTo(0, within(1e-3 + 1e-7 * Math.abs(expected)));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "protocol-captures/c37118-annex-d.bin, 30, 26",
    "phasortoolbox/stream.bin, 1342, 162"
  })
  void aRecordingIsReadAsWiresharkReadsIt(String file, int frames, int points) throws Exception {
    assertReadAsShown(Files.readAllBytes(Shared.path("public/" + file)), frames, points);
  }

  @ParameterizedTest
  @CsvSource({"2", "3"})
  void everyFormatIsReadAsWiresharkReadsIt(int number) throws Exception {
    Device device = new Device(IntStream.range(0, 16).toArray());
    byte[] configuration = device.configuration(number);
    byte[] data = device.data();
    byte[] stream = Arrays.copyOf(configuration, configuration.length + data.length);
    System.arraycopy(data, 0, stream, configuration.length, data.length);

    assertReadAsShown(stream, 1, 16 * 20);
  }

  @Test
  void ourCommandsOnlyAskForFrames() throws IOException, InterruptedException {
    Device device = new Device(0);
    Capture capture = Capture.tcp(4712, "synphasor");
    for (String number : List.of("1", "2", "3")) {
      try (Station station =
              new Station(
                  "tcp", code -> List.of(code == 2 ? device.data() : device.configuration(2)));
          Tap tap = new Tap(station.uri("").getPort(), capture);
          Connection connection =
              C37118SourceTest.SOURCE.connect(
                  new Subscription(
                      URI.create("c37118://127.0.0.1:" + tap.port() + "?config=" + number),
                      List.of(new Point("7/V", "v", "kV"))))) {
        assertThat(connection.read()).hasSize(1);
      }
    }

    assertThat(capture.decode(folder).lines().filter(line -> line.contains("= Command: ")))
        .allMatch(line -> line.matches(".*(send CFG-\\d frame|data transmission on).*"))
        .anyMatch(line -> line.contains("CFG-3"));
  }
}
