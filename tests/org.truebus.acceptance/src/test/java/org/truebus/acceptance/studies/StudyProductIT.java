package org.truebus.acceptance.studies;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.truebus.acceptance.studies.Examples.TEN_BUS;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.acceptance.Product;

/** What only the built product shows of the studies. */
class StudyProductIT {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "abur-exposito,,chi-square 8.64",
    "stuart,--trials=50,0.00641 pu (bus 13)",
    "van-overbeek,,Over 180 scans",
    "porretta-dhillon,--trials=5,impedance-error",
    "zou,--trials=5,perturbation"
  })
  void exampleOfEachPaperRuns(String paper, String shorter, String expected) {
    Product shell = Product.at(Path.of("sh"), folder);
    Path script = Product.home().resolve("examples/papers/" + paper + ".sh");

    assertThat(
            shell.run(script, Objects.requireNonNullElse(shorter, "--out=tables")).exits(0).out())
        .contains(expected);
    assertThat(folder.resolve(paper + ".html")).content(UTF_8).contains("<svg");
  }

  @Test
  void interruptedSimulationLeavesTheEarlierSeries() throws Exception {
    Product truebus = Product.built(folder).with("JAVA_OPTS", "-Dtruebus.terminal=true");
    truebus.run("simulate", TEN_BUS).exits(0);
    Path meters = folder.resolve("ten_bus-series/meters.csv");
    String before = Files.readString(meters);

    Process run = truebus.command("simulate", TEN_BUS, "--scans", 1_000_000).start();
    try (InputStream err = run.getErrorStream()) {
      assertThat(new String(err.readNBytes(34), UTF_8)).as("the progress bar").startsWith("[-");
      run.toHandle().destroy();
      assertThat(new String(err.readAllBytes(), UTF_8))
          .contains("Interrupted; nothing was written.");
      assertThat(run.waitFor()).isNotZero();
    } finally {
      run.destroyForcibly();
    }
    assertThat(meters).hasContent(before);
    assertThat(meters.getParent().toFile().list()).hasSize(3);
  }

  @Test
  void distributionWithoutStudiesStillWorks() throws IOException {
    Files.writeString(folder.resolve("lean.txt"), "name = Lean\n");
    Product.built(folder).run("distribution", "lean.txt", "--out", "lean").exits(0);
    Product lean = Product.at(folder.resolve("lean/truebus"), folder);

    assertThat(lean.run("--help").exits(0).out()).contains("estimate").doesNotContain("simulate");
    assertThat(lean.run("study", "accuracy", TEN_BUS, "--trials", 5).exits(2).err())
        .contains("without the feature 'studies'");
    assertThat(lean.run("serve", TEN_BUS, "--port", 0).exits(2).err())
        .contains("without the feature 'live'");
    assertThat(folder.resolve("lean/plugins").toFile().list())
        .noneMatch(jar -> jar.contains("sqlite"));
    lean.run("estimate", Examples.IPALCO, Examples.IPALCO_METERS, "--report", "page.html").exits(0);
    assertThat(folder.resolve("page.html")).content(UTF_8).contains("Voltage profile");
  }
}
