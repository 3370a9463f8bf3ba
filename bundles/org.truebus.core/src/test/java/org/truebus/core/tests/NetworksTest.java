package org.truebus.core.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;

/** The generated networks are such as a utility might run. */
class NetworksTest {
  @ParameterizedTest
  @ValueSource(ints = {2, 11, 14, 57, 118, 1354, 9241})
  void aTransmissionNetworkRunsWithinItsLimits(int size) {
    for (int seed = 0; seed < (size < 1000 ? 20 : 1); seed++) {
      Grid grid = Networks.transmission(size, seed);

      assertThat(grid.busCount()).isEqualTo(size);
      assertHealthy(grid);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 33, 500})
  void aFeederIsRadialAndRunsWithinItsLimits(int size) {
    for (int seed = 0; seed < 20; seed++) {
      Grid grid = Networks.feeder(size, seed);

      assertThat(grid.branchCount()).isEqualTo(size - 1);
      assertHealthy(grid);
    }
  }

  private static void assertHealthy(Grid grid) {
    State state = new Metering(grid).truth();

    assertThat(state.topology().islandCount()).isOne();
    assertThat(IntStream.range(0, grid.busCount()).mapToDouble(state::vm))
        .allMatch(vm -> vm > 0.85 && vm < 1.1);
    assertThat(IntStream.range(0, grid.branchCount()))
        .allMatch(
            k ->
                Math.hypot(state.flow(k).pFrom(), state.flow(k).qFrom()) < grid.branch(k).rating());
    assertThat(grid.equipment()).extracting(Equipment::key).doesNotHaveDuplicates();
  }

  @Test
  void theSeedAloneDecidesTheNetwork() {
    assertThat(Networks.transmission(57, 3))
        .isEqualTo(Networks.transmission(57, 3))
        .isNotEqualTo(Networks.transmission(57, 4));
  }
}
