package org.truebus.acceptance.cgmes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.engine.result.ScanResult;
import org.truebus.io.GridMapping;
import org.truebus.model.Network;
import org.truebus.model.Switch;
import org.truebus.model.support.Elements;

/** Estimation on node-breaker SmallGrid. */
class BreakersTest {
  /** A longer campaign is {@code -Dtruebus.trials=200}. */
  private static final int TRIALS = Integer.getInteger("truebus.trials", 6);

  private static Network smallGrid() throws IOException {
    return PublicSetsTest.read(PublicSetsTest.conformity("2.4.15/SmallGrid-NodeBreaker"));
  }

  @Test
  void wrongBreakerIsNamed() throws IOException {
    BreakerTrials trials = new BreakerTrials(smallGrid(), BreakerTrials.Flows.BOTH_ENDS);
    long named = IntStream.range(0, TRIALS).filter(seed -> trials.run(seed).isNamed()).count();
    System.out.println("The breaker was named in " + named + " of " + TRIALS + " trials.");
    assertThat(10 * named).isGreaterThanOrEqualTo(9L * TRIALS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"BREAKER126", "BREAKER127"})
  void breakerAtEitherEndOfADeadFeederIsNamed(String name) throws IOException {
    Network network = smallGrid();
    int breaker = network.getBranches().stream().map(it -> it.getName()).toList().indexOf(name);
    assertThat(
            new BreakerTrials(network, BreakerTrials.Flows.BOTH_ENDS)
                .run(breaker, true, new Random(1))
                .isNamed())
        .isTrue();
  }

  @Test
  void flowsThroughBreakersFollowFromThoseOfLines() throws IOException {
    Network network = smallGrid();
    Grid grid = GridMapping.toGrid(network);
    Metering metering = new BreakerTrials(network, BreakerTrials.Flows.ONE_END).metering(grid);
    ScanResult result = BreakerTrials.estimate(grid, metering.exact());
    assertThat(result.findings()).isEmpty();
    for (int k = 0; k < grid.branchCount(); k++) {
      assertEquals(100 * metering.truth().flow(k).pFrom(), result.branches().get(k).pFrom(), 1e-3);
    }
  }

  @Test
  void flowsThroughParallelBreakersAreNotGuessed() throws IOException {
    Network network = PublicSetsTest.read(PublicSetsTest.conformity("2.4.15/MiniGrid-NodeBreaker"));
    Grid single = GridMapping.toGrid(network);
    State state = new Metering(single).truth();
    int k =
        IntStream.range(0, single.branchCount())
            .filter(
                it ->
                    network.getBranches().get(it) instanceof Switch
                        && state.flow(it).pFrom() > 0.01)
            .findFirst()
            .orElseThrow();
    Elements.addSwitch(
        network,
        "bypass",
        network.getBranches().get(k).getFrom(),
        network.getBranches().get(k).getTo());
    Grid grid = GridMapping.toGrid(network);
    ScanResult result =
        BreakerTrials.estimate(
            grid, new BreakerTrials(network, BreakerTrials.Flows.BOTH_ENDS).metering(grid).exact());
    assertThat(result.branches().stream().filter(it -> Double.isNaN(it.pFrom())).map(it -> it.id()))
        .containsExactly(grid.branch(k).id(), "bypass");
  }
}
