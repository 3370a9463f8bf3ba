package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.diagram.internal.gesture.Tool;
import org.truebus.model.Network;

/** Abur and Gómez Expósito's example 2.2, from an empty sheet, by mouse and keyboard alone. */
@ExtendWith(Desktop.class)
class TextbookTest {
  private static final List<String> VOLTAGES = List.of("0.9996", "0.9742", "0.9439");
  private static final List<String> ANGLES = List.of("0.000", "-1.248", "-2.746");

  private OpenNetwork sheet;

  @Test
  void drawEstimateUndoSaveAndReopen(@TempDir Path folder) {
    User.follow("New network");
    sheet = OpenNetwork.inFront();
    drawNetwork();
    placeMeters();
    assertTextbookAnswer();

    User.click(sheet.at(sheet.bus("3")));
    User.press("Delete");
    assertEquals(List.of(2, 1, 6), counts());
    Ui.sees("The results are stale");
    User.press("ctrl+z");
    assertEquals(List.of(3, 3, 8), counts());
    assertFalse(sheet.overlay().stale());
    User.press("ctrl+y");
    assertEquals(List.of(2, 1, 6), counts());
    User.press("ctrl+z");

    Path file = folder.resolve("textbook.truebus");
    User.press("ctrl+s");
    FileDialogs.choose(file);
    Ui.await("the save", () -> !sheet.session().isDirty());
    Network drawn = sheet.network();
    User.press("ctrl+w");
    User.follow("textbook.truebus");
    sheet = OpenNetwork.inFront();
    assertNotEquals(drawn, sheet.network());
    assertTrue(
        EcoreUtil.equals(drawn, sheet.network()), "the file holds all of it, positions included");
    assertTextbookAnswer();
  }

  private void drawNetwork() {
    User.click(sheet.palette(Tool.BUS));
    User.click(sheet.at(400, 80));
    User.drag(sheet.palette(Tool.BUS), sheet.at(200, 360));
    User.press("b");
    User.click(sheet.at(600, 360));
    line("1", "2", "0.01", "0.03");
    line("1", "3", "0.02", "0.05");
    line("2", "3", "0.03", "0.08");
  }

  private void line(String from, String to, String r, String x) {
    User.click(sheet.palette(Tool.LINE));
    User.drag(sheet.at(sheet.bus(from)), sheet.at(sheet.bus(to)));
    User.fill("R", r);
    User.fill("X", x);
  }

  private void placeMeters() {
    flow(Tool.WATTMETER, "1", "88.8");
    flow(Tool.WATTMETER, "2", "117.3");
    flow(Tool.VARMETER, "1", "56.8");
    flow(Tool.VARMETER, "2", "66.3");
    atBus(Tool.WATTMETER, "2", "-50.1");
    atBus(Tool.VARMETER, "2", "-28.6");
    atBus(Tool.VOLTMETER, "1", "1.006");
    atBus(Tool.VOLTMETER, "2", "0.968");
  }

  private void flow(Tool tool, String branch, String reading) {
    User.click(sheet.palette(tool));
    User.click(sheet.along(sheet.branch(branch), 0.3));
    User.enter(reading);
    User.fill("Sigma", "0.8");
  }

  /** The sigmas that new meters have are the textbook's here. */
  private void atBus(Tool tool, String bus, String reading) {
    User.drag(sheet.palette(tool), sheet.at(sheet.bus(bus)));
    User.enter(reading);
  }

  private void assertTextbookAnswer() {
    sheet.run("F5");
    Ui.sees("chi-square 8.64");
    User.tab("Results");
    assertEquals(VOLTAGES, Ui.column("V (pu)"));
    assertEquals(ANGLES, Ui.column("Angle (deg)"));
    assertEquals(0.943890, sheet.overlay().buses().get(sheet.bus("3")).vm(), 1e-6);
  }

  private List<Integer> counts() {
    Network network = sheet.network();
    return Ui.get(
        () ->
            List.of(
                network.getBuses().size(),
                network.getBranches().size(),
                network.getMeters().size()));
  }
}
