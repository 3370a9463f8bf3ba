package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.truebus.workbench.internal.file.MeterImport;
import org.truebus.workbench.internal.file.Opening;

/** The network as solved has one bus more than the diagram. */
@ExtendWith(Desktop.class)
class SplitBusTest {
  private static final Path FOLDER =
      Path.of(System.getProperty("truebus.home"))
          .resolve("tests/org.truebus.acceptance/src/test/resources/faults/bus-split");

  @Test
  void theResultIsDrawnOnTheRecordedBuses() {
    Ui.start(() -> Opening.open(FOLDER.resolve("grid.m")));
    OpenNetwork sheet = OpenNetwork.inFront();
    Ui.start(() -> MeterImport.meters(sheet.session(), FOLDER.resolve("meters.csv")));
    Ui.await("the meters", () -> !sheet.network().getMeters().isEmpty());
    sheet.run("F5");

    Ui.sees("Solved: 14 buses");
    Ui.sees("1 finding");
    assertEquals(14, sheet.overlay().buses().size());
    assertEquals(20, sheet.overlay().flows().size());
    User.click(sheet.at(sheet.bus("4")));
    User.tab("Plots");
  }
}
