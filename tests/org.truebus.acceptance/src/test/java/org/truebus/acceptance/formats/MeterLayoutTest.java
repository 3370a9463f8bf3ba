package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.truebus.acceptance.formats.Workbooks.row;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.engine.TrueBus;
import org.truebus.io.MeterTable;
import org.truebus.io.ScanSource;

/** Footers, rows of units and times without separators, in meter files and exports. */
class MeterLayoutTest {
  private static final String HEADER = "id,type,bus,value,sigma,unit\n";
  private static final String ROWS = "v1,v,1,1.5,0.01,\np2,p,2,-25,1,\n";
  private static final String EXPORT = "time,v1,p2\n2026-03-14 15:09,1.5,-25\n";

  @TempDir Path folder;

  private final List<String> warnings = new ArrayList<>();
  private final TrueBus truebus = new TrueBus().withWarnings(warnings::add);

  private static Grid grid() throws IOException {
    return Imported.of(Imported.sample("small.cdf")).grid();
  }

  private List<Scan> scans(Path file) throws IOException {
    try (ScanSource source = truebus.openScans(file, grid())) {
      return source.toList();
    }
  }

  private List<Scan> scans(String text) throws IOException {
    return scans(Files.writeString(folder.resolve("m"), text));
  }

  private List<Scan> history(String text) throws IOException {
    Path file = Files.writeString(folder.resolve("m"), HEADER + ROWS);
    MeterTable meters = truebus.readMeters(truebus.input(file), grid());
    try (ScanSource source =
        truebus.openHistory(truebus.input(Files.writeString(folder.resolve("h"), text)), meters)) {
      return source.toList();
    }
  }

