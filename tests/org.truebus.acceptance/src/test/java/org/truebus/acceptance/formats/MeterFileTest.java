package org.truebus.acceptance.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Cli;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.io.MeterTable;
import org.truebus.io.ScanSource;

/** Meter files and historians' exports, as people save them. */
class MeterFileTest {
  private static final String CLEAN =
      """
      id,type,bus,to,circuit,value,sigma,unit
      Süd,v,1,,,224.4,0.5,kV
      p12,p,1,2,2,1234.5,10,kW
      q3,q,30,,,-19.25,0.25,
      """;

  private static final String HISTORY = "time,Süd,p12,q3\n%s,224.4,1234.5,-19.25\n";

  @TempDir Path folder;

  private final List<String> warnings = new ArrayList<>();

  private TrueBus truebus(String... option) {
    Settings settings = option.length == 0 ? Settings.DEFAULTS : Settings.of(option[0], option[1]);
    return new TrueBus().withWarnings(warnings::add).withReadOptions(settings);
  }

  private static Grid grid() throws IOException {
    return Imported.of(Imported.sample("small.cdf")).grid();
  }

  private List<Scan> scans(byte[] content, String... option) throws IOException {
    try (ScanSource source =
        truebus(option).openScans(Files.write(folder.resolve("m"), content), grid())) {
      return source.toList();
    }
  }

  private Scan scan(String text, String... option) throws IOException {
    return scans(text.getBytes(UTF_8), option).get(0);
  }

  private List<Scan> history(String text, String... option) throws IOException {
    TrueBus truebus = truebus(option);
    MeterTable meters =
        truebus.readMeters(truebus.input(Files.writeString(folder.resolve("m"), CLEAN)), grid());
    try (ScanSource source =
        truebus.openHistory(truebus.input(Files.writeString(folder.resolve("h"), text)), meters)) {
      return source.toList();
    }
  }

  private void assertClean(Scan scan) throws IOException {
    Scan clean = scan(CLEAN);
    assertThat(scan.meters()).isEqualTo(clean.meters());
    assertThat(scan.values()).isEqualTo(clean.values());
    assertThat(scan.sigmas()).isEqualTo(clean.sigmas());
  }

  @ParameterizedTest
  @CsvSource({
    "v, , 1.02, 1.02",
    "v, kV, 110, 0.5",
    "v, V, 110e3, 0.5",
    "va, , 180, 3.14159265",
    "va, rad, 0.5, 0.5",
    "p, , 50, 0.5",
    "p, kW, 50e3, 0.5",
    "p, pu, 0.5, 0.5",
    "q, , 50, 0.5",
    "q, kvar, 50e3, 0.5",
    "i, , 262.431941, 1",
    "i, kA, 0.262431941, 1",
    "i, pu, 1, 1",
    "ia, deg, -90, -1.57079633"
  })
  void eachTypeAndUnitIsTurnedIntoPerUnit(String type, String unit, String value, double perUnit)
      throws IOException {
    String row =
        String.join(
            ",",
            Objects.requireNonNullElse(unit, ""),
            value,
            value.replace("-", ""),
            "1",
            type,
            "x");
    Scan scan = scan("unit,value,sigma,bus,type,remark\n" + row + "\n");
    assertThat(scan.value(0)).isCloseTo(perUnit, within(1e-8));
    assertThat(scan.sigma(0)).isCloseTo(Math.abs(perUnit), within(1e-8));
  }

