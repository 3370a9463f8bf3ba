package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.Pipeline;
import org.truebus.io.MeterTable;
import org.truebus.workbench.internal.service.ResultReader;

class ResultReaderTest {
  @Test
  void aDayOfSwitchingIsReadAsItWasWritten() throws IOException {
    MeterTable table = Estimates.twelveBus();
    Pipeline pipeline = Estimates.TRUEBUS.pipeline(table.grid(), "wls").zeroInjection(true).build();

    Set<String> seen = new TreeSet<>();
    int count = 0;
    for (Scan asRead : Estimates.day(table)) {
      Scan scan =
          asRead.withQualities(i -> i == 4 ? Quality.SUSPECT : i == 5 ? Quality.BAD : Quality.GOOD);
      ScanResult result =
          pipeline.estimate(++count % 8 == 0 ? scan.withValue(1, scan.value(1) + 1) : scan);
      compare(table, result);
      Map.of(
              "bad meter",
              result.badMeters(),
              "change",
              result.changes(),
              "violation",
              result.violations())
          .forEach((what, some) -> some.forEach(one -> seen.add(what)));
    }
    assertEquals(Set.of("bad meter", "change", "violation"), seen);
  }

  @Test
  void soAreFindingsPseudoMetersAndAScanWithoutAState() throws IOException {
    MeterTable table = Estimates.threeBus();
    double[] values = table.scan().values();
    Arrays.fill(values, Double.NaN);
    ScanResult blind = Estimates.of(table.grid(), table.scan().withValues(values));
    assertFalse(blind.findings().isEmpty());
    compare(table, blind);
    values[6] = 1;
    ScanResult filled =
        Estimates.TRUEBUS
            .pipeline(table.grid(), new Settings(Map.of("pseudo-meters", "true")))
            .build()
            .estimate(table.scan().withValues(values));
    assertFalse(filled.pseudoMeters().isEmpty());
    compare(table, filled);
  }

  private static void compare(MeterTable table, ScanResult written) throws IOException {
    String json = Estimates.json(written);
    ScanResult read = new ResultReader(table).read(json.getBytes(StandardCharsets.UTF_8));
    assertEquals(written.scan().meters(), read.scan().meters());
    String[] expected = json.split("[:,}]");
    String[] found = Estimates.json(read).split("[:,}]");
    assertEquals(expected.length, found.length);
    for (int k = 0; k < expected.length; k++) {
      if (!expected[k].equals(found[k])) {
        // The JSON has 15 digits, and losses are differences of such numbers.
        assertEquals(
            Double.parseDouble(expected[k]), Double.parseDouble(found[k]), 1e-11, expected[k - 1]);
      }
    }
  }

  @Test
  void whatIsNotAResultOfThisNetworkIsRefused() throws IOException {
    MeterTable table = Estimates.threeBus();
    String json = Estimates.json(Estimates.of(table.grid(), table.scan()));
    Map.of(
            "",
            "not a JSON object",
            "<html>",
            "not complete JSON",
            "[".repeat(5000),
            "not complete JSON",
            json.substring(0, json.length() / 2),
            "not complete JSON",
            json.replace("\"solved\"", "\"splendid\""),
            "'status' is 'splendid'",
            json.replace("\"id\":\"3\"", "\"id\":\"4\""),
            "its buses are not those of the served network")
        .forEach(
            (text, cause) -> {
              byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
              String said =
                  assertThrows(IOException.class, () -> new ResultReader(table).read(bytes))
                      .getMessage();
              assertTrue(said.contains(cause), said);
            });
  }
}
