package org.truebus.acceptance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Product;
import org.truebus.acceptance.Shared;

/** The command line inside Equinox, started by its script. */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ProductIT {
  @TempDir static Path folder;

  private static Product truebus() {
    return Product.built(folder);
  }

  @Test
  void equinoxFindsTheSamePluginsAsTheClassPath() {
    Cli run = truebus().run("plugins", "--json").exits(0);

    assertThat(run.json()).isEqualTo(Cli.run("plugins", "--json").json());
    assertThat(run.err()).isEmpty();
  }

  @Test
  void simultaneousFirstStartsAllWork(@TempDir Path fresh) {
    Product product = Product.built(fresh);
    List<CompletableFuture<Cli>> runs =
        Stream.generate(
                () ->
                    CompletableFuture.supplyAsync(
                        () -> product.run("estimate", Cases.NETWORK, Cases.METERS),
                        job -> new Thread(job).start()))
            .limit(3)
            .toList();

    String expected = Cli.run("estimate", Cases.NETWORK, Cases.METERS).out();
    assertThat(runs).allSatisfy(run -> assertThat(run.join().exits(0).out()).isEqualTo(expected));
  }

  @Test
  void noArgumentIsKeptByTheLauncher() {
    assertThat(truebus().run("powerflow", Cases.NETWORK, "-clean").exits(2).err())
        .contains("-clean");
  }

  @Test
  void eachResultIsWrittenBeforeTheInputEnds() throws IOException, InterruptedException {
    Process process =
        truebus()
            .command("estimate", Cases.threeBus(folder), "-", "--json")
            .redirectError(Redirect.INHERIT)
            .start();
    try (BufferedReader out = process.inputReader()) {
      try (Writer in = process.outputWriter()) {
        in.write("time," + Cases.HEADER + "\n" + Cases.at(0, Cases.ROWS) + Cases.at(1, Cases.ROWS));
        in.flush();
        assertThat(out.readLine()).startsWith("{\"time\":\"0\"");
      }
      assertThat(out.readLine()).startsWith("{\"time\":\"1\"");
      assertThat(process.waitFor()).isZero();
    } finally {
      process.destroyForcibly();
    }
  }

  @Test
  void hundredBadMetersOfSixtyThousandAreNamedInHalfAGigabyte() throws IOException {
    Path gross = Shared.path("cases/reference/pegase9241-gross");
    JsonNode expected = new ObjectMapper().readTree(gross.resolve("expected.json").toFile());
    Path network = Shared.path("public/matpower/case9241pegase.m");

    Cli run =
        truebus()
            .with("JAVA_OPTS", "-Xmx512m")
            .run("estimate", network, gross.resolve("meters.csv"), "--json");

    assertThat(run.exits(0).json().get("badMeters"))
        .containsExactlyInAnyOrderElementsOf(expected.get("planted"));
  }

  @Test
  void tenThousandScansStreamThroughASmallHeap() throws IOException {
    List<String> lines =
        Files.readAllLines(Shared.path("cases/reference/ieee118-exact/meters.csv"));
    Path series = folder.resolve("series.csv");
    try (Writer out = Files.newBufferedWriter(series)) {
      out.write("time," + lines.get(0) + "\n");
      for (int time = 0; time < 10_000; time++) {
        out.write(Cases.at(time, lines.subList(1, lines.size())));
      }
    }
    Path network = Shared.path("public/matpower/case118.m");

    Cli run = truebus().with("JAVA_OPTS", "-Xmx128m").run("estimate", network, series);

    assertThat(run.exits(0).out()).contains("10000 scans: 10000 solved");
  }
}