  @Test
  void percentagesLimitsBiasAndLostReadings() throws IOException {
    Scan scan =
        scan(
            """
            type,bus,branch,value,percent_of_reading,percent_of_scale,full_scale,bias_sigma,min,max
            p,30,3,-5,1,0.5,200,2,-50,50
            p,2,,0,1,,,,,
            p,2,,-5,1,,,,,
            q,2,,NaN,1,,,,,
            q,1,,,1,,,,,
            """);
    assertThat(scan.sigma(0)).isCloseTo(0.0105, within(1e-15));
    assertThat(scan.meter(0))
        .extracting(m -> m.branch(), m -> m.biasSigma(), m -> m.min(), m -> m.max())
        .containsExactly(2, 0.02, -0.5, 0.5);
    assertThat(scan.sigma(1)).isPositive();
    assertThat(scan.sigma(2)).isCloseTo(5e-4, within(1e-15));
    assertThat(scan.isLost(3) && scan.isLost(4)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-16BE, false",
    "windows-1252, false"
  })
  void everyEncodingGivesTheCleanResultForMetersAndNetworks(String charset, boolean marked)
      throws IOException {
    String mark = marked ? "\uFEFF" : "";
    assertClean(scans((mark + CLEAN.replace("\n", "\r\n")).getBytes(charset)).get(0));
    for (String name :
        List.of(
            "small.cdf",
            "everything.raw",
            "version1.truebus",
            "pandapower.json",
            "power-grid-model.json")) {
      String text =
          mark + Files.readString(Imported.sample(name)).replace("\n", marked ? "\r\n" : "\r");
      Path file = Files.write(folder.resolve(name), text.getBytes(charset));
      assertThat(Imported.of(file).grid()).isEqualTo(Imported.of(Imported.sample(name)).grid());
    }
  }

  @Test
  void anotherCodePageIsAnOption() throws IOException {
    byte[] content = CLEAN.replace("Süd", "Юг").getBytes("windows-1251");
    assertThat(scans(content, "encoding", "windows-1251").get(0).meter(0).id()).isEqualTo("Юг");
    assertThat(warnings).isEmpty();
    scans(content);
    assertThat(warnings).singleElement().asString().contains(":2: not UTF-8", "--encoding");
  }

  static Stream<String> spellings() {
    return Stream.of(
        CLEAN.replace(',', ';').replace('.', ','),
        CLEAN.replace(',', '\t').replace("1234.5", "1,234.5"),
        CLEAN.replace(',', ';').replace('.', ',').replace("1234", "1.234"),
        CLEAN.replace("224.4", "\"224,4\"").replace("-19", "\u221219"),
        CLEAN.replace(",", " , ").replace("type", "TYPE").replace(" v ", " V ").replace("kV", "KV"),
        "Readings of Monday\n\n,,,\n" + CLEAN.replace("\n", "\n\n,,,,,,,\n"),
        CLEAN.replace("-19.25", "(19.25)").replace("224.4", "２２４．４").replace("kV", "ｋＶ"),
        CLEAN.replace("-19.25", "19.25-").replace("p,1,2", "p,North\u00A0Gate,Mu\u0308hle 2"),
        CLEAN.replace(",,,", ",NA,NULL,").replace("0.25,", "0.25,nan"),
        CLEAN.replace("-19", "\u201319").replace("p12,p,1", "=\"p12\",p,=\"1\""),
        CLEAN.replace("unit\n", "unit\n--,----,---\n# North, then south\n") + "# The end, at last",
        CLEAN.replace("\n", ",,\n").replace("kW,,", "kW,,checked on Monday"),
        CLEAN.replace("unit\n", "unit,\"Checked\nby\"\n"),
        CLEAN.replace("p12,p,1", "\"=\"\"p12\"\"\",p,\"=\"\"1\"\"\""),
        CLEAN.replace("unit", "Units").replace("to,circuit", "To Bus,CKT"),
        CLEAN.replace(",", " | ").replace("unit\n", "unit\n----+------+---\n:--|--:\n"),
        "sep=,\n" + CLEAN.replace("\n", ",,\n"),
        CLEAN
            .replace("v,1", "v,north  gate")
            .replace("p,1,2", "p,1.0,Mühle 2")
            .replace("q,30", "q,TOWN"));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void everySpellingGivesTheCleanResult(String text) throws IOException {
    assertClean(scan(text));
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"Eng. units, unit", "Line, branch", "FarBus, branch", "Upper limit, max"})
  void aColumnThatLooksLikeAMissingOneIsNotIgnoredSilently(String title, String meant)
      throws IOException {
    scan("type,bus,value,sigma,total," + title + "\np,1,5,1,,2\n");
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains(":1: column '" + title + "' is ignored", "name it '" + meant + "'");
  }

  @Test
  void anExportThatMayEndInsideANumberGivesAWarning() throws IOException {
    history("time,Süd,p12,q3\n0,224.4,1234.5,-1");
    assertThat(warnings).singleElement().asString().contains(":2: the last row has no line end");
  }

