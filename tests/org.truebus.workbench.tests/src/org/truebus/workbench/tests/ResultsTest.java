package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Set;
import org.eclipse.swt.widgets.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Option;
import org.truebus.diagram.internal.paint.Badges;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.diagram.internal.paint.Legend;
import org.truebus.diagram.internal.paint.Overlay;
import org.truebus.diagram.internal.paint.Overlay.Mark;
import org.truebus.diagram.internal.paint.Overlay.Sight;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;
import org.truebus.model.Branch;
import org.truebus.model.Meter;
import org.truebus.model.Transformer;
import org.truebus.workbench.internal.run.Note;
import org.truebus.workbench.internal.widget.OptionFields;

@ExtendWith(Desktop.class)
class ResultsTest {
  @Test
  void aSpoiledReadingIsMarkedOnThe58Buses() {
    OpenNetwork sheet = OpenNetwork.example("58 buses");
    sheet.run("F5");
    assertEquals(List.of(), marked(sheet, Mark.BAD));
    assertEquals("Ashawa, 161", Ui.column("Name").get(Ui.column("Bus").indexOf("36")));
    Meter meter = sheet.meter("V36");

    User.press("ctrl+f");
    Ui.await("the dialog", () -> Ui.dialogs().findAny().isPresent());
    User.enter(meter.getId());
    Ui.await("the dialog to close", () -> Ui.dialogs().findAny().isEmpty());
    assertEquals(List.of(meter), sheet.selected());
    assertEquals(0, sheet.pixelsNear(meter, Colours.BAD));
    User.doubleClick(sheet.at(meter));
    User.enter("1.08");
    assertTrue(sheet.overlay().stale());

    sheet.run("F5");
    User.press("Escape");
    assertEquals(List.of(meter), marked(sheet, Mark.BAD));
    assertTrue(sheet.pixelsNear(meter, Colours.BAD) > 50, "a red diamond is on the screen");
    assertTrue(
        Ui.get(() -> new Legend(sheet.session().diagram().picture()).texts())
            .contains("bad meter"));
    User.tab("Findings");
    assertTrue(Ui.column("Description").get(0).startsWith("V36 (v at bus 36 (Ashawa, 161))"));
    User.click(User.cell(0, "Kind"));
    assertEquals(List.of(meter), sheet.selected());
    User.follow("Apply the correction");
    assertFalse(meter.isEnabled());
    User.tab("Plots");
    assertEquals(List.of("Voltage profile"), Ui.get(Ui::plots));
  }

  @Test
  void suggestedMetersMakeANetworkObservable() {
    OpenNetwork sheet = OpenNetwork.example("four-bus");
    sheet.run("F6");
    assertEquals(Sight.UNOBSERVABLE, sheet.overlay().sight(sheet.bus("4")));
    List<Meter> suggested = sheet.overlay().suggested();

    User.click(sheet.at(suggested.get(0)));
    assertEquals(1, sheet.network().getMeters().size());
    User.follow("suggested meter");
    assertEquals(suggested.size(), sheet.network().getMeters().size());
    sheet.run("F6");
    Ui.sees("Observable: ");
  }

  @Test
  void theLoadFlowIsTheTextbooks() {
    OpenNetwork.example("four-bus").run("F7");
    assertEquals(List.of("1.0000", "0.9629", "0.9597", "0.9742"), Ui.column("V (pu)"));
  }

  @Test
  void overloadsAndVoltagesBeyondLimitsAreListed() {
    OpenNetwork sheet = OpenNetwork.example("four-bus");
    User.click(sheet.at(sheet.branch("4")));
    User.fill("Rating", "20");
    User.click(sheet.at(sheet.bus("3")));
    User.fill("Min voltage", "0.97");
    User.click(sheet.at(sheet.bus("1")));
    User.fill("Max voltage", "0.999999"); // At its limit, to the digits on show.
    sheet.run("F7");

    Ui.sees("1 overload, 1 voltage beyond limits.");
    assertEquals(List.of("overload", "voltage"), Ui.column("Kind"));
    assertEquals(
        "Bus 3 is at 0.9597 pu, below its limit of 0.97.", Ui.column("Description").get(1));
    User.click(User.cell(0, "Kind"));
    assertEquals(List.of(sheet.branch("4")), sheet.selected());
    assertTrue(
        Ui.get(() -> new Legend(sheet.session().diagram().picture()).texts()).contains("overload"));
  }

