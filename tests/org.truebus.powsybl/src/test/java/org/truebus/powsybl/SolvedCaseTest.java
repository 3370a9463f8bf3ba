package org.truebus.powsybl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.SolvedCase;
import org.truebus.io.GridMapping;

/** PowSyBl reads the CGMES that we write, and has our voltages and flows. */
class SolvedCaseTest {
  @TempDir Path folder;

  private static Path conformity(String name) {
    Path shared = Path.of(System.getProperty("truebus.root", "../.."), "../shared");
    String reason = "the reference data is not at " + shared;
    assertTrue(Files.isDirectory(shared) || !Boolean.getBoolean("truebus.requireShared"), reason);
    assumeTrue(Files.isDirectory(shared), reason);
    return shared.resolve("public/entsoe-conformity/" + name + ".zip");
  }

  /** A branch is opened first, so that neither the source's SV nor its TP would pass. */
  @ParameterizedTest
  @CsvSource({
    "2.4.15/MiniGrid-NodeBreaker, SWITCH",
    "3.0/MiniGrid, SWITCH",
    "2.4.15/SmallGrid-BusBranch, LINE"
  })
  void powsyblHasOurState(String name, Branch.Kind opened) throws IOException {
    Path source = conformity(name);
    TrueBus truebus = new TrueBus().withWarnings(warning -> {});
    var recorded = truebus.readNetwork(source);
    State state = withOneOpen(GridMapping.toGrid(recorded), opened);
    Grid grid = state.topology().grid();
    Path file = folder.resolve("solved.zip");
    truebus.writeSolved(
        recorded,
        new SolvedCase(grid, state, List.of(), List.of()),
        file,
        "cgmes",
        List.of(source));

    Network theirs = Network.read(file);
    int compared = 0;
    for (int k = 0; k < grid.branchCount(); k++) {
      Branch branch = grid.branch(k);
      var same = theirs.getBranch(branch.id());
      if (same != null && state.topology().isSeries(k) && same.getTerminal1().isConnected()) {
        Terminal from = same.getTerminal1();
        var bus = from.getBusView().getBus();
        assertEquals(
            state.vm(branch.from()) * grid.bus(branch.from()).baseKv(),
            bus.getV(),
            1e-6,
            branch.id());
        assertEquals(Math.toDegrees(state.va(branch.from())), bus.getAngle(), 1e-6, branch.id());
        assertEquals(state.flow(k).pFrom() * grid.baseMva(), from.getP(), 1e-6, branch.id());
        compared++;
      }
    }
    assertTrue(compared > 8, "only " + compared + " branches were compared");
  }

  /** The load flow without the first branch of a kind that carries power and can be spared. */
  private static State withOneOpen(Grid grid, Branch.Kind kind) {
    State whole = LoadFlow.solve(grid).state();
    return IntStream.range(0, grid.branchCount())
        .filter(k -> grid.branch(k).kind() == kind && Math.abs(whole.flow(k).pFrom()) > 0.005)
        .mapToObj(k -> LoadFlow.solve(grid.withBranch(k, grid.branch(k).withStatus(false, false))))
        .filter(
            flow ->
                flow.converged()
                    && flow.state().topology().islandCount() == 1
                    && flow.state().topology().nodeCount() >= whole.topology().nodeCount())
        .findFirst()
        .orElseThrow()
        .state();
  }
}