  @Test
  void anIdThatWasGuardedAgainstSpreadsheetsIsRestored() throws IOException {
    assertThat(scan(CLEAN.replace("p12", "'=K1+A")).meter(1).id()).isEqualTo("=K1+A");
  }

  @Test
  void anAmbiguousNumberNamesTheOptionThatSettlesIt() throws IOException {
    String text = "type\tbus\tvalue\tsigma\np\t1\t1,234\t2\n";
    assertThatThrownBy(() -> scan(text))
        .hasMessageContaining(":2: value '1,234' is ambiguous")
        .hasMessageContaining("--decimal");
    assertThat(scan(text, "decimal", "point").value(0)).isEqualTo(12.34);
    assertThat(scan(text, "decimal", "comma").value(0)).isEqualTo(0.01234);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-03-14T15:09:00",
        "2026-03-14 15:09",
        "2026/03/14 15:09:00",
        "14.03.2026 15:09",
        "14/03/2026 15:09",
        "3/14/2026 3:09 PM",
        "14-Mar-26 15:09:00",
        "\"March 14th, 2026 3:09 pm\"",
        "20260314T150900",
        "20260314 15:09",
        "14/03/2026 15.09.00",
        "14.03.2026 15.09 Uhr",
        "14/03/2026 15h09",
        "03.14.2026 15:09",
        "2026-03-14_15-09-00",
        "2026-03-14 15:09:00:000",
        "14MAR2026:15:09:00",
        "Sat Mar 14 15:09:00 2026",
        "14 March 2026 at 3:09 PM",
        "15:09 14/03/2026",
        "2026年3月14日 15:09"
      })
  void ordinaryDatesAreRead(String date) throws IOException {
    Scan scan = history(HISTORY.formatted(date)).get(0);
    assertThat(scan.time()).isEqualTo("2026-03-14T15:09:00");
    assertClean(scan);
  }

  @ParameterizedTest
  @CsvSource({
    "2026-03-14 24:00, 2026-03-15T00:00:00",
    "2026-03-14T24:00:00, 2026-03-15T00:00:00",
    "3/14/2026 3 PM, 2026-03-14T15:00:00",
    "2026-03-14 15:09 CET, 2026-03-14T15:09:00+01:00",
    "2026-03-14 15:09-05, 2026-03-14T15:09:00-05:00",
    "Sat Mar 14 15:09:00 EDT 2026, 2026-03-14T15:09:00-04:00",
    "2026-03-14T15:09:00+01:00[Europe/Paris], 2026-03-14T15:09:00+01:00",
    "03.04.2026 15:09, 2026-04-03T15:09:00"
  })
  void zonesAndTheEndOfADayAreRead(String given, String iso) throws IOException {
    assertThat(history(HISTORY.formatted(given)).get(0).time()).isEqualTo(iso);
  }

  @ParameterizedTest
  @CsvSource({"Time(UTC), 0", "Date [UTC], 0", "Zeit, 1", "'', 1"})
  void theTimeOfAnExportMayHaveAnyTitleIfItComesFirst(String title, int warned) throws IOException {
    Scan scan = history(HISTORY.formatted("2026-03-14").replace("time", title)).get(0);
    assertThat(scan.time()).isEqualTo("2026-03-14");
    assertThat(warnings).hasSize(warned);
    assertClean(scan);
  }

  @Test
  void anExportWithoutTimesIsRefused() {
    assertThatThrownBy(() -> history("Süd,p12,q3\n224.4,1234.5,-19.25\n"))
        .hasMessageContaining("found no header with a 'time' column");
  }

  @Test
  void anUntitledColumnDoesNotHideAnUnquotedDecimalComma() {
    assertThatThrownBy(() -> scan("type,bus,value,sigma,\np,1,1,5,2,\n"))
        .hasMessageContaining("quote any decimal commas");
  }

  @Test
  void aSigmaMayBeNotAvailableWherePercentagesGiveIt() throws IOException {
    Scan scan = scan("id,type,bus,value,sigma,percent_of_reading,bias_sigma\n#1,p,1,50,NA,2,NA\n");
    assertThat(scan.meter(0).id()).isEqualTo("#1");
    assertThat(scan.sigma(0)).isCloseTo(0.01, within(1e-15));
  }

  @Test
  void exportsJoinedEndToEndAreMergedButAClockSetBackIsNot() throws IOException {
    String block = "0,%1$s,1,1,1\n0,%1$s,2,1,1\n0,%1$s,30,1,1\n5,%1$s,1,1,1\n";
    String first = "time,type,bus,value,sigma\n" + block.formatted("v");
    assertThat(scans((first + block.formatted("p")).getBytes(UTF_8)))
        .extracting(scan -> scan.values().length)
        .containsExactly(6, 2);
    assertThat(warnings).isEmpty();
    assertThat(scans((first + block.formatted("v")).getBytes(UTF_8))).hasSize(4);
    assertThat(warnings).singleElement().asString().contains("time runs backwards");
  }

  @Test
  void anAmbiguousDateIsSettledByAnotherRowOrByTheOption() throws IOException {
    String text = HISTORY.formatted("03/04/2026 10:00");
    assertThatThrownBy(() -> history(text))
        .hasMessageContaining(":2: date '03/04/2026' may have the day or the month first")
        .hasMessageContaining("--date-order");
    assertThat(history(text, "date-order", "mdy").get(0).time()).startsWith("2026-03-04");
    assertThat(history(text + "13/04/2026 10:00,1,2,3\n").get(0).time()).startsWith("2026-04-03");
  }

  @Test
  void aHistoriansWordsAreLostReadingsAndAreListed() throws IOException {
    Scan scan = history("Timestamp;P12;other;q3\n0;I/O Timeout;5;-19,25\n").get(0);
    assertThat(scan.values()).containsExactly(Double.NaN, Double.NaN, -0.1925);
    assertThat(String.join("\n", warnings))
        .contains("'I/O Timeout'", "ignored: 'other'", "unused: Süd");
  }

  @Test
  void aTitleMayEndInTheUnitOfItsMeterButNoOther() throws IOException {
    Scan scan = history("time,süd (kV),p12 [MW],q3 [Mvar]\n46095.63125,220,1,1\n").get(0);
    assertThat(scan.values()).containsExactly(1, Double.NaN, 0.01);
    assertThat(String.join("\n", warnings))
        .contains("ignored: 'p12 [MW]'", "46095.63125 is taken as seconds");
  }

  @Test
  void rowsWithOneTimeAreOneScanInEitherOrder() throws IOException {
    for (String rows :
        List.of("0,v,1,1\n0,v,2,2\n5,v,1,3\n5,v,2,4\n", "0,v,1,1\n5,v,1,3\n0,v,2,2\n5,v,2,4\n")) {
      List<Scan> scans =
          scans(("time,type,bus,value,sigma\n" + rows.replace("\n", ",1\n")).getBytes(UTF_8));
      assertThat(scans)
          .extracting(Scan::values)
          .containsExactly(new double[] {1, 2}, new double[] {3, 4});
    }
  }

  @Test
  void allErrorsAreListedTogetherAndNothingIsWritten() throws IOException {
    Path meters =
        Files.writeString(
            folder.resolve("bad.csv"),
            """
            id,type,bus,branch,value,sigma,unit
            a,v,99,,1,0.01,
            b,p,30,1,1,1,
            c,p,1,,1,-1,
            d,q,1,,1,1,MW
            e,v,1,,1,NaN,
            f,v,1,,1,0,
            g,v,1,,1,1,
            g,v,2,,1,1,
            h,p,1\
            """);
    Cli run =
        Cli.run("estimate", Imported.sample("small.cdf"), meters, "--out", folder.resolve("out"))
            .exits(2);
    assertThat(run.err())
        .containsSubsequence(
            "bad.csv:2: meter 'a': unknown bus '99'",
            "bad.csv:3: meter 'b': branch 1 does not touch bus 30: it joins buses 1 and 2",
            "bad.csv:4: meter 'c': sigma -1 is negative",
            "bad.csv:5: meter 'd': unit MW does not fit type q",
            "bad.csv:6: meter 'e': sigma 'NaN' is not a number",
            "bad.csv:7: meter 'f': sigma must be positive",
            "bad.csv:9: meter 'g' is already on line 8",
            "bad.csv:10: the file is truncated");
    assertThat(run.out()).isEmpty();
    assertThat(folder.toFile().list()).containsExactly("bad.csv");
  }
}
