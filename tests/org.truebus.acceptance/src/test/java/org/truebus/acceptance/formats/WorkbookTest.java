package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;

/** Meter files in Excel workbooks. */
class WorkbookTest {
  @TempDir Path folder;

  private Scan scan(byte[] content, Settings options) throws IOException {
    Grid grid = Imported.of(Imported.sample("small.cdf")).grid();
    return new TrueBus()
        .withReadOptions(options)
        .readScan(Files.write(folder.resolve("book"), content), grid);
  }

  private Scan scan(String... sheets) throws IOException {
    return scan(Workbooks.zip(Workbooks.parts(sheets)), Settings.DEFAULTS);
  }

  @Test
  void readsDatesPercentagesFormulasAndTextFromTheSheetWithTheHeader() throws IOException {
    Scan scan = scan(Workbooks.row(1, "Cover"), Workbooks.meters());
    assertThat(scan.time()).isEqualTo("2026-03-14T15:09:00");
    assertThat(scan.values()).containsExactly(1.025, -0.4);
    assertThat(scan.sigmas()).containsExactly(new double[] {0.0041, 0.006}, within(1e-15));
  }

  @Test
  void readsTheDatesOfOldMacintoshWorkbooks() throws IOException {
    Map<String, String> parts = Workbooks.parts(Workbooks.meters().replace("46095", "44633"));
    parts.compute(
        "xl/workbook.xml", (name, xml) -> xml.replace("<workbookPr", "<workbookPr date1904=\"1\""));
    assertThat(scan(Workbooks.zip(parts), Settings.DEFAULTS).time())
        .isEqualTo("2026-03-14T15:09:00");
  }

  @Test
  void twoSheetsOfMetersNeedTheOption() throws IOException {
    byte[] book =
        Workbooks.zip(
            Workbooks.parts(Workbooks.meters(), Workbooks.meters().replace("-40", "-50")));
    assertThatThrownBy(() -> scan(book, Settings.DEFAULTS))
        .hasMessageEndingWith("'Sheet 1', 'Sheet 2'; say which with --sheet");
    assertThat(scan(book, Settings.of("sheet", "sheet 2")).value(1)).isEqualTo(-0.5);
    assertThatThrownBy(() -> scan(book, Settings.of("sheet", "x")))
        .hasMessageContaining("there is no sheet 'x'");
  }

  @Test
  void errorsNameTheRowOfTheSheet() {
    assertThatThrownBy(() -> scan(Workbooks.meters().replace("<v>-40</v>", "<v/>")))
        .hasMessageEndingWith("book:6: value '(formula without a saved value)' is not a number");
  }

  @Test
  void damagedAndOldWorkbooksAreRefusedWithTheCause() throws IOException {
    byte[] book = Workbooks.zip(Workbooks.parts(Workbooks.meters()));
    assertThatThrownBy(() -> scan(Arrays.copyOf(book, 300), Settings.DEFAULTS))
        .hasMessageContaining("damaged or truncated");
    byte[] old = {
      (byte) 0xD0, (byte) 0xCF, 0x11, (byte) 0xE0, (byte) 0xA1, (byte) 0xB1, 0x1A, (byte) 0xE1
    };
    assertThatThrownBy(() -> scan(old, Settings.DEFAULTS))
        .hasMessageContaining("an old .xls workbook");
  }

  private Scan scan(String sheet, Settings options, String... ranges) throws IOException {
    String merges =
        Arrays.stream(ranges)
            .map("<mergeCell ref=\"%s\"/>"::formatted)
            .collect(Collectors.joining());
    Map<String, String> parts = Workbooks.parts(sheet);
    parts.compute(
        "xl/s1.xml",
        (name, xml) ->
            xml.replace("</sheetData>", "</sheetData><mergeCells>" + merges + "</mergeCells>"));
    return scan(Workbooks.zip(parts), options);
  }

  @Test
  void mergedCellsHoldWhatTheyShow() throws IOException {
    String sheet =
        Workbooks.row(1, "Readings")
            + Workbooks.row(2, "type", "bus", "value", "sigma", "unit")
            + Workbooks.row(4, "p", 1, 2000, 50, "kW")
            + Workbooks.row(5, "", 2, -3000, "", "MW")
            + Workbooks.row(6, "q", "", 4, "", "Mvar")
            + Workbooks.row(8, "Total", "", -996);
    Scan scan =
        scan(
            sheet,
            Settings.DEFAULTS,
            "A1:E1",
            "A2:A3",
            "A4:A5",
            "D4:D5",
            "E4:E5",
            "B5:B7",
            "C6:D6",
            "A8:B8");
    assertThat(scan.values()).containsExactly(new double[] {0.02, -0.03, 0.04}, within(1e-15));
    assertThat(scan.sigmas()).containsExactly(new double[] {5e-4, 5e-4, 0.04}, within(1e-15));
    assertThatThrownBy(() -> scan(sheet, Settings.DEFAULTS, "A4:B5", "B5:B6"))
        .hasMessageContaining("merged cells overlap in row 5");
  }

  @ParameterizedTest
  @CsvSource({
    "comma, 2080, 5040",
    "auto, '2.080,5', 5040",
    "auto, 2080, 5.04",
    "point, 2080, 5.04"
  })
  void onlyTypedTextHasADecimalMarkToSettle(String mark, String other, double megawatts)
      throws IOException {
    String sheet =
        Workbooks.row(1, "type", "bus", "value", "sigma")
            + Workbooks.row(2, "v", 1, 1.025, 0.002)
            + Workbooks.row(3, "p", 1, "5.040", 1)
            + Workbooks.row(4, "q", 1, other, 1);
    assertThat(scan(sheet, Settings.of("decimal", mark)).values())
        .startsWith(new double[] {1.025, megawatts / 100}, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({
    "[h]:mm, 0.010416666666666666, 00:15:00",
    "[HH]:MM, 0.5, 12:00:00",
    "[mm], 0.010416666666666666, 00:15:00",
    "[s], 0.010416666666666666, 00:15:00",
    "[h]:mm:ss, 1.0625, 91800",
    "h:mm, 1, 86400",
    "[Magenta]0.0, 1.5, 1.5"
  })
  void elapsedTimeIsTime(String format, String stored, String time) throws IOException {
    Map<String, String> parts = Workbooks.parts(Workbooks.meters().replace("46095.63125", stored));
    parts.compute("xl/styles.xml", (name, xml) -> xml.replace("dd/mm/yyyy\\ hh:mm", format));
    assertThat(scan(Workbooks.zip(parts), Settings.DEFAULTS).time()).isEqualTo(time);
  }

  @ParameterizedTest
  @CsvSource({
    "46095.625, 46095.63, 1",
    "46095, 46095.25, 1",
    "46095, 46096, 1",
    "46095, 46155, 0",
    "0.5, 1, 0"
  })
  void aTimeThatMayBeADayNumberGivesAWarning(String first, String second, int count)
      throws IOException {
    String text =
        "time,type,bus,value,sigma\n%s,v,1,1,0.01\n%s,v,1,1,0.01\n".formatted(first, second);
    List<String> warnings = new ArrayList<>();
    Grid grid = Imported.of(Imported.sample("small.cdf")).grid();
    new TrueBus()
        .withWarnings(warnings::add)
        .readScan(Files.writeString(folder.resolve("days.csv"), text), grid);
    assertThat(warnings)
        .filteredOn(warning -> warning.contains("spreadsheet's date"))
        .hasSize(count);
  }
}
