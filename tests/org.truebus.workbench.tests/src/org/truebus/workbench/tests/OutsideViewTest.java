package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.truebus.diagram.internal.paint.SvgSurface;
import org.truebus.engine.result.BranchResult;
import org.truebus.model.Branch;
import org.truebus.report.table.Numbers;
import org.truebus.workbench.internal.session.Views;

/** The workbench's API, as the example of a view uses it. */
@ExtendWith(Desktop.class)
class OutsideViewTest {
  /** Left open, the view would mark the diagrams of later tests. */
  @AfterEach
  void closeTheView() {
    Ui.run(() -> Views.page().hideView(Views.page().findView("org.example.losses")));
  }

  @Test
  void itFollowsResultsAndEditsAndMarksTheDiagram() {
    OpenNetwork sheet = OpenNetwork.example("three-bus");
    User.tab("Losses");
    sheet.run("F5");

    BranchResult worst =
        Ui.get(() -> sheet.session().outcome().orElseThrow().scans().get(0)).branches().stream()
            .max(Comparator.comparingDouble(flow -> flow.pFrom() + flow.pTo()))
            .orElseThrow();
    String loss = Numbers.fixed(worst.pFrom() + worst.pTo(), 3) + " MW";
    assertEquals(worst.id(), Ui.column("Branch").get(0));
    assertEquals(loss, Ui.column("Active loss").get(0));
    Branch branch = sheet.branch(worst.id());
    assertTrue(sheet.pixelsNear(branch, sheet.highlights().get(0).tint()) > 20);
    String drawing = Ui.get(() -> SvgSurface.render(sheet.session().diagram().picture()));
    assertTrue(drawing.contains("loses " + loss) && drawing.contains("largest losses"));

    User.click(sheet.at(sheet.bus("3")));
    User.press("Delete");
    assertEquals(List.of(), Ui.column("Active loss"));
    assertEquals(List.of(), sheet.highlights());
    User.press("ctrl+z");
    assertEquals(3, Ui.column("Active loss").size());
  }

  @Test
  void itSharesTheSelectionAndFollowsTheNetworkInFront() {
    OpenNetwork sheet = OpenNetwork.example("four-bus");
    User.tab("Losses");
    sheet.run("F7");
    List<String> ids = Ui.column("Branch");
    User.click(User.cell(1, "Active loss"));
    assertEquals(List.of(sheet.branch(ids.get(1))), sheet.selected());
    User.click(sheet.along(sheet.branch(ids.get(0)), 0.3));
    assertEquals(0, Ui.get(Ui.table("Active loss")::getSelectionIndex));

    User.press("ctrl+n");
    Ui.sees("Draw a network");
    assertEquals(List.of(), Ui.column("Active loss"));
    User.tab("four_bus");
    assertEquals(ids, Ui.column("Branch"));

    Ui.run(Ui.table("Active loss")::dispose);
    assertEquals(List.of(), sheet.highlights(), "marks go with their owner");
  }
}
