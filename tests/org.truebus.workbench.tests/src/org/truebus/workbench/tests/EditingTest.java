package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.eclipse.swt.dnd.Clipboard;
import org.eclipse.swt.dnd.TextTransfer;
import org.eclipse.swt.dnd.Transfer;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Text;
import org.eclipse.swt.widgets.Tree;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.truebus.diagram.internal.scene.Box;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Meter;
import org.truebus.model.Network;
import org.truebus.model.edit.internal.Parts;

@ExtendWith(Desktop.class)
class EditingTest {
  private OpenNetwork sheet;

  @BeforeEach
  void open() {
    sheet = OpenNetwork.example("three-bus");
  }

  @Test
  void aClickIntoAScrolledFormLeavesTheFieldUnderTheMouse() {
    User.click(sheet.at(sheet.meter("V1")));
    User.move(Ui.middle(Ui.field("Type"))); // A list of choices passes the wheel on.
    Control field = Ui.field("Multiplier"); // Still on show at the end of the form.
    Point unscrolled = Ui.middle(field);
    User.xdotool("click", "--repeat", "30", "--delay", "10", "5");
    Point shown = Ui.middle(field);
    assertTrue(shown.y < unscrolled.y, "the form has scrolled");

    User.click(shown);
    assertEquals(shown, Ui.middle(field));
    assertTrue(Ui.get(field::isFocusControl));
  }

  @Test
  void everyGestureIsOneStepOfTheHistory() {
    Network before = Ui.get(() -> EcoreUtil.copy(sheet.network()));
    Bus bus = sheet.bus("2");
    Vec start = Vec.of(bus.getPosition());
    User.drag(sheet.at(bus), sheet.at(start.plus(Vec.RIGHT, -153)));
    assertEquals(start.plus(Vec.RIGHT, -153).x(), bus.getPosition().getX(), Vec.GRID);
    assertEquals(0, Math.abs(bus.getPosition().getX()) % Vec.GRID, "snapped");

    User.press("F2");
    User.enter("North & South");
    assertEquals("North & South", Ui.get(() -> Parts.caption(bus)));

    Branch branch = sheet.branch("2");
    int bends = branch.getBendPoints().size();
    Point grip = sheet.along(branch, 0.7);
    User.drag(grip, new Point(grip.x + 120, grip.y));
    assertEquals(bends + 1, branch.getBendPoints().size());
    User.drag(sheet.along(branch, 1), sheet.at(bus));
    assertEquals(bus, branch.getTo());

    User.press("ctrl+z", "ctrl+z", "ctrl+z", "ctrl+z");
    assertTrue(Ui.get(() -> EcoreUtil.equals(before, sheet.network())));
    assertFalse(sheet.session().isDirty());
  }

  @Test
  void aMarqueeCopiesAWholeNetwork() {
    User.press("minus");
    Box all = Ui.get(() -> sheet.session().diagram().scene().bounds()).grown(25);
    User.drag(sheet.at(all.left(), all.top()), sheet.at(all.right(), all.bottom()));
    User.press("ctrl+c", "ctrl+v");
    assertEquals(6, sheet.network().getBuses().size());
    assertEquals(16, sheet.network().getMeters().size());
    assertEquals(List.of(), Ui.get(sheet.session().document()::violations));
  }

  @Test
  void theContextMenuOpensABranch() {
    Branch branch = sheet.branch("3");
    User.move(sheet.at(branch));
    User.xdotool("click", "3");
    Ui.await("the menu", () -> sheet.canvas().getMenu().isVisible());
    User.xdotool("key", "--delay", "100", "Down", "Down", "Down", "Return");
    Ui.await("the branch to open", () -> !branch.isFromClosed() && !branch.isToClosed());
  }

  @Test
  void aProblemAppearsAndLeadsToItsElement() {
    Meter meter = sheet.meter("V2");
    User.click(sheet.at(meter));
    User.fill("Sigma", "a lot");
    Ui.sees("Sigma must be a number, not 'a lot'.");
    assertFalse(sheet.session().isDirty());
    User.fill("Sigma", "-1");
    User.click(sheet.at(sheet.bus("1")));

    User.tab("Problems (1)");
    User.click(User.cell(0, "Kind"));
    assertEquals(List.of(meter), sheet.selected());
    User.press("F5");
    assertTrue(User.answer("OK").contains("1 error"));
  }

  @Test
  void tablesEditFilterSortAndTakeASpreadsheetsCells() {
    User.tab("Meters");
    User.click(User.cell(1, "Value"));
    assertEquals(List.of(sheet.meter("p13")), sheet.selected());
    User.enter("120,5");
    assertEquals(120.5, sheet.meter("p13").getValue());

    Ui.run(
        () -> {
          Clipboard clipboard = new Clipboard(Display.getCurrent());
          clipboard.setContents(
              new Object[] {
                "id\ttype\tbus\tvalue\tsigma\r\nV1\tv\t1\t1.01\t0.004\r\nV3\tv\t3\t0.94\t0.004\r\n"
              },
              new Transfer[] {TextTransfer.getInstance()});
          clipboard.dispose();
        });
    User.press("ctrl+v");
    Ui.await("the paste", () -> sheet.network().getMeters().size() == 9);
    assertEquals(1.01, sheet.meter("V1").getValue());

    User.click(Ui.find(Text.class, "the filter", text -> text.getMessage().equals("Filter")));
    User.enter("voltage");
    Point first = User.cell(0, "Value");
    User.click(new Point(first.x, first.y - 28));
    assertEquals(
        List.of("0.94", "0.968", "1.01"),
        Ui.column("Value").stream().filter(value -> value.matches("[01]\\..*")).toList());
    assertTrue(Ui.column("Id").containsAll(List.of("V1", "V2", "V3")));
    User.click(Ui.find(Text.class, "the filter", text -> text.getMessage().equals("Filter")));
    User.enter(" 3 0.94");
    assertEquals(List.of("V3"), Ui.column("Id"));

    User.tab("Outline");
    User.click(sheet.at(sheet.bus("3")));
    Tree outline = Ui.find(Tree.class, "the outline", tree -> tree.getSelectionCount() == 1);
    assertEquals(sheet.bus("3"), Ui.get(() -> outline.getSelection()[0].getData()));
  }
}
