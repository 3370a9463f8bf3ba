package org.truebus.format.cgmes.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.truebus.format.cgmes.tests.Sample.find;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.plugin.RefusalException;
import org.truebus.format.cgmes.internal.CgmesFormat;
import org.truebus.io.GridMapping;
import org.truebus.io.SolvedNetwork;
import org.truebus.model.Branch;
import org.truebus.model.Network;
import org.truebus.model.Transformer;

/** A solved case reads back as the network that was solved. */
class SolvedSetTest {
  @TempDir Path folder;

  @Test
  void newStatusTapAndVoltagesReadBack() throws IOException {
    Path source = Files.write(folder.resolve("set.zip"), Sample.zip(new Sample().files()));
    Network recorded = Sample.read(source, Map.of());
    Grid grid = GridMapping.toGrid(recorded);
    int breaker =
        recorded.getBranches().indexOf(find(recorded.getBranches(), "breaker", Branch.class));
    int tapped = recorded.getBranches().indexOf(find(recorded.getBranches(), "tr", Branch.class));
    State state =
        LoadFlow.solve(
                grid.withBranch(breaker, grid.branch(breaker).withStatus(false, false))
                    .withBranch(tapped, grid.branch(tapped).withTapPosition(2)))
            .state();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    List<String> warnings = new ArrayList<>();
    new CgmesFormat()
        .writeSolved(SolvedNetwork.of(recorded, state, List.of(source)), out, warnings::add);

    Network read = Sample.read(out.toByteArray());
    assertThat(warnings).isEmpty();
    assertFalse(read.getBranches().get(breaker).isFromClosed());
    assertEquals(2, find(read.getBranches(), "tr", Transformer.class).getTapPosition());
    State again = LoadFlow.solve(GridMapping.toGrid(read)).state();
    for (int bus = 0; bus < grid.busCount(); bus++) {
      assertEquals(state.vm(bus), read.getBuses().get(bus).getVm(), 1e-12);
      assertEquals(Math.toDegrees(state.va(bus)), read.getBuses().get(bus).getVa(), 1e-10);
      assertEquals(state.vm(bus), again.vm(bus), 1e-8);
    }
  }

  @Test
  void anotherSourceIsRefused() throws IOException {
    Network network = new Sample().read();
    State state = LoadFlow.solve(GridMapping.toGrid(network)).state();
    SolvedNetwork solved =
        SolvedNetwork.of(
            network, state, List.of(Files.writeString(folder.resolve("case.m"), "mpc.bus = [];")));
    assertThrows(
        RefusalException.class,
        () -> new CgmesFormat().writeSolved(solved, OutputStream.nullOutputStream(), loss -> {}));
  }
}
