package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.swt.widgets.Scale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.diagram.internal.paint.Overlay.Breach;
import org.truebus.model.Branch;
import org.truebus.workbench.internal.file.MeterImport;

/** The three-bus case loses line 3, which overloads line 2; then line 2, and with it bus 3. */
@ExtendWith(Desktop.class)
class SwitchingTest {
  private static final String METERS =
      """
      id,type,bus,branch,equipment,sigma
      V1,v,1,,,0.004
      V2,v,2,,,0.004
      p12,p,1,1,,0.8
      q12,q,1,1,,0.8
      p13,p,1,2,,0.8
      q13,q,1,2,,0.8
      pLoad,p,,,load:2,1
      qLoad,q,,,load:2,1
      s2,status,,2,,
      s3,status,,3,,
      """;

  /** From load flows. */
  private static final String READINGS =
      """
      time,V1,V2,p12,q12,p13,q13,pLoad,qLoad,s2,s3
      1,1,0.9744,89.17,56.44,116.19,67.61,50,30,1,1
      2,1,0.9857,50.35,31.05,156.80,97.00,50,30,1,0
      3,1,0.9857,50.35,31.05,0,0,50,30,0,0
      """;

  @TempDir Path folder;

  @Test
  void theDiagramFollowsTheStatusesAndTheNetworkStaysAsItIs() throws IOException {
    OpenNetwork sheet = day();
    Branch line = sheet.branch("3");
    sheet.run("F5");
    Ui.sees("The readings agree in 3 of 3 scans (100%).");
    assertTrue(sheet.overlay().isToClosed(line));
    assertEquals(0, sheet.pixelsNear(line, Colours.CHANGED_FILL));

    User.follow("Next switching");
    Ui.sees("Scan 2 of 3");
    assertFalse(sheet.overlay().isToClosed(line));
    assertTrue(sheet.pixelsNear(line, Colours.CHANGED_FILL) > 50, "its halo is on the screen");
    assertTrue(sheet.overlay().has(sheet.branch("2"), Breach.OVERLOAD));
    assertTrue(line.isToClosed());
    assertFalse(Ui.get(sheet.session()::isStale));

    User.click(Ui.find(Scale.class, "the slider", any -> true));
    User.press("End");
    Ui.sees("150 MW unsupplied");
    assertTrue(sheet.overlay().has(sheet.bus("3"), Breach.UNSUPPLIED));
    User.press("Home");
    Ui.sees("Scan 1 of 3");
    assertTrue(sheet.overlay().isToClosed(line));
    User.push("Play");
    Ui.sees("Scan 3 of 3");
  }

  @Test
  void pointsAreImportedListedAndUndone() throws IOException {
    OpenNetwork sheet = day();
    assertEquals("2", sheet.meter("pLoad").getEquipment().getId());
    User.tab("Points");
    assertEquals(List.of("s2", "s3"), Ui.column("Id"));
    User.click(User.cell(1, "Id"));
    User.press("Delete");
    assertEquals(List.of("s2"), Ui.column("Id"));
    User.press("ctrl+z");
    assertEquals(List.of("s2", "s3"), Ui.column("Id"));
  }

  @Test
  void theExampleComesWithItsDay() {
    OpenNetwork.example("day of switching").run("F5");
    Ui.sees("48 scans: 48 solved");
  }

  private OpenNetwork day() throws IOException {
    OpenNetwork sheet = OpenNetwork.example("three-bus");
    User.click(sheet.along(sheet.branch("2"), 0.5));
    User.fill("Rating", "150");
    Path meters = Files.writeString(folder.resolve("meters.csv"), METERS);
    Path readings = Files.writeString(folder.resolve("day.csv"), READINGS);
    Ui.start(() -> MeterImport.meters(sheet.session(), meters));
    User.answer("Replace All");
    Ui.await("the points", () -> !sheet.network().getIndications().isEmpty());
    Ui.start(() -> MeterImport.history(sheet.session(), readings));
    Ui.sees("Readings come from day.csv");
    return sheet;
  }
}