  @Test
  void readingsThatAgreeOnlyWithACorrectedModelAreNotPassedAsClean() {
    OpenNetwork sheet = OpenNetwork.example("three-bus");
    User.click(sheet.along(sheet.branch("3"), 0.5));
    User.toggle("To closed");
    User.tab("Plots");
    sheet.run("F5");

    Ui.sees("The readings agree. 1 finding.");
    assertEquals(Note.Tone.WARNING, Ui.get(() -> sheet.session().frame().orElseThrow().tone()));
    User.follow("Show findings");
    assertEquals("topology", Ui.column("Kind").get(0));

    Branch line = sheet.branch("3");
    assertTrue(sheet.overlay().isToClosed(line), "it is drawn as it was found");
    Badges badges =
        Ui.get(() -> new Badges(sheet.session().diagram().picture(), sheet.canvas().view().zoom()));
    User.click(sheet.at(badges.flagOf(sheet.figure(line)).orElseThrow()));
    assertTrue(User.answer("Apply Correction").contains("line 3 closed"));
    assertTrue(line.isToClosed());
    sheet.run("F5");
    assertEquals(Set.of(), sheet.overlay().flagged());
    User.press("ctrl+z");
    assertFalse(line.isToClosed());
  }

  @Test
  void anOpenedBranchLeavesItsBusDead() {
    OpenNetwork sheet = OpenNetwork.example("four-bus");
    Branch transformer =
        sheet.network().getBranches().stream()
            .filter(Transformer.class::isInstance)
            .findFirst()
            .orElseThrow();
    User.click(sheet.at(transformer));
    User.toggle("To closed");
    sheet.run("F7");
    assertEquals(Sight.DEAD, sheet.overlay().sight(sheet.bus("4")));
    Ui.sees("25 MW unsupplied");
    User.tab("Results");
    assertEquals("dead", Ui.column("State").get(3));
  }

  @Test
  void theFormsChooseTheMethodAndItsOptions() {
    OpenNetwork sheet = OpenNetwork.example("three-bus");
    User.fill("Tolerance", "many");
    Ui.sees("Must be a number");
    User.press("F5");
    assertTrue(User.answer("OK").contains("tolerance"));
    User.fill("Tolerance", "1e-6");

    for (Plugin<Estimator> estimator : Plugins.installed().estimators()) {
      Ui.choose(estimator.name());
      assertEquals(estimator, Ui.get(sheet.session().method()::estimator));
      estimator.create().options().stream()
          .filter(option -> option.kind() != Option.Kind.FLAG)
          .forEach(option -> Ui.field(OptionFields.title(option.key())));
    }
    Ui.choose(Plugins.installed().estimator("lav").name());
    sheet.run("F5");
    Ui.sees(Plugins.installed().estimator("lav").name() + ". Solved: 3 buses estimated in ");
    User.tab("Results");
    User.choose("Meters");
    Ui.table("Normalized, of the least-squares fit");
    User.choose("Buses");
  }

  @Test
  void aStudyCaseIsAddedAndARunRenamed() {
    OpenNetwork sheet = OpenNetwork.example("three-bus");
    sheet.run("F7");
    User.follow("<a>Add</a>");
    name("Winter");
    sheet.run("F5");
    User.tab("Runs");
    User.item("1. Load flow");
    assertTrue(Ui.get(sheet.session()::outcome).orElseThrow().loadFlow().isPresent());
    Ui.choose("2. Weighted least squares, Winter");
    assertEquals(3, Ui.column("V change (pu)").size());
    Table runs = Ui.find(Table.class, "the runs", table -> table.getColumnCount() == 0);
    User.doubleClick(Ui.get(() -> runs.toDisplay(30, runs.getItemHeight() / 2)));
    name("Planned");
    assertEquals("Planned", Ui.get(() -> runs.getItem(0).getText()));
  }

  private static void name(String name) {
    Ui.await("the dialog", () -> Ui.dialogs().findAny().isPresent());
    User.enter(name);
    Ui.await("the dialog to close", () -> Ui.dialogs().findAny().isEmpty());
  }

  @Test
  void theDefaultsOfADistributionHold() {
    System.setProperty("truebus.default.threshold", "2");
    try {
      OpenNetwork sheet = OpenNetwork.example("three-bus");
      sheet.run("F5");
      assertEquals(2, Ui.get(sheet.session()::outcome).orElseThrow().scans().get(0).threshold());
    } finally {
      System.clearProperty("truebus.default.threshold");
    }
  }

  private static List<Meter> marked(OpenNetwork sheet, Mark mark) {
    Overlay overlay = sheet.overlay();
    return sheet.network().getMeters().stream()
        .filter(meter -> overlay.mark(meter) == mark)
        .toList();
  }
}