  private void assertClean(List<Scan> scans, String... warned) {
    assertThat(scans).extracting(Scan::values).containsExactly(new double[] {1.5, -0.25});
    assertThat(warnings).hasSameSizeAs(warned);
    assertThat(String.join("\n", warnings) + "\n").containsSubsequence(warned);
    warnings.clear();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Total",
        "Total,,,-23.5,1.01,",
        ",,Sum:,-23.5",
        "Exported by J. Smith, 14 March, 2026",
        "2 rows",
        "(2 rows affected)",
        "*** End of report ***",
        "=====",
        "Operator:,jsmith",
        "Alle Angaben ohne Gewähr"
      })
  void aFooterIsSkippedAndNamedWithOrWithoutALineEnd(String footer) throws IOException {
    for (String end : List.of("", "\r\n")) {
      assertClean(scans(HEADER + ROWS + "\n" + footer + end), "m:5: footer '");
      assertClean(history(EXPORT + footer + end), "h:3: footer '");
    }
  }

  @Test
  void aFooterMayHaveSeveralRowsAndCloseEachOfJoinedFiles() throws IOException {
    String joined = HEADER + ROWS.replace("p2", "1 row\n" + HEADER + "p2") + "1 row\nACME";
    assertClean(scans(joined), "m:3: footer", "m:6: footer", "m:7: footer 'ACME' skipped");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "q2",
        "q2\n",
        "q2,q",
        "source.q",
        "North:Q,,,5,1,\n",
        "q2,,,5,1,\n",
        "North gate,,,5,1,\n",
        "Total,q,99,5,1,\n",
        "Total,x,2,5,1,\n",
        "q2 q 2 5 1\n",
        "Total Q;q;2;5;1;\n",
        "Total\nq2,q,2,5,1,\n",
        ",,,MW,MW,\n"
      })
  void aFaultyOrCutRowIsNoFooter(String last) {
    assertThatThrownBy(() -> scans(HEADER + ROWS + last)).hasMessageContaining("m:4: ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"North gate", "Total"})
  void theStumpOfAnIdThatReadsLikeANoteIsNoFooter(String id) {
    assertThatThrownBy(() -> scans(HEADER + ROWS.replace("p2", id + " P") + id))
        .hasMessageContaining("m:4: the file is truncated");
  }

  @ParameterizedTest
  @ValueSource(strings = {"2026-03-14 15", "14 Mar", "Sat Mar 14 15:", "March 14", "20"})
  void theStumpOfATimeIsNoFooter(String stump) {
    assertThatThrownBy(() -> history(EXPORT + stump))
        .hasMessageContaining("h:3: the file is truncated");
  }

  @ParameterizedTest
  @ValueSource(strings = {",,,MW/pu,MW/pu,", "-,-,-,-,-,-", "text,text,no.,[unit],[unit],text"})
  void aRowOfUnitsIsSkippedAndNamed(String units) throws IOException {
    assertClean(scans(HEADER + units + "\n" + ROWS), "m:2: row of units skipped");
  }

  @Test
  void anExportsUnitsMustBeThoseOfItsMeters() throws IOException {
    assertClean(history(EXPORT.replace("p2\n", "p2\nUTC,[p.u.],MW\n")), "h:2: row of units");
    for (String unit : List.of("kW", "W", "Mvar")) {
      assertThatThrownBy(() -> history(EXPORT.replace("p2\n", "p2\n,pu," + unit + "\n")))
          .hasMessageContaining("h:2: meter 'p2' is in '" + unit + "' here, but in MW");
    }
  }

  @Test
  void aRowOfUnitsThatWouldChangeAReadingIsAnError() {
    assertThatThrownBy(() -> scans(HEADER + ",,,kW,kW,\n" + ROWS))
        .hasMessageContaining("m:4: meter 'p2': the row of units says 'kW'");
    assertThatThrownBy(() -> scans(HEADER + ",,,MW,%,\n" + ROWS))
        .hasMessageContaining("m:2: sigma is in '%'");
  }

  @Test
  void aSeriesSortedByMeterMayHaveUnitsAndAFooter() throws IOException {
    String rows = "0,v,1,1,1\n5,v,1,3,1\n0,v,2,2,1\n5,v,2,4,1\n";
    assertThat(scans("time,type,bus,value,sigma\ns,,,pu,pu\n" + rows + "4 rows"))
        .extracting(Scan::values)
        .containsExactly(new double[] {1, 2}, new double[] {3, 4});
    assertThat(warnings).hasSize(2);
  }

  @Test
  void aWorkbookMayHaveUnitsAFooterAndCompactTimes() throws IOException {
    String time = "><v>2.02603141509E+13</v>";
    String sheet =
        row(1, "id", "type", "bus", "value", "sigma", "time")
            + row(2, "", "", "", "[pu, MW]", "[pu, MW]", "UTC")
            + row(3, "v1", "v", 1, 1.5, 0.01, time)
            + row(4, "p2", "p", 2, -25, 1, time)
            + row(6, "Total", "", "", "><f>SUM(D3:D4)</f><v>-23.5</v>");
    List<Scan> scans =
        scans(Files.write(folder.resolve("m"), Workbooks.zip(Workbooks.parts(sheet))));
    assertClean(scans, "m:2: row of units", "m:6: footer 'Total'");
    assertThat(scans.get(0).time()).isEqualTo("2026-03-14T15:09:00");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time | 20260314150900 | 2026-03-14T15:09:00 | 0",
        "time | 202603141509 | 2026-03-14T15:09:00 | 0",
        "time | 202603141509.0 | 2026-03-14T15:09:00 | 0",
        "time | 20260314150900.25 | 2026-03-14T15:09:00.25 | 0",
        "time | 20260314150900125 | 2026-03-14T15:09:00.125 | 0",
        "time | 20260314150900Z | 2026-03-14T15:09:00Z | 0",
        "time | 20260314T150900+0100 | 2026-03-14T15:09:00+01:00 | 0",
        "time | 20260314-150900 | 2026-03-14T15:09:00 | 0",
        "time | 2026-03-14 150900 | 2026-03-14T15:09:00 | 0",
        "date | 20260314 | 2026-03-14T00:00:00 | 0",
        "date,time | 20260314,150900 | 2026-03-14T15:09:00 | 0",
        "date,time | 20260314,9:05 | 2026-03-14T09:05:00 | 0",
        "date,time | 14.03.2026,0905 | 2026-03-14T09:05:00 | 0",
        "date,time | 2026-03-14,10 | 10 | 1",
        "Time (min) | 5 | 5 | 1",
        "time | 20260314 | 20260314 | 1",
        "time | 1773500940 | 1773500940 | 0",
        "time | 1773500940000 | 1773500940000 | 0"
      })
  void digitsAreADateWhereTheyPlainlyAreOne(String title, String given, String read, int warned)
      throws IOException {
    assertThat(history(title + ",v1,p2\n" + given + ",1,1\n").get(0).time()).isEqualTo(read);
    assertThat(warnings).hasSize(warned);
  }

  @ParameterizedTest
  @ValueSource(strings = {"20260231150900", "2.02603E+13"})
  void aSpoiltCompactTimeIsNotTakenForSeconds(String time) throws IOException {
    assertClean(history(EXPORT + time + ",1,1\n"), "h:3: time ");
  }

  @Test
  void secondsBesideADateStaySecondsThoughSomeLookLikeAClock() throws IOException {
    assertThat(history("date,time,v1,p2\n2026-03-14,1000,1,1\n2026-03-14,1060,1,1\n"))
        .extracting(Scan::time)
        .containsExactly("1000", "1060");
  }
}
