package org.truebus.acceptance.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;
import org.truebus.engine.TrueBus;
import org.truebus.model.BusType;
import org.truebus.model.Load;
import org.truebus.model.Network;

/** The load flow's model and its results. The expected values are pandapower's, or worked out. */
class LoadFlowTest {
  @TempDir Path folder;

  private static Path fault(String name) {
    return Shared.project(
        "tests/org.truebus.acceptance/src/test/resources/faults/load-flow/" + name);
  }

  /** A file as it is, or converted to the format of an ending. */
  private Path as(String ending, String name) {
    if (ending.isEmpty()) {
      return fault(name);
    }
    Path file = folder.resolve("case." + ending);
    Cli.run("convert", fault(name), "--to", file).exits(0);
    return file;
  }

  private static JsonNode solve(Path file) {
    return Cli.run("powerflow", file, "--json").exits(0).json();
  }

  private static void assertNumber(JsonNode result, String pointer, double expected, double error) {
    assertThat(result.at(pointer).asDouble(Double.NaN))
        .as(pointer)
        .isCloseTo(expected, within(error));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "truebus", "m", "raw", "json"})
  void twoSlacksShareALoadThatLiesMidway(String ending) {
    JsonNode result = solve(as(ending, "two-grids.json"));
    assertNumber(result, "/equipment/0/p", 2.011, 5e-4);
    assertNumber(result, "/equipment/1/p", 2.011, 5e-4);
    assertThat(result.get("buses").findValues("va").stream().map(JsonNode::asDouble).sorted())
        .satisfiesExactly(
            va -> assertThat(va).isCloseTo(-0.505, within(5e-4)),
            va -> assertThat(va).isZero(),
            va -> assertThat(va).isZero());
  }

  @Test
  void eachSlackHoldsItsOwnAngle() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("angles.m"),
            """
        mpc.baseMVA = 100;
        mpc.bus = [1 3 0 0 0 0 1 1 30 100 1 1.1 0.9; 2 3 0 0 0 0 1 1 0 100 1 1.1 0.9];
        mpc.gen = [1 0 0 99 -99 1 100 1 999 0; 2 0 0 99 -99 1 100 1 999 0];
        mpc.branch = [1 2 0 0.5 0 0 0 0 0 0 1];
        """);
    JsonNode result = solve(file);
    assertNumber(result, "/branches/0/pFrom", 100, 1e-9);
    // 2 sin(15 degrees) pu lie across 0.5 pu, and 1 pu is 577.35 A.
    double current = 4 * Math.sin(Math.toRadians(15));
    assertNumber(result, "/branches/0/iTo", current * 1000 / Math.sqrt(3), 1e-9);
    assertNumber(result, "/branches/0/qLoss", 50 * current * current, 1e-9);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "truebus", "m", "raw", "json"})
  void aUnitOfFixedOutputKeepsNoSectionLive(String ending) {
    JsonNode result = solve(as(ending, "feeder.json"));
    assertThat(result.get("buses").findValuesAsText("state"))
        .containsExactly("solved", "solved", "dead", "dead");
    assertThat(result.get("violations").findValuesAsText("kind")).contains("unsupplied");
  }

  @Test
  void theEstimateOfSuchAFeederIsSolved() {
    JsonNode result = Cli.run("estimate", fault("feeder.json"), "--json").exits(0).json();
    assertThat(result.get("buses").findValuesAsText("state"))
        .containsExactly("estimated", "estimated", "dead", "dead");
  }

  @Test
  void aRegulatingGeneratorKeepsItLiveOnlyWhereTheFormatSaysSo() throws IOException {
    TrueBus truebus = new TrueBus().withWarnings(warning -> {});
    Network network = truebus.readNetwork(fault("feeder.json"));
    network.getGenerators().get(1).getBus().setType(BusType.PV);
    Path saved = folder.resolve("saved.truebus");
    truebus.write(network, saved);
    assertThat(solve(saved).get("buses").findValuesAsText("state")).contains("dead");

    Path matpower = folder.resolve("saved.m");
    assertThat(Cli.run("convert", saved, "--to", matpower).err()).contains("will keep it live");
    JsonNode result = solve(matpower);
    assertThat(result.get("buses").findValuesAsText("state")).containsOnly("solved");
    assertThat(result.at("/findings/0/message").asText()).contains("without a reference bus");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "truebus", "raw", "json"})
  void aConstantImpedanceIsAVoltageDivider(String ending) {
    JsonNode result = solve(as(ending, "impedance-load-pp.json"));
    double vm = Math.hypot(16, 8) / Math.hypot(17, 10);
    assertNumber(result, "/buses/1/vm", vm, 1e-9);
    assertNumber(result, "/totals/pLoad", 20 * vm * vm, 1e-7);
    assertThat(result.get("iterations").asInt()).as("with the load in the Jacobian").isLessThan(6);
  }

  @Test
  void aConstantCurrentDrawsItAtAnyVoltage() throws IOException {
    TrueBus truebus = new TrueBus();
    Network network = truebus.readNetwork(fault("impedance-load-pp.json"));
    Load load = network.getLoads().get(0);
    load.setPImpedance(0);
    load.setQImpedance(0);
    load.setPCurrent(16);
    load.setQCurrent(12);
    Path file = folder.resolve("current.raw");
    truebus.withWarnings(warning -> {}).write(network, file);
    assertNumber(
        solve(file), "/branches/0/iTo", 20e3 / (Math.sqrt(3) * load.getBus().getBaseKv()), 1e-6);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void neighboursBeyondOppositeLimitsFindTheirSolution(boolean stored) throws IOException {
    String text = Files.readString(fault("neighbours.m"));
    Path file =
        Files.writeString(
            folder.resolve("case.m"), stored ? text : text.replaceAll("[\\d.]+ -11[\\d.]+", "1 0"));
    JsonNode result = Cli.run("powerflow", file, "--reactive-limits", "--json").exits(0).json();
    assertNumber(result, "/buses/1/vm", 0.993295, 1e-6);
    assertNumber(result, "/buses/1/q", 20, 1e-6);
    assertNumber(result, "/buses/2/q", 87.18, 0.005);
    assertNumber(result, "/buses/3/vm", 0.991294, 1e-6);
  }

  @Test
  void aDivergedLoadFlowSaysSoInItsOwnWords() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("case.m"),
            Files.readString(fault("neighbours.m")).replace("200 100 0", "200 900 0"));
    Path solved = folder.resolve("solved.m");
    Cli run =
        Cli.run("powerflow", file, "--reactive-limits", "--json", "--solved-case", solved).exits(3);
    assertThat(run.json().get("buses").findValuesAsText("state")).containsOnly("unsolved");
    assertThat(run.out())
        .contains("a solution without reactive limits")
        .doesNotContain("unobservable");
    assertThat(run.json().at("/totals/pLoss").isNull()).isTrue();
    assertThat(run.err()).contains("not written");
    assertThat(solved).doesNotExist();
  }

  @Test
  void theTotalsBalanceAndStandInEveryReport() throws IOException {
    Path page = folder.resolve("flow.html");
    Path file = Shared.path("public/matpower/case14.m");
    JsonNode totals = solve(file).get("totals");
    // As MATPOWER prints them for this case.
    assertNumber(totals, "/pLoss", 13.393, 5e-4);
    assertNumber(totals, "/pLoad", 259, 1e-9);
    for (String power : List.of("/p", "/q")) {
      double taken =
          Stream.of("Load", "Shunt", "Loss")
              .mapToDouble(name -> totals.at(power + name).asDouble())
              .sum();
      assertNumber(totals, power + "Generation", taken, 1e-6);
    }
    String text = Cli.run("powerflow", file, "--report", page).exits(0).out();
    assertThat(text).containsPattern("Losses +13.393").doesNotContain("estimated");
    assertThat(Files.readString(page))
        .contains("losses 13.393 MW", "I from (A)")
        .doesNotContain("estimated");
  }
}
