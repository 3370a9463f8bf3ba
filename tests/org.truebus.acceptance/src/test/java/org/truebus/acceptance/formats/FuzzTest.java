package org.truebus.acceptance.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.acceptance.Shared;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.Plugins;
import org.truebus.io.GridMapping;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.MeterMapping;
import org.truebus.io.MeterReader;
import org.truebus.io.MeterTable;
import org.truebus.io.NetworkReader;
import org.truebus.io.NetworkWriter;
import org.truebus.io.ScanSource;
import org.truebus.model.Network;

/** Seeded mutations of each kind of file give a result or a located error, and nothing else. */
class FuzzTest {
  /** A longer campaign is {@code -Dtruebus.mutations=100000}. */
  private static final int MUTATIONS = Integer.getInteger("truebus.mutations", 1500);

  private static final List<String> WORDS =
      List.of(
          "",
          "0",
          "-1",
          "1",
          "2",
          "3",
          "1e308",
          "-1e999",
          "1e-320",
          "NaN",
          "inf",
          "Inf",
          "null",
          "true",
          "2147483648",
          "-2147483648",
          "999999999",
          "0.5",
          "x",
          "'",
          "\"",
          "\\\"",
          "[",
          "]",
          "[]",
          "{",
          "}",
          "{}",
          "(",
          ")",
          ",",
          ";",
          ":",
          "\n",
          "\t",
          "/",
          "%",
          "<",
          ">",
          "&",
          "=",
          "end",
          "Q",
          "\0",
          "\uFFFF",
          "é",
          "\\\"a\\\"",
          "\"a\"");
  private static final Pattern TOKEN = Pattern.compile("[\\w.+-]+");
  private static final Plugins PLUGINS = Plugins.installed();

  private static final String METERS =
      """
      time,id,type,bus,branch,to,circuit,value,sigma,percent_of_reading,min,max,unit
      2026-03-14 15:09,a,v,North Gate,,,,224.4,0.5,,0,300,kV
      2026-03-14 15:09,b,p,1,,2,2,"1,234.5",,1,,,kW
      14/03/2026 3:10 PM,a,i,30,3,,,12,1,,,,
      14/03/2026 3:10 PM,"b",q,30,,,,0,0,,,,
      """;

  @FunctionalInterface
  private interface Reading {
    void read(Input input) throws IOException;
  }

  @FunctionalInterface
  private interface Mutator {
    byte[] next(Random random) throws IOException;
  }

  private static String mutate(String original, Random random) {
    String text = original;
    for (int count = 1 + random.nextInt(3); count > 0 && !text.isEmpty(); count--) {
      int at = random.nextInt(text.length());
      int end = Math.min(text.length(), at + random.nextInt(40));
      String word = WORDS.get(random.nextInt(WORDS.size()));
      Matcher token = TOKEN.matcher(text);
      text =
          switch (random.nextInt(12)) {
            case 0 -> text.substring(0, at);
            case 1 -> text.substring(0, at) + text.substring(end);
            case 2 -> text.substring(0, end) + text.substring(at);
            case 3 -> text.substring(0, at) + word + text.substring(at);
            case 4 -> moveLine(text, random);
            default ->
                token.find(at)
                    ? text.substring(0, token.start()) + word + text.substring(token.end())
                    : text;
          };
    }
    return text;
  }

  private static String moveLine(String text, Random random) {
    List<String> lines = new ArrayList<>(List.of(text.split("\n", -1)));
    int from = random.nextInt(lines.size());
    String line = random.nextBoolean() ? lines.remove(from) : lines.get(from);
    lines.add(random.nextInt(lines.size() + 1), line);
    return String.join("\n", lines);
  }

  private static Mutator of(String text) {
    return random -> mutate(text, random).getBytes(UTF_8);
  }

  private static void fuzz(Mutator mutator, Reading reading) {
    assertTimeoutPreemptively(
        Duration.ofSeconds(60 + MUTATIONS / 50),
        () -> {
          int refused = 0;
          for (int seed = 0; seed < MUTATIONS; seed++) {
            byte[] content = mutator.next(new Random(seed * 0x9E3779B97F4A7C15L));
            try {
              reading.read(Input.of("mutant", content, Settings.DEFAULTS, warning -> {}));
            } catch (InputException e) {
              refused++;
              assertThat(e.problems())
                  .isNotEmpty()
                  .allMatch(problem -> problem.file().equals("mutant"));
              assertThat(e.getMessage())
                  .as("seed " + seed)
                  .doesNotContain("Exception", "java.", "Source: ");
            } catch (IOException | RuntimeException | StackOverflowError e) {
              fail("seed " + seed, e);
            }
          }
          assertThat(refused).as("refused mutants").isBetween(1, MUTATIONS - 1);
        });
  }

  /** What is read must also be fit to compute with, and to write in every format. */
  private static void fuzzNetwork(String format, String text) {
    fuzzNetwork(format, of(text));
  }

  private static void fuzzNetwork(String format, Mutator mutator) {
    NetworkReader reader = (NetworkReader) PLUGINS.format(format).create();
    fuzz(
        mutator,
        input -> {
          reader.recognizes(input);
          Network network = reader.read(input);
          MeterMapping.toTable(network, GridMapping.toGrid(network)).scan();
          for (String id : List.of("truebus", "matpower", "power-grid-model", "psse", "psse35")) {
            ((NetworkWriter) PLUGINS.format(id).create())
                .write(network, OutputStream.nullOutputStream(), loss -> {});
          }
        });
  }

