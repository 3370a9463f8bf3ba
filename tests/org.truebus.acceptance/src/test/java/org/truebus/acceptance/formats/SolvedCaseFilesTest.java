package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.grid.TapChanger;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.BranchResult;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.PowerFlowResult;
import org.truebus.engine.run.PowerFlow;
import org.truebus.io.GridMapping;
import org.truebus.io.SolvedNetwork;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Network;
import org.truebus.model.Transformer;

/** A load flow of a written solved case returns what was solved, in every format. */
class SolvedCaseFilesTest {
  private static final List<String> FORMATS =
      List.of("truebus", "matpower", "psse", "psse35", "power-grid-model");

  @TempDir Path folder;

  private static Path fault(String name) {
    return Shared.project("tests/org.truebus.acceptance/src/test/resources/faults/" + name);
  }

  /** Runs a command for each format, and gives the cases that it wrote. */
  private List<Imported> reproduced(Object... command) throws IOException {
    List<Imported> cases = new ArrayList<>();
    for (String format : FORMATS) {
      Path file = folder.resolve("solved-" + format);
      Object[] arguments =
          Stream.concat(
                  Stream.of(command),
                  Stream.of("--json", "--solved-case", file, "--solved-case-format", format))
              .toArray();
      JsonNode expected = Cli.run(arguments).json();
      Imported solved = Imported.of(file);
      cases.add(solved);
      // Buses may be renumbered. They keep their order, but for those that stay star points.
      boolean keepsStars = solved.network().getBuses().stream().noneMatch(Bus::isStarPoint);
      List<JsonNode> rows =
          StreamSupport.stream(expected.get("buses").spliterator(), false)
              .filter(row -> keepsStars || !cases.get(0).bus(row.get("id").asText()).isStarPoint())
              .toList();
      assertReturns(rows, solved, format, false);
      if ("estimate".equals(command[0])) {
        assertReturns(rows, solved, format, true);
      }
    }
    return cases;
  }

  private static void assertReturns(
      List<JsonNode> expected, Imported solved, String format, boolean limits) {
    List<BusResult> buses =
        solved.loadFlow(limits).buses().stream()
            .filter(bus -> !solved.bus(bus.id()).isStarPoint())
            .toList();
    for (int k = 0; k < expected.size(); k++) {
      JsonNode row = expected.get(k);

      BusResult bus = buses.get(k);
      String what = format + ", bus " + bus.id();
      assertThat(bus.state() == BusResult.State.DEAD)
          .as(what)
          .isEqualTo("dead".equals(row.get("state").asText()));
      if (row.get("va").isNumber()) {
        double angle = Math.toRadians(bus.va() - row.get("va").asDouble());
        assertThat(Math.hypot(bus.vm() - row.get("vm").asDouble(), angle))
            .as(what)
            .isLessThan(1e-5);
      }
    }
  }

