package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.model.Meter;
import org.truebus.study.Studies;
import org.truebus.workbench.internal.file.MeterImport;

@ExtendWith(Desktop.class)
class AuditTest {
  @TempDir Path folder;

  @Test
  void anAuditOfTheOpenDayTunesItsMeterFileAndShowsASuspect() throws IOException {
    Path day = Path.of(System.getProperty("truebus.home"), "examples", "twelve_bus-day");
    OpenNetwork sheet = OpenNetwork.example("A day of switching");
    Ui.sees("Readings come from readings.csv");
    Meter meter = sheet.meter("p@1/1");
    Path spoilt =
        Files.write(
            folder.resolve("spoilt.csv"),
            Files.readAllLines(day.resolve("readings.csv")).stream()
                .map(line -> line.replaceFirst("^(p@1/1,[^,]*,)", "$1-"))
                .toList());
    Ui.run(() -> MeterImport.history(sheet.session(), spoilt));
    User.press("F8");
    Ui.choose(Studies.named("audit").title());
    Path tuned = folder.resolve("tuned.csv");
    User.fill("Tuned meters", tuned.toString());
    User.push("Run");

    int row = Ui.column("Id").indexOf(meter.getId());
    assertEquals("reversed", Ui.column("Diagnosis").get(row));
    User.click(User.cell(row, "Id"));
    assertEquals(List.of(meter), sheet.selected());
    assertTrue(Ui.get(Ui::plots).get(0).startsWith(meter.getId() + " is reversed"));
    assertTrue(Files.readString(tuned).contains("multiplier"));
  }
}