  @ParameterizedTest
  @CsvSource({
    "cdf, small.cdf",
    "cgmes, cgmes.xml",
    "psse, everything.raw",
    "psse, version29.raw",
    "psse, version36.raw",
    "pandapower, pandapower.json",
    "pandapower, pandapower-tables.json",
    "pandapower, pandapower-curves.json",
    "power-grid-model, power-grid-model.json",
    "truebus, version1.truebus",
    "truebus, version2.truebus"
  })
  void ourSamples(String format, String name) throws IOException {
    fuzzNetwork(format, Files.readString(Imported.sample(name)));
  }

  @ParameterizedTest
  @CsvSource({
    "matpower, matpower/case15da.m",
    "psse, powsybl-core/psse/IEEE_14_bus_completed.raw",
    "psse, powsybl-core/psse/IEEE_14_bus_rev35.rawx",
    "psse, powsybl-core/psse/IEEE_14_bus_nodeBreaker_rev35.raw",
    "power-grid-model, power-grid-model/state_estimation/three_winding_transformer/input.json",
    "power-grid-model, power-grid-model/state_estimation/current-sensor/local-current-sensor/input.json"
  })
  void publicFiles(String format, String name) throws IOException {
    fuzzNetwork(format, Files.readString(Shared.path("public/" + name)));
  }

  @ParameterizedTest
  @CsvSource({"struct.mat", "compressed.mat"})
  void matFiles(String name) throws IOException {
    byte[] original = Files.readAllBytes(Imported.sample(name));
    fuzzNetwork(
        "matpower",
        random -> {
          byte[] bytes = original.clone();
          for (int count = 1 + random.nextInt(3); count > 0; count--) {
            int value = random.nextBoolean() ? random.nextInt(20) : random.nextInt();
            bytes[random.nextInt(bytes.length)] = (byte) value;
          }
          return random.nextInt(10) > 0
              ? bytes
              : Arrays.copyOf(bytes, random.nextInt(bytes.length));
        });
  }

  @Test
  void matpowerStatements() throws IOException {
    String statements =
        "define_constants;\nif 1\n mpc.bus(1:end, [PD QD]) = mpc.bus(:, [PD, QD]) / sqrt(3)^2;\nend\nmpc.bus_name = {'a'; 'b'; 'c'};\n";
    fuzzNetwork("matpower", Files.readString(Shared.project("examples/three_bus.m")) + statements);
  }

  private static Grid grid() throws IOException {
    return Imported.of(Imported.sample("small.cdf")).grid();
  }

  private static void fuzzMeters(String format, Mutator mutator) throws IOException {
    MeterReader reader = (MeterReader) PLUGINS.format(format).create();
    Grid grid = grid();
    fuzz(
        mutator,
        input -> {
          reader.recognizes(input);
          try (ScanSource scans = reader.readScans(input, grid)) {
            scans.toList();
          }
        });
  }

  @Test
  void meterFiles() throws IOException {
    fuzzMeters("csv", of(METERS));
  }

  @Test
  void historiansExports() throws IOException {
    MeterReader reader = (MeterReader) PLUGINS.format("csv").create();
    MeterTable meters =
        reader.readMeters(
            Input.of("meters", METERS.getBytes(UTF_8), Settings.DEFAULTS, warning -> {}), grid());
    fuzz(
        of(
            "Export\nDate;Time;a;b\n03/04/2026;10:00:01,5;224,4;1.234,5\n13-Apr-26;9:00 PM +01:00;Bad;\n"),
        input -> {
          try (ScanSource scans = reader.readHistory(input, meters)) {
            scans.toList();
          }
        });
  }

  @Test
  void pointsAndLongExports() throws IOException {
    MeterReader reader = (MeterReader) PLUGINS.format("csv").create();
    Telemetry files = new Telemetry();
    String meters =
        """
        id,type,bus,branch,equipment,value,sigma,unit,quality,multiplier,correction
        a,p,,,load:2,50,1,,192,-1,0.5
        b,status,2,1,,open,,,Good,,
        c,tap,,2,,1,,,NT,,-1
        d,sections,,,shunt:3,2,,,0,,
        """;
    fuzz(of(meters), input -> reader.readMeters(input, files.grid).scan());
    MeterTable table = files.table(meters);
    fuzz(
        of("tag,time,value,quality\na,2026-03-10 10:00,5,0xC0\nb,2026-03-10 9:59,1,\nd,17,3,Bad\n"),
        input -> {
          try (ScanSource scans = reader.readHistory(input, table)) {
            scans.toList();
          }
        });
  }

  @Test
  void workbooks() throws IOException {
    fuzzMeters(
        "excel",
        random -> {
          Map<String, String> parts =
              Workbooks.parts(
                  Workbooks.meters() + "<mergeCell ref=\"A4:A6\"/><mergeCell ref=\"A1:F1\"/>");
          String part = List.copyOf(parts.keySet()).get(random.nextInt(parts.size()));
          if (random.nextInt(4) > 0) {
            parts.put(part, mutate(parts.get(part), random));
            return Workbooks.zip(parts);
          }
          byte[] bytes = Workbooks.zip(parts);
          bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
          return bytes;
        });
  }
}
