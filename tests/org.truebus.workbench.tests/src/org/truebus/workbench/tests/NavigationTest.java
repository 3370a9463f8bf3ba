package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.eclipse.swt.graphics.Point;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.truebus.diagram.internal.canvas.Minimap;
import org.truebus.diagram.internal.gesture.Diagram;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.diagram.internal.scene.Viewport;
import org.truebus.diagram.internal.station.Place;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Line;

@ExtendWith(Desktop.class)
class NavigationTest {
  @Test
  void aWalkThroughStationsLeavesTheDrawingAsItWas() {
    OpenNetwork sheet = OpenNetwork.example("58 buses");
    Diagram diagram = sheet.canvas().diagram();
    sheet.run("F5");
    Viewport whole = Ui.get(sheet.canvas()::view);
    Branch line =
        sheet.network().getBranches().stream()
            .filter(Line.class::isInstance)
            .findFirst()
            .orElseThrow();
    Ui.run(() -> sheet.session().selection().set(List.of(line.getFrom()), diagram));

    User.press("F4");
    assertTrue(isAt(diagram, line.getFrom()));
    Point bar = sheet.at(line.getFrom());
    User.drag(bar, new Point(bar.x + 50, bar.y + 40));
    User.press("Right");
    User.click(sheet.at(line));
    assertEquals(List.of(line), sheet.selected());
    User.press("ctrl+e");
    assertTrue(isAt(diagram, line.getTo()));
    User.press("alt+Left");
    assertTrue(isAt(diagram, line.getFrom()));
    User.press("alt+Right");
    assertTrue(isAt(diagram, line.getTo()));
    User.doubleClick(sheet.at(line.getFrom()));
    assertTrue(isAt(diagram, line.getFrom()));

    User.press("F3");
    assertEquals(Place.Whole.OVERVIEW, Ui.get(diagram::place));
    User.doubleClick(sheet.at(Ui.get(() -> diagram.stations().of(line.getTo()).main())));
    assertTrue(isAt(diagram, line.getTo()));
    User.press("shift+F3");
    assertTrue(Ui.get(diagram::isDrawing));
    assertEquals(whole, Ui.get(sheet.canvas()::view));
    assertFalse(Ui.get(sheet.session()::isDirty));

    User.press("ctrl+1");
    Minimap minimap = Ui.find(Minimap.class, "the minimap", any -> true);
    Vec before = Ui.get(() -> sheet.canvas().visible().centre());
    User.click(Ui.get(() -> minimap.toDisplay(20, minimap.getSize().y / 2)));
    assertTrue(Ui.get(() -> sheet.canvas().visible().centre()).x() < before.x());
  }

  private static boolean isAt(Diagram diagram, Bus bus) {
    return Ui.get(() -> diagram.station().orElseThrow().buses().contains(bus));
  }
}
