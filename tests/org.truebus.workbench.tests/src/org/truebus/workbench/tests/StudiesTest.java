package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.ProgressBar;
import org.eclipse.swt.widgets.Scale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.study.InstalledStudy;
import org.truebus.study.Studies;
import org.truebus.study.Study;
import org.truebus.workbench.internal.command.Command;

@ExtendWith(Desktop.class)
class StudiesTest {
  @TempDir Path folder;

  @Test
  void aSimulatedSeriesIsComparedAndGetsASliderAndPlots() {
    OpenNetwork sheet = OpenNetwork.example("four-bus");
    User.press("F8");
    User.fill("Output folder", folder.toString());
    User.fill("Scans", "12");
    run();
    Ui.choose(Studies.named("compare").title());
    run();
    assertEquals(1, Ui.get(Ui::plots).size());

    Ui.choose(Studies.named("simulate").title());
    User.push("Use This Series in the Network");
    Ui.sees("Readings come from meters.csv");
    sheet.run("F5");
    Ui.sees("Scan 1 of 12");
    double first = sheet.overlay().buses().get(sheet.bus("4")).vm();
    User.click(sheet.at(sheet.bus("4")));
    User.tab("Plots");
    assertEquals(List.of("Bus 4 over time"), Ui.get(Ui::plots));
    User.click(Ui.find(Scale.class, "the slider", any -> true));
    User.press("End");
    Ui.sees("Scan 12 of 12");
    assertNotEquals(first, sheet.overlay().buses().get(sheet.bus("4")).vm());

    // A meter has other plots over time than a bus, which moves the rest of the list.
    User.item("Voltage angles");
    Ui.run(() -> sheet.session().goTo(sheet.network().getMeters().subList(0, 1), false));
    Ui.settle();
    assertEquals(List.of("Voltage angles"), Ui.get(Ui::plots));
  }

  @Test
  void aSimulatedDayIsUsedWithItsReadings() {
    OpenNetwork sheet = OpenNetwork.example("four-bus");
    User.press("F8");
    User.fill("Output folder", folder.toString());
    User.fill("Scans", "12");
    User.fill("Outages", "0");
    User.tick("Day");
    run();
    Ui.choose(Studies.named("compare").title());
    run();
    assertEquals(1, Ui.get(Ui::plots).size());

    Ui.choose(Studies.named("simulate").title());
    User.push("Use This Series in the Network");
    Ui.sees("Readings come from readings.csv");
    sheet.run("F5");
    Ui.sees("Scan 1 of 12");
  }

  @Test
  void everyStudyOfTheNetworkAloneRunsPlotsAndReports() throws IOException {
    OpenNetwork.example("three-bus");
    User.press("F8");
    for (InstalledStudy study : Studies.all()) {
      if (!study.takesSeries() && study.files().stream().noneMatch(Study.FileOption::required)) {
        Ui.choose(study.title());
        if (study.isDistributed()) {
          User.fill("Trials", "20");
        }
        run();
        assertEquals(1, Ui.get(Ui::plots).size(), study.id());
        Path report = folder.resolve(study.id() + ".html");
        User.push("Export HTML Report…");
        FileDialogs.choose(report);
        Ui.poll("the report", () -> Files.exists(report));
        assertTrue(Files.readString(report).contains("<svg"), study.id());
      }
    }
  }

  @Test
  void theVerdictTellsOfFaultsInASeries() throws IOException {
    OpenNetwork sheet = OpenNetwork.example("three-bus");
    Path export =
        Files.writeString(
            folder.resolve("day.csv"),
            """
          time,p12,p13,p2,q12,q13,q2,V1,V2
          0,88.8,117.3,-50.1,56.8,66.3,-28.6,1.006,0.968
          10,88.8,I/O Timeout,-50.1,56.8,66.3,-28.6,1.006,0.968
          """);
    Ui.start(Command.IMPORT_HISTORY::run);
    FileDialogs.choose(export);
    Ui.sees("Readings come from day.csv");
    sheet.run("F5");
    Ui.sees("1 warning about the series");
  }

  @Test
  void aRowOfAStudyLeadsToItsElement() {
    OpenNetwork sheet = OpenNetwork.example("three-bus");
    User.press("F8");
    Ui.choose(Studies.named("sensitivity").title());
    run();
    String id = Ui.column("Branch").get(0);

    User.doubleClick(User.cell(0, "Parameter"));
    Ui.await("the diagram", sheet.canvas()::isVisible);
    assertEquals(List.of(sheet.branch(id)), sheet.selected());
  }

  @Test
  void aLongStudyCanBeStopped() {
    OpenNetwork.example("three-bus");
    User.press("F8");
    Ui.choose(Studies.named("identification").title());
    User.fill("Trials", "5000000");
    User.push("Run");
    Ui.find(ProgressBar.class, "progress", any -> true);
    User.push("Stop");
    Ui.sees("Choose a study");
    Ui.poll(
        "the job to end",
        () ->
            Stream.of(Job.getJobManager().find(null))
                .noneMatch(job -> job.getName().equals(Studies.named("identification").title())));
  }

  private static void run() {
    User.push("Run");
    Ui.find(Button.class, "the result", button -> button.getText().startsWith("Export HTML"));
  }
}
