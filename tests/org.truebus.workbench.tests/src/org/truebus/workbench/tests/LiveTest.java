package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.core.runtime.Platform;
import org.eclipse.swt.widgets.Text;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.diagram.internal.paint.Overlay.Breach;
import org.truebus.model.Branch;
import org.truebus.workbench.internal.command.Command;
import org.truebus.workbench.internal.file.MeterImport;
import org.truebus.workbench.internal.file.Opening;
import org.truebus.workbench.internal.page.Editors;
import org.truebus.workbench.internal.run.Note.Tone;
import org.truebus.workbench.internal.session.Live;

/**
 * The workbench against the real service, which estimates the three-bus case four times a second.
 */
@ExtendWith(Desktop.class)
class LiveTest {
  private static final String TOKEN = "a-token-of-some-length-for-the-test";

  @TempDir Path folder;

  private RunningService serve() throws IOException {
    String example =
        Files.readString(Path.of(System.getProperty("truebus.home"), "examples", "three_bus.m"));
    Substation.become(Substation.State.NORMAL);
    return new RunningService(
        Files.writeString(folder.resolve("grid.m"), example.replace("0.05\t0\t0", "0.05\t0\t150")),
        Files.writeString(folder.resolve("meters.csv"), Substation.METERS),
        "--source=rtu=substation://rtu",
        "--interval=0.25",
        "--max-age=600",
        "--history=" + folder.resolve("history"),
        "--token-file=" + Files.writeString(folder.resolve("token"), TOKEN));
  }

  @Test
  void anOutageIsShownAcknowledgedAndSteppedThrough() throws IOException {
    try (RunningService service = serve()) {
      User.follow("Connect to a service");
      connect(service.address(), "wrong");
      Ui.sees("it does not accept the token");
      connect(service.address(), TOKEN);
      OpenNetwork sheet = OpenNetwork.inFront();
      Live live = Ui.get(() -> sheet.session().live().orElseThrow());
      Branch line = sheet.branch("3");
      Ui.await(
          "a green scan",
          () -> sheet.session().frame().filter(it -> it.tone() == Tone.DONE).isPresent());
      Ui.sees("Live, ");
      assertEquals(0.9744, sheet.overlay().buses().get(sheet.bus("2")).vm(), 1e-4);
      requireTokenNotSaved();

      Substation.become(Substation.State.LINE_3_OPEN);
      Ui.sees("1 overload");
      assertFalse(sheet.overlay().isToClosed(line));
      int row = Ui.column("Kind").indexOf("overload");
      assertEquals("Raised, new", Ui.column("State").get(row));
      User.click(User.cell(row, "Kind"));
      assertEquals(List.of(sheet.branch("2")), sheet.selected());
      User.push("Acknowledge");
      assertEquals("Raised", Ui.column("State").get(Ui.column("Kind").indexOf("overload")));

      User.push("Show When Raised");
      Ui.sees("Paused at ");
      assertTrue(sheet.overlay().has(sheet.branch("2"), Breach.OVERLOAD));
      long raised = onShow(live);
      User.push("Step Back");
      Ui.await("the scan before", () -> live.onShow().orElseThrow().id() == raised - 1);
      assertTrue(sheet.overlay().isToClosed(line));
      Substation.become(Substation.State.DOWN);
      Ui.sees("source rtu down");
      assertEquals(
          raised - 1, onShow(live), "alarms go on during a pause, and the diagram does not");
      assertTrue(Ui.column("Kind").contains("source"));

      Ui.run(() -> live.goTo(Instant.EPOCH));
      Ui.await("the first stored scan", () -> live.onShow().orElseThrow().id() == 1);
      User.press("ctrl+comma");
      Ui.sees("The service keeps no earlier scan.");
      User.press("ctrl+period");
      Ui.await("the second stored scan", () -> live.onShow().orElseThrow().id() == 2);
      User.press("F11");
      Ui.sees("The service is degraded");

      service.stop();
      Ui.sees("Not live. The service is lost");
      assertTrue(sheet.overlay().stale());
      assertFalse(sheet.overlay().isToClosed(line), "the last known status stays");
      assertFalse(Ui.get(sheet.session()::isDirty));
      Ui.run(Command.DISCONNECT::run);
      assertFalse(sheet.overlay().stale());
      assertEquals(1, Ui.get(() -> sheet.session().runs().all()).size());
    }
  }

  @Test
  void anOpenNetworkThatMatchesIsUsedAndAnEditIsOnlyLocal() throws IOException {
    try (RunningService service = serve()) {
      String address = service.address();
      Ui.start(() -> Opening.open(folder.resolve("grid.m")));
      OpenNetwork sheet = OpenNetwork.inFront();
      Ui.start(() -> MeterImport.meters(sheet.session(), folder.resolve("meters.csv")));
      Ui.await("the meters", () -> !sheet.network().getMeters().isEmpty());
      User.press("ctrl+k");
      connect(address, TOKEN);
      Ui.sees("Live, ");
      assertEquals(List.of(sheet.session()), Ui.get(Editors::sessions));

      sheet.select(sheet.branch("2"));
      User.fill("Rating", "100");
      Ui.sees("Nothing is sent to the service.");
      User.follow("Undo");
      Ui.sees("Live, ");

      User.press("F7");
      Ui.sees("Load flow.");
      User.push("Return to Live");
      Ui.sees("Live, ");
      Ui.start(Command.CLOSE::run);
      User.answer("Don't Save");
      Ui.poll(
          "the feed's threads to end",
          () ->
              Thread.getAllStackTraces().keySet().stream()
                  .noneMatch(it -> it.getName().startsWith("Service 127.")));
    }
  }

  private static void connect(String address, String token) {
    Text addressField = (Text) Ui.field("Address");
    Text tokenField = (Text) Ui.field("Token");
    Ui.run(
        () -> {
          addressField.setText(address);
          tokenField.setText(token);
        });
    User.push("Connect");
  }

  private static long onShow(Live live) {
    return Ui.get(() -> live.onShow().orElseThrow().id());
  }

  private static void requireTokenNotSaved() throws IOException {
    Path metadata = Platform.getLogFileLocation().toPath().getParent();
    try (Stream<Path> files = Files.walk(metadata)) {
      for (Path file :
          files.filter(it -> it.toString().matches(".*\\.(txt|log|prefs|xml)")).toList()) {
        assertFalse(
            Files.readString(file, StandardCharsets.ISO_8859_1).contains(TOKEN), file.toString());
      }
    }
  }
}
