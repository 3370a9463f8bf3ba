package org.truebus.acceptance.packaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Cli;

/** A newcomer's way from an unpacked archive to a plug-in in use. */
class NewPluginIT {
  private static Unpacked truebus;

  @BeforeAll
  static void unpack(@TempDir Path temporary) throws IOException {
    truebus = Unpacked.of(Unpacked.COMMAND_LINE, temporary);
  }

  private static void generateAndInstall(String kind, String name) {
    truebus.run("new-plugin", kind, name).exits(0);
    truebus.build(truebus.work().resolve(name));
    assertThat(truebus.run("plugins", "install", name + "/target/" + name + ".jar").exits(0).out())
        .startsWith("Installed " + name);
  }

  private static double objective(Object... options) {
    return truebus.estimate(options).exits(0).json().get("objective").doubleValue();
  }

  @Test
  void estimatorIsBuiltInstalledUsedAndRemoved() {
    generateAndInstall("estimator", "my-method");
    Path network = truebus.home().resolve("examples/ipalco58.m");

    assertThat(objective("--json", "--estimator", "my-method", "--set", "tolerance=1e-9"))
        .isCloseTo(objective("--json"), within(1e-6));
    truebus.run("simulate", network, "--scans", 3, "--out", "series").exits(0);
    JsonNode scores =
        truebus
            .run(
                "compare",
                network,
                "series/meters.csv",
                "--truth",
                "series/truth.csv",
                "--estimators",
                "wls,my-method",
                "--json")
            .exits(0)
            .json();
    assertThat(scores.at("/estimators/1/id").asText()).isEqualTo("my-method");
    assertThat(scores.at("/estimators/1/estimationError").doubleValue())
        .isPositive()
        .isCloseTo(scores.at("/estimators/0/estimationError").doubleValue(), within(1e-6));

    truebus.run("plugins", "remove", "my-method").exits(0);
    assertThat(truebus.estimate("--estimator", "my-method").exits(2).err())
        .contains("no estimator");
  }

  @Test
  void schemeNamesABadMeter() throws IOException {
    generateAndInstall("bad-data", "my-scheme");

    assertThat(estimateWithGrossError("--bad-data", "my-scheme").get("badMeters"))
        .hasToString("[\"wrong\"]");
  }

  @Test
  void diagnosticIsAsked() throws IOException {
    generateAndInstall("diagnostic", "reversed");
    Path examples = truebus.home().resolve("examples");
    String meters = Files.readString(examples.resolve("ipalco58-meters.csv"));
    double power = truebus.estimate("--json").json().at("/buses/0/p").doubleValue();
    Path file =
        Files.writeString(
            truebus.work().resolve("reversed.csv"), meters + "wrong,p,1,," + -power + ",1,MW\n");

    assertThat(truebus.run("estimate", examples.resolve("ipalco58.m"), file).exits(0).out())
        .contains("Meter wrong is reversed.");
    truebus.run("plugins", "remove", "reversed").exits(0);
  }

  @Test
  void sourceFeedsTheEstimateUntilItIsStopped() throws Exception {
    generateAndInstall("source", "my-feed");
    assertThat(truebus.ids("sources"))
        .containsExactly("c37118", "iec104", "mqtt", "mqtts", "my-feed");
    Path examples = truebus.home().resolve("examples");
    StringBuilder meters = new StringBuilder("id,type,bus,branch,value,sigma,unit,address\n");
    StringBuilder values = new StringBuilder();
    for (String row : Files.readAllLines(examples.resolve("ipalco58-meters.csv"))) {
      String[] cells = row.split(",", -1);
      if (!row.startsWith("#") && !cells[0].equals("id")) {
        values.append(cells[0]).append(',').append(cells[4]).append('\n');
        cells[4] = "";
        meters.append(String.join(",", cells)).append(",plant:").append(cells[0]).append('\n');
      }
    }
    Files.writeString(truebus.work().resolve("live.csv"), meters);
    double expected = objective("--json");

    try (LineServer server = new LineServer(values.toString())) {
      List<Object> job =
          new ArrayList<>(List.of("estimate", examples.resolve("ipalco58.m"), "live.csv"));
      job.addAll(List.of("--source", "plant=" + server.uri("my-feed"), "--json"));
      job.addAll(List.of("--interval", 0.2, "--max-age", 60, "--out", "live"));
      Process endless =
          truebus.product().command(job.toArray()).redirectError(Redirect.DISCARD).start();
      try (BufferedReader results = endless.inputReader()) {
        assertThat(results.readLine()).startsWith("{");
        endless.toHandle().destroy();
        results.transferTo(Writer.nullWriter());
      } finally {
        endless.destroyForcibly();
      }
      assertThat(truebus.work().resolve("live/buses.csv")).isNotEmptyFile();

      job.addAll(List.of("--scans", 3));
      assertThat(truebus.run(job.toArray()).exits(0).jsonLines())
          .hasSize(3)
          .allSatisfy(
              scan ->
                  assertThat(scan.get("objective").doubleValue())
                      .isCloseTo(expected, within(1e-6)));
    }
  }

