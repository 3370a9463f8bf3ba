package org.truebus.acceptance.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.truebus.acceptance.history.PoorDay.METERS;
import static org.truebus.acceptance.history.PoorDay.NETWORK;
import static org.truebus.acceptance.history.PoorDay.READINGS;
import static org.truebus.acceptance.history.PoorDay.TRUEBUS;
import static org.truebus.acceptance.history.PoorDay.untimed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Cli;
import org.truebus.core.meter.Scan;
import org.truebus.history.Retention;
import org.truebus.io.Channel;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;
import org.truebus.io.ScanSource;

class HistoryAsReadingsTest {
  @TempDir static Path scratch;
  private static Path history;
  private static PoorDay day;
  private static List<Scan> scans;

  @BeforeAll
  static void store() throws IOException {
    history = scratch.resolve("history");
    day = new PoorDay(1, Map.of("bad-data", "none"));
    scans = read(READINGS, day.setup.meters());
    day.store(history, Retention.DEFAULT, scans);
  }

  private static List<Scan> read(Path readings, MeterTable table) throws IOException {
    try (ScanSource source = TRUEBUS.openHistory(TRUEBUS.input(readings), table)) {
      return source.toList();
    }
  }

  private static Cli estimate(Object... more) {
    List<Object> words = new ArrayList<>(List.of("estimate", NETWORK, METERS, "--json"));
    words.addAll(List.of(more));
    return Cli.run(words.toArray());
  }

  @Test
  void itGivesTheResultsOfTheExportThatItCameFrom() {
    assertThat(untimed(estimate("--readings", history).out()))
        .contains("\"quality\":\"suspect\"", "\"source\":\"telemetry\"")
        .isEqualTo(untimed(estimate("--readings", READINGS).out()));
  }

  @Test
  void aRangeAndAnIntervalChooseTheScans() {
    Object[] range = {
      "--readings",
      history,
      "--from",
      "2026-01-05T02:00Z",
      "--to",
      "2026-01-05 06:00",
      "--interval",
      7200
    };
    assertThat(estimate(range).exits(0).jsonLines())
        .extracting(line -> line.get("time").asText().substring(11, 16))
        .containsExactly("02:00", "04:00", "06:00");
    assertThat(estimate("--readings", history, "--from", "2027-01-01").exits(2).err())
        .contains("it goes from scan 1 at 2026-01-05T00:00:00Z");
    assertThat(estimate("--readings", READINGS, "--to", "2027-01-01").exits(2).err())
        .contains("--to is for a history");
    assertThat(estimate("--from", "2027-01-01").exits(2).err()).contains("--readings");
  }

  @Test
  void theAuditNeedsNothingButTheFolder() {
    Cli audit =
        Cli.run(
            "audit",
            history,
            "--readings",
            history,
            "--to",
            scans.get(12).time(),
            "--checks",
            2,
            "--json");
    assertThat(audit.exits(0).json().get("scans").asInt()).isEqualTo(13);
    assertThat(audit.json().get("meters")).hasSize(day.setup.meters().rows().size());
  }

  @Test
  void anotherMeterFileAppliesItsOwnMultipliersById() throws IOException {
    MeterTable stored = day.setup.meters();
    MeterRow first = stored.rows().get(1);
    MeterTable other =
        stored.withRows(
            List.of(
                stored.rows().get(5),
                first.withChannel(new Channel(-2, 0, "", "")),
                first.withId("new")));
    List<String> warnings = new ArrayList<>();
    var listening = TRUEBUS.withWarnings(warnings::add);
    List<Scan> again = listening.openHistory(listening.input(history), other).toList();
    assertThat(again.get(3).values())
        .containsExactly(scans.get(3).value(5), -2 * scans.get(3).value(1), Double.NaN);
    assertThat(warnings).singleElement().asString().contains("no readings of", "new");
  }

  @Test
  void aFolderInTheWrongPlaceIsExplained() throws IOException {
    assertThat(Cli.run("estimate", NETWORK, history).exits(2).err()).contains("with --readings");
    Path empty = Files.createDirectory(scratch.resolve("empty.csv"));
    assertThat(estimate("--readings", empty).exits(2).err()).contains("this is a folder");
    assertThat(Cli.run("rerun", empty).exits(2).err()).contains("there is no history here");
  }
}