  /** Noisy readings of a sample's load flow: V at each bus, and P and Q at each branch end. */
  private Path readings(Path network, String... more) throws IOException {
    PowerFlowResult flow = Imported.of(network).loadFlow(false);
    Random noise = new Random(1);
    List<String> rows = new ArrayList<>(List.of("type,bus,branch,value,sigma"));
    flow.buses().stream()
        .filter(bus -> bus.vm() > 0)
        .forEach(
            bus ->
                rows.add(
                    "v," + bus.id() + ",," + (bus.vm() + 0.002 * noise.nextGaussian()) + ",0.002"));
    for (BranchResult branch : flow.branches()) {
      String place = "," + branch.from() + "," + branch.id() + ",";
      if (Double.isFinite(branch.pFrom())) {
        rows.add("p" + place + (branch.pFrom() + 0.01 * noise.nextGaussian()) + ",0.01");
        rows.add("q" + place + (branch.qFrom() + 0.01 * noise.nextGaussian()) + ",0.01");
      }
    }
    rows.addAll(List.of(more));
    return Files.write(folder.resolve("meters.csv"), rows);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "everything.raw",
        "version1.truebus",
        "version2.truebus",
        "pandapower.json",
        "power-grid-model.json",
        "small.cdf"
      })
  void everyKindOfEquipmentSurvives(String sample) throws IOException {
    Path network = Imported.sample(sample);
    reproduced("powerflow", network);
    reproduced("estimate", network, readings(network), "--model-error", 3);
  }

  @Test
  void aSplitBusIsTwoAndTheOthersKeepTheirNumbers() throws IOException {
    Path network = fault("bus-split/grid.m");
    List<String> ids = Imported.of(network).network().getBuses().stream().map(Bus::getId).toList();
    for (Imported solved : reproduced("estimate", network, fault("bus-split/meters.csv"))) {
      assertThat(solved.network().getBuses().stream().map(Bus::getId))
          .hasSize(ids.size() + 1)
          .containsAll(ids);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "capacitor-switched",
        "taps-blamed-on-zero-injections",
        "open-transformer-blamed-on-meters",
        "feeder-pseudo-meters"
      })
  void correctionsAndGapsAreWritten(String name) throws IOException {
    reproduced(
        "estimate", fault(name + "/grid.m"), fault(name + "/meters.csv"), "--zero-injection");
  }

  @Test
  void openEndsIslandsAndDeadBusesAreWritten() throws IOException {
    Path network =
        Files.writeString(
            folder.resolve("grid.m"),
            """
        mpc.baseMVA = 100;
        mpc.bus = [1 3 0 0 0 0 1 1 0 110 1 1.1 0.9; 2 1 50 10 0 0 1 1 0 110 1 1.1 0.9
          3 2 0 0 0 0 1 1 0 110 1 1.1 0.9; 4 1 30 5 0 0 1 1 0 110 1 1.1 0.9; 7 1 9 1 0 0 1 1 0 110 1 1.1 0.9];
        mpc.gen = [1 0 0 99 -99 1 100 1 999 0; 3 10 0 1 -1 1 100 1 999 0];
        mpc.branch = [1 2 0.01 0.1 0.02 0 0 0 0 0 1; 2 3 0.01 0.1 0.2 0 0 0 0 0 1
          3 4 0.01 0.1 0.02 0 0 0 0 0 1; 2 7 0.01 0.1 0.1 0 0 0 0 0 1];
        """);
    Path meters =
        Files.writeString(
            folder.resolve("meters.csv"),
            """
        type,bus,branch,value,sigma
        status,3,2,0,
        status,7,4,0,
        v,1,,1.02,0.004
        p,1,1,40,1
        q,1,1,-20,1
        v,3,,1.01,0.004
        p,3,3,25,1
        q,3,3,8,1
        """);
    List<Imported> cases = reproduced("estimate", network, meters);
    Imported own = cases.get(0);
    assertThat(own.branch("2").isFromClosed()).isTrue();
    assertThat(own.branch("2").isToClosed()).isFalse();
    assertThat(own.network().getGenerators().get(1).getQMax()).isCloseTo(8, within(1e-6));
    assertThat(cases.get(1).bus("3").getType()).isEqualTo(BusType.REFERENCE);
    assertThat(cases.get(1).bus("7").isInService()).isFalse();
  }

  @Test
  void aMovedTapKeepsTheMeaningOfItsPositions() throws IOException {
    Network network = Imported.of(Imported.sample("everything.raw")).network();
    Grid grid = GridMapping.toGrid(network);
    int index =
        IntStream.range(0, grid.branchCount())
            .filter(k -> !grid.branch(k).tapChanger().steps().isEmpty())
            .findFirst()
            .orElseThrow();
    TapChanger changer = grid.branch(index).tapChanger();
    Grid moved = grid.withBranch(index, grid.branch(index).withTapPosition(changer.highest()));
    State state = PowerFlow.solvedCase(LoadFlow.solve(moved)).state();
    TapChanger written =
        GridMapping.toGrid(SolvedNetwork.of(network, state, List.of()).network())
            .branch(index)
            .tapChanger();
    assertThat(written.position()).isEqualTo(changer.highest());
    assertThat(written.step(changer.lowest()).ratio())
        .isCloseTo(changer.step(changer.lowest()).ratio(), within(1e-12));
    assertThat(GridMapping.toGrid(network)).as("the record").isEqualTo(grid);
  }

  @Test
  void aLineWhoseRatioIsEstimatedBecomesATransformerWithItsMeters() throws IOException {
    Network network = Imported.of(Imported.sample("version1.truebus")).network();
    int index = network.getBranches().indexOf(Imported.find(network.getBranches(), "AB"));
    Grid grid = GridMapping.toGrid(network);
    LoadFlow flow = LoadFlow.solve(grid.withBranch(index, grid.branch(index).withTap(1.02, 0)));
    Path file = folder.resolve("solved.truebus");
    new TrueBus()
        .withWarnings(warning -> {})
        .writeSolved(network, PowerFlow.solvedCase(flow), file);
    Imported solved = Imported.of(file);
    assertThat(solved.branch("AB")).isInstanceOf(Transformer.class);
    assertThat(LoadFlow.solve(solved.grid()).state().distanceTo(flow.state())).isLessThan(1e-9);
    assertThat(solved.scan().meters()).isEqualTo(new Imported(network, List.of()).scan().meters());
  }

  @Test
  void aFileThatCannotBeWrittenIsRefusedBeforeAnyWork() throws IOException {
    Path network = Files.copy(Imported.sample("version2.truebus"), folder.resolve("grid.truebus"));
    Path meters = readings(network);
    for (Path target :
        List.of(network, meters, folder.resolve("case.rawx"), folder.resolve("no/case.m"))) {
      Cli run = Cli.run("estimate", network, meters, "--solved-case", target).exits(2);
      assertThat(run.out()).isEmpty();
      assertThat(run.err()).contains(target.toString());
    }
    assertThat(network).hasSameBinaryContentAs(Imported.sample("version2.truebus"));
  }
}
