package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.diagram.internal.paint.SvgSurface;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.PowerFlow;
import org.truebus.model.Element;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.study.Studies;
import org.truebus.workbench.internal.command.Command;

/** What follows an estimate: the solved case and contingency analysis. */
@ExtendWith(Desktop.class)
class SecurityTest {
  @TempDir Path folder;

  @Test
  void theScanOnShowIsHandedOn() throws IOException {
    OpenNetwork sheet = OpenNetwork.example("A day of switching");
    Ui.sees("Readings come from readings.csv");
    assertFalse(Ui.get(() -> Command.EXPORT_SOLVED_CASE.action().isEnabled()));
    sheet.run("F5");
    Ui.run(() -> sheet.session().showScan(20));
    ScanResult shown = Ui.get(() -> sheet.session().outcome().orElseThrow().scans().get(20));

    for (String name : List.of("solved.truebus", "solved.raw")) {
      Path file = folder.resolve(name);
      Ui.start(Command.EXPORT_SOLVED_CASE::run);
      FileDialogs.choose(file);
      Ui.poll(name, () -> Files.exists(file));
      if (name.endsWith(".raw")) {
        assertTrue(User.answer("OK").contains("The solved case is written"));
      }
      List<BusResult> solved = PowerFlow.run(new TrueBus().readGrid(file), false).buses();
      for (int bus = 0; bus < shown.buses().size(); bus++) {
        assertEquals(shown.buses().get(bus).vm(), solved.get(bus).vm(), 1e-5, name);
      }
    }

    User.press("F8");
    Ui.choose("Census");
    Ui.choose("Series up to " + shown.scan().time());
    User.push("Run");
    Ui.sees("Counted 21");
  }

  @Test
  void aRowOfTheRankingShowsItsOutageAndViolations() {
    OpenNetwork sheet = OpenNetwork.example("58 buses");
    User.press("F8");
    Ui.choose(Studies.named("contingency").title());
    User.push("Run");
    int row = Ui.column("Outage").indexOf("branch:49 (23-22)");
    User.click(User.cell(row, "Outage"));

    assertEquals(Map.of(sheet.branch("49"), "outage"), sheet.highlights().get(0).labels());
    Map<Element, String> unsupplied = sheet.highlights().get(1).labels();
    assertEquals(Set.of(sheet.bus("21"), sheet.bus("22")), unsupplied.keySet());
    assertEquals(Set.copyOf(Ui.column("After")), Set.copyOf(unsupplied.values()));
  }

  @Test
  void aLoadFlowHasCurrentsLossesAndTotalsOrIsUnsolved() {
    OpenNetwork sheet = OpenNetwork.example("Ten buses");
    sheet.run("F7");
    Ui.sees("losses");
    User.tab("Results");
    assertEquals(Set.of("solved"), Set.copyOf(Ui.column("State")));
    User.choose("Branches");
    assertTrue(Ui.column("I from (A)").stream().allMatch(amps -> Double.parseDouble(amps) > 0));
    double losses = Ui.column("Loss (MW)").stream().mapToDouble(Double::parseDouble).sum();
    User.choose("Totals");
    assertEquals(losses, Double.parseDouble(Ui.column("Losses (MW)").get(0)), 0.01);
    User.choose("Buses"); // The view keeps its table, and other tests expect this one.

    Ui.run(
        () -> {
          var document = sheet.session().document();
          document.apply(
              document
                  .edit("Overload")
                  .set(sheet.network().getLoads().get(0), Literals.LOAD__P, 1e5));
        });
    assertFalse(Ui.get(() -> Command.EXPORT_SOLVED_CASE.action().isEnabled()), "stale");
    sheet.run("F7");
    assertFalse(Ui.get(() -> Command.EXPORT_SOLVED_CASE.action().isEnabled()), "diverged");
    assertFalse(
        Ui.get(() -> SvgSurface.render(sheet.session().diagram().picture()))
            .contains("unobservable"));
  }
}
