package org.truebus.acceptance.cgmes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.engine.TrueBus;
import org.truebus.io.GridMapping;
import org.truebus.model.Network;

/** ENTSO-E's conformity sets and ReliCapGrid, read where they lie. */
class PublicSetsTest {
  @TempDir Path folder;

  static Path conformity(String name) {
    return Shared.path("public/entsoe-conformity/" + name + ".zip");
  }

  static Network read(Path set) throws IOException {
    return new TrueBus().withWarnings(warning -> {}).readNetwork(set);
  }

  @ParameterizedTest
  @CsvSource({"entsoe-conformity, 21", "relicapgrid, 5"})
  void everySetIsRead(String family, int count) throws IOException {
    try (Stream<Path> files = Files.walk(Shared.path("public/" + family))) {
      List<Path> sets = files.filter(file -> file.toString().endsWith(".zip")).toList();
      assertThat(sets).hasSize(count);
      for (Path set : sets) {
        Network network = read(set);
        assertThat(network.getSubstations()).as("%s", set).isNotEmpty();
        assertThat(Topology.of(GridMapping.toGrid(network)).nodeCount())
            .as("%s", set)
            .isGreaterThan(8);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "2.4.15/MiniGrid-BusBranch, 5e-4",
    "2.4.15/MiniGrid-NodeBreaker, 5e-4",
    "3.0/MiniGrid, 5e-4",
    "2.4.15/SmallGrid-BusBranch, 5e-3",
    "2.4.15/SmallGrid-NodeBreaker, 5e-3",
    "3.0/SmallGrid, 5e-3",
    "2.4.15/MicroGrid-BE, 5e-4",
    "3.0/MicroGrid-Merged, 5e-4"
  })
  void loadFlowReturnsToTheStoredState(String name, double tolerance) throws IOException {
    Grid grid = GridMapping.toGrid(read(conformity(name)));
    LoadFlow flow = LoadFlow.solve(grid, name.contains("Merged"));
    State stored =
        State.of(Topology.of(grid), bus -> grid.bus(bus).vm(), bus -> grid.bus(bus).va());
    assertTrue(flow.converged());
    assertThat(flow.state().distanceTo(stored)).isLessThan(tolerance);
  }

  @ParameterizedTest
  @ValueSource(strings = {"MiniGrid", "SmallGrid"})
  void busBranchAndNodeBreakerAgree(String name) throws IOException {
    Map<String, Double> coarse = flows(name + "-BusBranch");
    Map<String, Double> fine = flows(name + "-NodeBreaker");
    assertThat(coarse).hasSizeGreaterThan(20);
    coarse.forEach((key, value) -> assertEquals(value, fine.get(key), 1e-6, key));
  }

  /** Nodes differ between the forms, but branches have the same mRIDs. */
  private static Map<String, Double> flows(String name) throws IOException {
    Grid grid = GridMapping.toGrid(read(conformity("2.4.15/" + name)));
    State state = LoadFlow.solve(grid).state();
    Map<String, Double> values = new HashMap<>();
    for (int k = 0; k < grid.branchCount(); k++) {
      if (state.topology().isSeries(k)) {
        values.put("p " + grid.branch(k).id(), state.flow(k).pFrom());
        values.put("v " + grid.branch(k).id(), state.vm(grid.branch(k).to()));
      }
    }
    return values;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2.4.15/MicroGrid-T2-Assembled",
        "2.4.15/MiniGrid-BusBranch",
        "3.0/MicroGrid-Merged",
        "3.0/MiniGrid"
      })
  void solvedCaseSolvesToItself(String name) throws IOException {
    Path solved = folder.resolve("solved.zip");
    Cli.run("powerflow", conformity(name), "--solved-case", solved).exits(0);
    Grid grid = GridMapping.toGrid(read(solved));
    State stored =
        State.of(Topology.of(grid), bus -> grid.bus(bus).vm(), bus -> grid.bus(bus).va());
    assertThat(LoadFlow.solve(grid).state().distanceTo(stored)).isLessThan(1e-4);
  }
}
