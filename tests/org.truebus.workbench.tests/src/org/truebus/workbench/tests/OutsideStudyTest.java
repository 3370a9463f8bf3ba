package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.core.plugin.Settings;
import org.truebus.diagram.internal.canvas.DiagramCanvas;
import org.truebus.diagram.internal.paint.Highlights;
import org.truebus.engine.Plugins;
import org.truebus.model.Branch;
import org.truebus.model.Element;
import org.truebus.workbench.internal.run.Series;

/** A study that is only declared, as a page of the workbench. */
@ExtendWith(Desktop.class)
class OutsideStudyTest {
  @TempDir Path folder;

  @Test
  void itGetsTheOpenSeriesTheMethodAndItsFiles() throws IOException {
    OpenNetwork sheet = OpenNetwork.example("A day of switching");
    Ui.sees("Readings come from readings.csv");
    Path series = Ui.get(() -> sheet.session().series().orElseThrow().file());
    Path copy = Files.copy(series, folder.resolve("readings.csv"));
    Ui.run(() -> sheet.session().useSeries(Optional.of(new Series(copy, true, Settings.DEFAULTS))));
    User.press("F8");
    Ui.choose("Census");
    Ui.choose(Plugins.installed().estimator("lav").name());
    Path tally = folder.resolve("tally.txt");
    User.fill("Tally", tally.toString());
    User.push("Run");
    Ui.sees("Counted 48 by [lav] on 12 buses.");
    assertEquals("lav", Ui.get(() -> sheet.session().method().estimator().id()));

    Ui.choose("None");
    User.push("Run");
    assertTrue(User.answer("Cancel").contains("exists already"));
    assertTrue(Files.readString(tally).startsWith("Counted 48"));
    User.push("Run");
    User.answer("Replace");
    Ui.sees("Counted 0");

    User.fill("Tally", copy.toString());
    Ui.choose("Series readings.csv");
    User.push("Run");
    User.answer("Replace");
    assertTrue(User.answer("OK").contains("this is an input"));
    assertEquals(-1, Files.mismatch(series, copy));
  }

  @Test
  void aRowOfALongTableIsShownOnTheDiagram() {
    OpenNetwork sheet = OpenNetwork.example("three-bus");
    User.press("F8");
    Ui.choose("Census");
    User.fill("Bus", "1");
    User.enter("3");
    User.push("Run");
    Ui.sees("Counted 1");
    assertEquals(Census.ROWS, Ui.get(Ui.table("Row")::getItemCount));

    User.click(User.cell(0, "Row"));
    User.press("End");
    Branch out = sheet.network().getBranches().get((Census.ROWS - 1) % 3);
    List<Map<Element, String>> marks =
        List.of(
            Map.of(out, "outage"),
            Map.of(sheet.bus("1"), "row 15999", sheet.bus("3"), "row 15999"));
    OpenNetwork beside =
        new OpenNetwork(sheet.session(), Ui.find(DiagramCanvas.class, "the diagram", any -> true));
    assertEquals(List.of(out), sheet.selected());
    assertEquals(List.of("1", "3"), Ui.column("Named bus"));
    assertEquals(marks, beside.highlights().stream().map(Highlights::labels).toList());
    assertTrue(beside.pixelsNear(sheet.bus("3"), beside.highlights().get(1).tint()) > 20);

    User.press("Return");
    Ui.await("the network's own diagram", sheet.canvas()::isVisible);
    assertEquals(marks, sheet.highlights().stream().map(Highlights::labels).toList());
    sheet.run("F5");
    assertEquals(List.of(), sheet.highlights());
  }
}
