package org.truebus.acceptance.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.cli.Cases;
import org.truebus.core.grid.Grid;
import org.truebus.engine.Plugins;
import org.truebus.engine.TrueBus;

/** Faulty registrations on a plain class path. */
class BrokenPluginTest {
  private URLClassLoader loader(Path folder) throws IOException {
    return new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader());
  }

  @Test
  void aMisspeltPointIsReportedButNotAnAbsentWorkbench(@TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("plugin.xml"),
        """
        <plugin>
          <extension point="org.truebus.engine.source"><source id="a" class="A"/></extension>
          <extension point="org.eclipse.ui.views"><view id="b" class="B"/></extension>
        </plugin>
        """);
    try (URLClassLoader loader = loader(folder)) {
      assertThat(Plugins.of(loader).problems())
          .singleElement()
          .asString()
          .contains("no extension point 'org.truebus.engine.source'", ".sources");
    }
  }

  @Test
  void anEstimateAndACheckWarnAlikeOfTheGivenPlugins(@TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("plugin.xml"),
        """
        <plugin><extension point="org.truebus.engine.diagnostics">
          <diagnostic id="ghost" class="org.example.Absent"/>
        </extension></plugin>
        """);
    List<String> warnings = new ArrayList<>();
    try (URLClassLoader loader = loader(folder)) {
      TrueBus truebus = new TrueBus().withPlugins(Plugins.of(loader)).withWarnings(warnings::add);
      Grid grid = truebus.readGrid(Cases.NETWORK);

      truebus.pipeline(grid, "wls").build();
      truebus.check(grid, truebus.readScan(Cases.METERS, grid), false);
    }

    assertThat(warnings).hasSize(2).allMatch(warning -> warning.contains("'ghost'"));
  }
}
