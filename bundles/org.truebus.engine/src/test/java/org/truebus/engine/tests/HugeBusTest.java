package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.result.ScanResult;

/** One bus with hundreds of lines or closed switches. */
class HugeBusTest {
  private static final int LEAVES = 600;

  private static Grid star(boolean ofSwitches) {
    List<Bus> buses = new ArrayList<>(List.of(Bus.of("hub", Bus.Role.REFERENCE)));
    List<Branch> branches = new ArrayList<>();
    List<Load> loads = new ArrayList<>();
    for (int leaf = 1; leaf <= LEAVES; leaf++) {
      buses.add(Bus.of("b" + leaf, Bus.Role.PQ));
      branches.add(
          ofSwitches
              ? Branch.switchBetween("k" + leaf, 0, leaf, true)
              : Branch.line("k" + leaf, 0, leaf, 0.01, 0.05, 0));
      loads.add(new Load(leaf, 0.3, 0.1));
    }
    return new Grid("star", 100, buses, branches, loads, List.of(), List.of(Generator.of(0, 0, 1)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void namesABadInjectionAtTheHub(boolean ofSwitches) {
    Grid grid = star(ofSwitches);
    Metering metering = new Metering(grid).full();
    Scan scan = metering.exact();
    ScanResult result =
        Estimates.estimate(grid, Metering.withError(scan, Metering.index(scan, "p:hub"), 1000));
    assertThat(Estimates.badMeters(result)).containsExactly("p:hub");
    assertThat(Estimates.voltageError(result, metering.truth())).isLessThan(1e-7);
  }

  @Test
  void aResidualAtTheHubHasTheVarianceOfAllTheLeaves() {
    Grid grid = star(true);
    Scan scan = new Metering(grid).full().exact();
    ScanResult result =
        Estimates.fit(grid, Metering.withError(scan, Metering.index(scan, "p:hub"), 30));
    double ofLeaf = 1 / (1 / (0.01 * 0.01) + 1 / (0.008 * 0.008));
    assertThat(Math.abs(Estimates.meter(result, "p:hub").normalizedResidual()))
        .isCloseTo(0.3 / Math.sqrt(0.01 * 0.01 + LEAVES * ofLeaf), within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void findsTheOneBranchThatIsOpen(boolean ofSwitches) {
    Grid grid = star(ofSwitches);
    Grid looped = with(grid, Branch.line("loop", 1, LEAVES, 0.01, 0.05, 0));
    Grid real = looped.withBranch(LEAVES - 1, looped.branch(LEAVES - 1).withStatus(false, false));
    ScanResult result = Estimates.estimate(looped, new Metering(real).full().exact());
    assertThat(Estimates.badMeters(result)).isEmpty();
    assertThat(Estimates.findings(result, Finding.Kind.TOPOLOGY))
        .extracting(Finding::element)
        .containsExactly("k" + LEAVES);
  }

  private static Grid with(Grid grid, Branch branch) {
    List<Branch> branches = new ArrayList<>(grid.branches());
    branches.add(branch);
    return grid.withBranches(branches);
  }
}
