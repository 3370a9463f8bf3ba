package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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
}
