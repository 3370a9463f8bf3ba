package org.truebus.acceptance.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Scan;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.ScanSource;

/** Long exports, points in exports, scans at an interval, and the end line of a stream. */
class ExportTest {
  private static final String METERS =
      """
      id,type,bus,branch,value,sigma,unit
      A,p,1,,,1,pu
      B,p,2,,,1,pu
      CB,status,,1,closed,,
      T,tap,,2,,,
      """;
  private static final String LONG = "tag,time,value,quality\n";

  private Telemetry files;

  @BeforeEach
  void readNetwork() throws IOException {
    files = new Telemetry();
  }

  private List<Scan> scans(String export) throws IOException {
    return files.history(METERS, files.input("h", export));
  }

  private List<String> briefs(String export) throws IOException {
    return scans(export).stream().map(Telemetry::brief).toList();
  }

  private List<String> streamed(String export) throws IOException {
    Input input = files.truebus().input("h", new ByteArrayInputStream(export.getBytes(UTF_8)));
    return files.history(METERS, input).stream().map(Telemetry::brief).toList();
  }

  /** A stream whose sender waits for an answer, so that reading on would never return. */
  private Input waiting(String sent) throws IOException {
    InputStream silence =
        new InputStream() {
          @Override
          public int read() {
            throw new AssertionError("the reader waits for more");
          }
        };
    return files
        .truebus()
        .input(
            "h", new SequenceInputStream(new ByteArrayInputStream(sent.getBytes(UTF_8)), silence));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        LONG + "A,0,1,Good\nB,0,2,\nA,5,3,192\nB,5,4,Bad\nCB,5,open,Good\nT,7,1\nA,9,5,Good\n",
        "Report\n\nValue;Timestamp;Tag Name\n5,0;9;A\n1;7;T\n0;5;cb\n3;5;A\n2;0;B\n1;0;A\n7 rows\n",
        "point,ts,val\nA,0,1\nA,5,3\nA,9,5\nB,0,2\nCB,5,0\nT,7,1\n",
        "time,A,B,CB,T\n0,1,2,,\n5,3,,open,\n7,,,,1\n9,5,,,\n"
      })
  void eachTimeIsAScanAndPointsHold(String export) throws IOException {
    assertThat(briefs(export))
        .containsExactly("0: 1 2 CB=1", "5: 3 - CB=0", "7: - - CB=0 T=1", "9: 5 - CB=0 T=1");
  }

  @Test
  void scansShareTheirListsWhileNothingSwitches() throws IOException {
    List<Scan> scans = scans(LONG + "A,0,1,stale\nCB,1,1,\nCB,2,0,bad\nCB,3,,\n");
    assertThat(scans.get(0).quality(0)).isEqualTo(Quality.SUSPECT);
    assertThat(scans)
        .hasSize(4)
        .allMatch(scan -> scan.indications() == scans.get(0).indications())
        .allMatch(scan -> scan.meters() == scans.get(0).meters());
  }

  @Test
  void anExactMeterNeedsNoRowAndTheMeterFilesQualityStandsInForNone() throws IOException {
    String meters = "id,type,bus,value,sigma,unit,quality\nA,p,1,,1,pu,bad\nZ,p,2,0,0,,\n";
    assertThat(files.history(meters, files.input("h", "tag,time,value\nA,1,5\n")))
        .extracting(Telemetry::brief)
        .containsExactly("1: - 0");
    assertThat(files.history(meters, files.input("h", LONG + "A,1,5,\n")))
        .extracting(Telemetry::brief)
        .containsExactly("1: 5 0");
    assertThat(files.warnings).singleElement().asString().contains("as in the meter file: A");
  }

  @Test
  void faultsAreErrorsInOneScanAndAFewWarningsInASeries() throws IOException {
    String rows = "A,%d,1,Murky\nB,%<d,2,\nT,%<d,1%<d,\nother%<d,%<d,1,\n";
    assertThatThrownBy(() -> scans(LONG + rows.formatted(0)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("h:2: meter 'A': unknown quality", "h:4: meter 'T': tap position");
    files.warnings.clear();
    assertThat(streamed(LONG + rows.formatted(0))).containsExactly("0: - 2 CB=1");
    assertThat(files.warnings).hasSize(3);
    files.warnings.clear();
    String day = IntStream.range(0, 50).mapToObj(rows::formatted).collect(Collectors.joining());
    assertThat(briefs(LONG + day)).hasSize(50).allMatch(scan -> scan.endsWith(": - 2 CB=1"));
    assertThat(files.warnings).hasSize(9);
  }

  @Test
  void aReadingInAnotherUnitIsNotUsed() throws IOException {
    assertThat(briefs("tag,time,value,unit\nA,0,1,pu\nB,0,2,MW\nA,1,1,\n"))
        .startsWith("0: 1 - CB=1");
    assertThat(files.warnings).singleElement().asString().contains("is in 'MW' here, but in pu");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        LONG + "A,1,1\nB,4,2\nA,9.5,3\nCB,12,0\nA,20,4\nA,41,5\nB,1000,6\n",
        LONG + "A,1,1\nA,9.5,3\nA,20,4\nA,41,5\nB,4,2\nB,1000,6\nCB,12,0\n",
        "time,A,B,CB\n1,1,,\n9.5,3,,\n4,,2,\n12,,,0\n20,4,,\n41,5,,\n1000,,6,\n"
      })
  void anIntervalMakesScansOfTheLatestReadingsThatStillHold(String export) throws IOException {
    files.with("interval", "10").with("max-age", "16");
    assertThat(briefs(export))
        .containsExactly(
            "10: 3 2 CB=1", "20: 4 2 CB=0", "30: 4 - CB=0", "50: 5 - CB=0", "1000: - 6 CB=0");
    assertThat(files.warnings).filteredOn(warning -> warning.contains("gap")).hasSize(2);
  }

  @Test
  void regularScansKeepTheZoneAndAReadingHoldsForThreeIntervals() throws IOException {
    files.with("interval", "0.1");
    String day = "2026-03-10T10:00:0";
    assertThat(briefs(LONG + "A," + day + "0.3+01:00,1\nB," + day + "0.65+01:00,2\n"))
        .map(brief -> brief.replace(day, "").replace(" CB=1", ""))
        .containsExactly(
            "0.3+01:00: 1 -",
            "0.4+01:00: 1 -",
            "0.5+01:00: 1 -",
            "0.6+01:00: 1 -",
            "0.7+01:00: - 2");
  }

  @Test
  void pointsWithTheirOwnTimesCallForAnInterval() throws IOException {
    scans(LONG + "A,1,1\nB,2,1\nA,3,1\nB,4,1\nA,5,1\nB,6,1\nA,7,1\n");
    assertThat(files.warnings).singleElement().asString().contains("--interval SECONDS");
  }

  @Test
  void aStragglerInAStreamCountsInTheNextScanIfNothingIsNewer() throws IOException {
    files.with("interval", "10");
    assertThat(streamed(LONG + "A,9,1\nA,11,2\nB,8,3\nA,7,9\nCB,9,0\n"))
        .containsExactly("10: 1 - CB=1", "20: 2 3 CB=0");
  }

  @Test
  void aStreamRecoversFromATimeFarAhead() throws IOException {
    String rest =
        IntStream.range(2, 6)
            .mapToObj("A,%d,1\nB,%<d,2\n"::formatted)
            .collect(Collectors.joining());
    assertThat(streamed(LONG + "A,1,1\nB,9999,2\n" + rest)).endsWith("4: 1 2 CB=1", "5: 1 2 CB=1");
  }

  @Test
  void theHourThatComesTwiceKeepsItsOrder() throws IOException {
    String rows = "A,D2:00,1\nA,D2:55,2\nA,D2:00,3\nA,D2:55,4\n".replace("D", "2026-10-25 0");
    assertThat(scans(LONG + rows)).extracting(s -> s.value(0)).containsExactly(1.0, 2.0, 3.0, 4.0);
  }

  @Test
  void anExportTooLargeToSortInMemoryIsSortedToo() throws IOException {
    int count = 110_000;
    StringBuilder export = new StringBuilder(LONG);
    IntStream.range(0, count).forEach(t -> export.append("A," + t + "," + t + ",\n"));
    IntStream.range(0, count).forEach(t -> export.append("B," + t + "," + -t + ",stale\n"));
    try (ScanSource source =
        files.truebus().openHistory(files.input("h", export.toString()), files.table(METERS))) {
      int whole = 0;
      for (int t = 0; t < count; t++) {
        Scan scan = source.next().orElseThrow();
        boolean right = scan.value(0) == t && scan.value(1) == -t;
        whole += right && scan.quality(1) == Quality.SUSPECT && scan.time().equals("" + t) ? 1 : 0;
      }
      assertThat(whole).isEqualTo(count);
      assertThat(source.next()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        LONG + "A,10,1,0\nB,10,2.500,0\nend\nA,20,3,0\nCB,20,0\nEND\r\n",
        "time,A,B,CB\n10,1,2.5,\nend\n20,3,,0\nend\n"
      })
  void theEndLineClosesAScanAtOnce(String sent) throws IOException {
    for (String interval : List.of("0", "10")) {
      files.with("interval", interval).with("max-age", "0");
      try (ScanSource source = files.truebus().openHistory(waiting(sent), files.table(METERS))) {
        assertThat(source.next().map(Telemetry::brief)).contains("10: 1 2.5 CB=1");
        assertThat(source.next().map(Telemetry::brief)).contains("20: 3 - CB=0");
      }
    }
  }

  @Test
  void theEndLineClosesAScanOfAMeterFileWithOrWithoutTimes() throws IOException {
    String sent =
        "type,bus,branch,value,sigma\np,1,,100,1\nstatus,,9,1,\nend\nend\np,1,,200,1\nend\n";
    String timed = sent.replaceAll("(?m)^(?=p|s)", "7,").replace("type", "time,type");
    for (String text : List.of(sent, timed)) {
      try (ScanSource source = files.truebus().openScans(waiting(text), files.grid)) {
        assertThat(source.next().orElseThrow().values()).containsExactly(1);
        assertThat(source.next().orElseThrow().values()).containsExactly(2);
      }
      assertThat(files.warnings).contains("h:3: unknown branch '9' (row skipped)");
    }
  }

  @Test
  void aWorkbookMayHoldALongExport() throws IOException {
    String sheet =
        Workbooks.row(1, "Tag", "Time", "Value", "Quality")
            + Workbooks.row(2, "A", 5, 1.5, 192)
            + Workbooks.row(3, "CB", 0, "Open", "")
            + Workbooks.row(4, "B", 5, 2, 0);
    assertThat(files.history(METERS, files.input("h", Workbooks.zip(Workbooks.parts(sheet)))))
        .extracting(Telemetry::brief)
        .containsExactly("0: - - CB=0", "5: 1.5 - CB=0");
  }
}
