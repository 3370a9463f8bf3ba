package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.eclipse.swt.graphics.ImageLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.engine.TrueBus;
import org.truebus.model.Network;
import org.truebus.workbench.internal.command.Command;
import org.truebus.workbench.internal.file.Example;
import org.truebus.workbench.internal.file.Opening;
import org.truebus.workbench.internal.file.Recovery;
import org.truebus.workbench.internal.page.Editors;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Views;

@ExtendWith(Desktop.class)
class FilesTest {
  @TempDir Path folder;

  @Test
  void aDamagedFileGivesAMessageAndIsLeftUntouched() throws IOException {
    String half = "<?xml version=\"1.0\"?>\n<truebus:Network xmlns:truebus=";
    Path file = Files.writeString(folder.resolve("cut.truebus"), half);
    User.press("ctrl+o");
    FileDialogs.choose(file);
    assertTrue(User.answer("OK").contains("cut.truebus"));
    assertEquals(List.of(), Ui.get(Editors::sessions));
    assertEquals(half, Files.readString(file));
  }

  @Test
  void aDistributionsOwnExamplesAreOffered() throws IOException {
    String home = System.getProperty("truebus.home");
    Path examples = Files.createDirectory(folder.resolve("examples"));
    Files.copy(Path.of(home, "examples", "three_bus.m"), examples.resolve("campus.m"));
    Files.copy(
        Path.of(home, "examples", "three_bus-meters.csv"), examples.resolve("campus-meters.csv"));
    Files.writeString(examples.resolve("README.md"), "No network");
    System.setProperty("truebus.home", folder.toString());
    try {
      List<Example> offered = Ui.get(Example::installed);
      assertEquals(List.of("campus"), offered.stream().map(Example::title).toList());
      Ui.start(() -> Opening.open(offered.get(0)));
      assertEquals(8, OpenNetwork.inFront().network().getMeters().size());
    } finally {
      System.setProperty("truebus.home", home);
    }
  }

  @Test
  void closingAsksAboutUnsavedWork() {
    OpenNetwork sheet = edited();
    User.press("ctrl+w");
    assertTrue(User.answer("Cancel").contains("three_bus"));
    User.press("ctrl+q");
    User.answer("Cancel");
    assertEquals(List.of(sheet.session()), Ui.get(Editors::sessions));
    User.press("ctrl+w");
    User.answer("Don't Save");
    assertEquals(List.of(), Ui.get(Editors::sessions));
  }

  @Test
  void unsavedWorkIsRecoveredAfterACrash() throws IOException {
    Ui.poll("earlier copies to go", () -> copies().isEmpty());
    Network lost = edited().network();
    Ui.poll("the copy", () -> !copies().isEmpty());
    // What a killed process leaves: its folder, with a lock file that no one holds.
    Path orphan = Files.createDirectory(Recovery.folder().resolve("session-killed"));
    Files.createFile(orphan.resolve("lock"));
    for (File file :
        copies().get(0).getParent().toFile().listFiles((parent, name) -> !name.equals("lock"))) {
      Files.copy(file.toPath(), orphan.resolve(file.getName()));
    }
    Ui.run(() -> Views.page().closeAllEditors(false));
    Ui.poll("the closed network's copy to go", () -> copies().size() == 1);

    Ui.start(Recovery::restore);
    assertTrue(User.answer("OK").contains("three_bus"));
    Session recovered = Ui.session();
    assertTrue(recovered.isDirty());
    assertTrue(EcoreUtil.equals(lost, recovered.network()));
    assertFalse(Files.exists(orphan));
  }

  @Test
  void exportsTheDiagramTheReportAndTheNetwork() throws IOException {
    OpenNetwork sheet = OpenNetwork.example("three-bus");
    sheet.run("F5");
    assertTrue(Files.readString(export(Command.EXPORT_SVG, "net.svg")).contains("0.9439 pu"));
    assertTrue(Files.readString(export(Command.EXPORT_REPORT, "net.html")).contains("0.9439"));
    assertTrue(
        new ImageLoader().load(export(Command.EXPORT_PNG, "net.png").toString())[0].width > 500);
    Path matpower = export(Command.EXPORT_NETWORK, "net.m");
    assertTrue(User.answer("OK").contains("meters"), "what the format cannot hold is named");
    assertEquals(3, new TrueBus().readGrid(matpower).branchCount());
  }

  private Path export(Command command, String name) {
    Path file = folder.resolve(name);
    Ui.start(command::run);
    FileDialogs.choose(file);
    Ui.poll(name, () -> Files.exists(file));
    return file;
  }

  private static OpenNetwork edited() {
    OpenNetwork sheet = OpenNetwork.example("three-bus");
    User.click(sheet.at(sheet.bus("3")));
    User.press("Delete");
    return sheet;
  }

  private static List<Path> copies() {
    return Stream.of(Recovery.folder().toFile().listFiles(File::isDirectory))
        .flatMap(session -> Stream.of(session.listFiles()))
        .map(File::toPath)
        .filter(file -> file.toString().endsWith(".truebus"))
        .toList();
  }
}
