package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Text;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.diagram.internal.gesture.Tool;
import org.truebus.diagram.internal.paint.Highlights;
import org.truebus.diagram.internal.paint.Overlay;
import org.truebus.diagram.internal.paint.Wording;
import org.truebus.diagram.internal.scene.Figure;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.engine.Plugins;
import org.truebus.model.Branch;
import org.truebus.model.Network;
import org.truebus.workbench.internal.file.Opening;

/** A 110/20 kV system from its data sheets, from an empty sheet, by mouse and keyboard alone. */
@ExtendWith(Desktop.class)
class ModellingTest {
  private static final String VERSION_1 =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <truebus:Network xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xmlns:truebus="urn:truebus:network:1">
        <buses xmi:id="A" id="A" type="reference"><position x="100" y="0"/></buses>
        <buses xmi:id="B" id="B"><position x="120" y="200"/></buses>
        <buses xmi:id="C" id="C" starPoint="true" vertical="true"><position x="400" y="100"/></buses>
        <branches xsi:type="truebus:Line" xmi:id="AB" id="AB" from="A" to="B" x="0.1"/>
        <branches xsi:type="truebus:Transformer" id="BC" from="B" to="C" x="0.1">
          <bendPoints x="250" y="260"/>
        </branches>
        <loads id="L" bus="B"/>
        <meters id="p" type="p" bus="A" branch="AB" sigma="1"/>
      </truebus:Network>
      """;

  /** Where its figures were before the editor had breakers and right angles. */
  private static final String DRAWN =
      """
      AB 100,0 100,28 120,172 120,200
      BC 140,200 140,228 250,260 372,100 400,100
      L 100,234
      A 60,0 140,0
      B 80,200 160,200
      C 400,60 400,140
      p 100,16
      """;

  private OpenNetwork sheet;

  @Test
  void drawSolveSwitchSaveAndReopen(@TempDir Path folder) {
    User.follow("New network");
    sheet = OpenNetwork.inFront();
    draw();
    assertEquals(List.of(), Ui.get(sheet.session().document()::violations));
    assertLoadFlow(2);

    Branch second = sheet.branch("2");
    List<Figure.Breaker> breakers = ((Figure.Wire) sheet.figure(second)).breakers();
    User.click(sheet.at(breakers.get(1).station().at()));
    assertEquals(
        List.of(true, false), Ui.get(() -> List.of(second.isFromClosed(), second.isToClosed())));
    assertLoadFlow(1);
    assertComparison(second);
    Ui.choose(Plugins.installed().estimator("lav").name());
    User.fill("Threshold", "3.5");

    User.press("ctrl+s");
    FileDialogs.choose(folder.resolve("mill.truebus"));
    Ui.await("the save", () -> !sheet.session().isDirty());
    Network drawn = Ui.get(sheet.session().cases()::withSettings);
    User.press("ctrl+w");
    User.follow("mill.truebus");
    sheet = OpenNetwork.inFront();
    assertTrue(EcoreUtil.equals(drawn, sheet.network()), "the file holds the data sheets");
    assertEquals("lav", Ui.get(sheet.session().method()::estimator).id());
    Text threshold = (Text) Ui.field("Threshold");
    assertEquals("3.5", Ui.get(threshold::getText));
    assertFalse(sheet.session().isDirty());
    assertLoadFlow(1);
  }

  private void assertComparison(Branch opened) {
    User.press("F9");
    double drop = byHand(2).vm() - byHand(1).vm();
    assertEquals("Bus 3", Ui.column("Element").get(0));
    assertEquals(-drop, Double.parseDouble(Ui.column("V change (pu)").get(0)), 5e-5);
    Highlights lower = sheet.highlights().get(1);
    assertEquals("lower than in 1. Load flow", lower.meaning());
    assertEquals("−" + Wording.fixed(drop, 4) + " pu", lower.labels().get(sheet.bus("3")));
    assertTrue(sheet.pixelsNear(opened, lower.tint()) > 50, "the opened line has its band");
  }

  @Test
  void aFileOfVersionOneIsDrawnAsItWas(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("old.truebus"), VERSION_1);
    Ui.run(() -> Opening.open(file));
    sheet = OpenNetwork.inFront();
    assertEquals(
        DRAWN.lines().toList(),
        Ui.get(
            () ->
                sheet.session().diagram().scene().figures().stream()
                    .map(ModellingTest::outline)
                    .toList()));
    assertFalse(sheet.session().isDirty());
  }

  private static String outline(Figure figure) {
    List<Vec> points =
        figure instanceof Figure.Wire wire
            ? wire.route().points()
            : figure instanceof Figure.Bar bar
                ? List.of(bar.start(), bar.end())
                : List.of(figure.centre());
    return points.stream()
        .map(at -> " " + Math.round(at.x()) + "," + Math.round(at.y()))
        .reduce(figure.element().getId(), String::concat);
  }

  private void draw() {
    place(Tool.BUS, sheet.at(400, 100));
    User.fill("Base voltage", "110");
    place(Tool.BUS, sheet.at(400, 260));
    place(Tool.BUS, sheet.at(400, 420));
    User.fill("Base voltage", "20 kV");
    for (int circuit = 0; circuit < 2; circuit++) {
      connect(Tool.LINE, "1", "2");
      User.fill("Length", "30");
      User.fill("Resistance", circuit == 0 ? "0.12" : "3.6 ohm");
      User.fill("Reactance", "0.39");
    }
    assertEquals(
        2, ((Figure.Wire) sheet.figure(sheet.branch("2"))).route().points().size(), "straight");
    connect(Tool.TRANSFORMER, "2", "3");
    User.fill("Rated power", "40");
    User.fill("uk", "12");
    User.fill("Copper loss", "160");
    User.fill("Vector group", "YNd5");
    place(Tool.LOAD, sheet.at(sheet.bus("3")));
    Control power = Ui.field("P");
    assertEquals(
        0,
        Ui.get(() -> power.getParent().getLocation().y).intValue(),
        "the form is back at its top");
    User.fill("P", "20");
    User.fill("Q", "20 * 0.4");
    place(Tool.GENERATOR, sheet.at(sheet.bus("1")));
    User.fill("Setpoint", "113.3 kV");
  }

  private void place(Tool tool, org.eclipse.swt.graphics.Point at) {
    User.click(sheet.palette(tool));
    User.click(at);
  }

  private void connect(Tool tool, String from, String to) {
    User.click(sheet.palette(tool));
    User.drag(sheet.at(sheet.bus(from)), sheet.at(sheet.bus(to)));
  }

  /**
   * By hand, in ohms at 110 kV. A load S behind an impedance Z from a source E has the voltage U
   * with U⁴ + (2(PR + QX) − E²)U² + |S|²|Z|² = 0, which lags by atan((PX − QR) / (U² + PR + QX)).
   */
  private static Overlay.Voltage byHand(int lines) {
    double copper = 0.160 * 110 * 110 / (40 * 40);
    double r = 30 * 0.12 / lines + copper;
    double x = 30 * 0.39 / lines + Math.sqrt(Math.pow(0.12 * 110 * 110 / 40, 2) - copper * copper);
    double half = 113.3 * 113.3 / 2 - (20 * r + 8 * x);
    double squared = half + Math.sqrt(half * half - (20 * 20 + 8 * 8) * (r * r + x * x));
    double lag = Math.toDegrees(Math.atan2(20 * x - 8 * r, squared + 20 * r + 8 * x));

    return new Overlay.Voltage(Overlay.Sight.SEEN, Math.sqrt(squared) / 110, -150 - lag);
  }

  private void assertLoadFlow(int lines) {
    sheet.run("F7");
    Overlay.Voltage voltage = sheet.overlay().buses().get(sheet.bus("3"));
    assertEquals(byHand(lines).vm(), voltage.vm(), 1e-7);
    assertEquals(byHand(lines).va(), voltage.va(), 1e-5);
  }
}