  @Test
  void studyIsBuiltAfterAnUpgradeAndBecomesACommand(@TempDir Path temporary) throws IOException {
    Unpacked upgraded = Unpacked.of(Unpacked.COMMAND_LINE, temporary);
    upgraded.run("new-plugin", "study", "my-study").exits(0);
    try (Stream<Path> jars = Files.list(upgraded.home().resolve("plugins"))) {
      for (Path jar : jars.toList()) {
        String name = jar.getFileName().toString();
        Files.move(jar, jar.resolveSibling(name.replaceFirst("_\\d.*", "_1.99.0.jar")));
      }
    }

    upgraded.build(upgraded.work().resolve("my-study"));
    upgraded.run("plugins", "install", "my-study/target/my-study.jar").exits(0);

    assertThat(upgraded.ids("studies")).contains("my-study");
    Path examples = upgraded.home().resolve("examples");
    Cli run =
        upgraded.run(
            "my-study", examples.resolve("ipalco58.m"), "--json", "--report", "study.html");
    assertThat(run.exits(0).json()).isNotEmpty();
    assertThat(upgraded.work().resolve("study.html")).content().contains("<table");
  }

  @Test
  void formatWritesAndReads() {
    generateAndInstall("format", "lines");
    Path examples = truebus.home().resolve("examples");

    truebus.run("convert", examples.resolve("three_bus.m"), "--to", "three.lines").exits(0);

    JsonNode result =
        truebus
            .run(
                "estimate",
                "three.lines",
                examples.resolve("three_bus-meters.csv"),
                "--json",
                "--bad-data",
                "none")
            .exits(0)
            .json();
    assertThat(result.get("objective").doubleValue()).isCloseTo(8.63819, within(1e-4));
  }

  @Test
  void shippedHuberEstimatorResistsAGrossError() throws IOException {
    Path project = truebus.home().resolve("examples/huber");
    truebus.build(project);
    truebus.run("plugins", "install", project.resolve("target/huber.jar")).exits(0);

    double clean = truebus.estimate("--json").json().at("/buses/3/vm").doubleValue();
    double pulled = estimateWithGrossError("--bad-data", "none").at("/buses/3/vm").doubleValue();
    double robust =
        estimateWithGrossError("--bad-data", "none", "--estimator", "huber")
            .at("/buses/3/vm")
            .doubleValue();

    assertThat(robust).isCloseTo(clean, within(Math.abs(pulled - clean) / 5));
  }

  /** The 58-bus example with a second voltmeter at bus 4, which reads far too high. */
  private static JsonNode estimateWithGrossError(String... options) throws IOException {
    Path examples = truebus.home().resolve("examples");
    String meters =
        Files.readString(examples.resolve("ipalco58-meters.csv")) + "wrong,v,4,,1.2,0.003,pu\n";
    Path file = Files.writeString(truebus.work().resolve("gross.csv"), meters);
    Stream<Object> job = Stream.of("estimate", examples.resolve("ipalco58.m"), file, "--json");
    return truebus.run(Stream.concat(job, Stream.of(options)).toArray()).exits(0).json();
  }

  @Test
  void badNamesAndExistingFoldersAreRefused() throws IOException {
    Files.createDirectory(truebus.work().resolve("taken"));

    assertThat(truebus.run("new-plugin", "estimator", "../up").exits(2).err()).contains("letters");
    assertThat(truebus.run("new-plugin", "estimator", "wls").exits(2).err())
        .contains("already called");
    assertThat(truebus.run("new-plugin", "estimator", "taken").exits(2).err())
        .contains("already exists");
  }
}
