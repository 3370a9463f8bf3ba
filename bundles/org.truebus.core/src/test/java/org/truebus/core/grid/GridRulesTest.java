package org.truebus.core.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.truebus.core.fixtures.Sketch;

class GridRulesTest {
  private final Grid grid = Sketch.of("AB BC").grid();

  private static void refuses(Runnable making, String message) {
    assertThatIllegalArgumentException().isThrownBy(making::run).withMessageStartingWith(message);
  }

  private Grid withLoads(Load... loads) {
    return grid.withSchedule(List.of(loads), grid.generators());
  }

  @Test
  void refusesAnIdThatIsUsedTwiceWithinAKind() {
    refuses(() -> grid.withBranch(1, grid.branch(0)), "two branches have the id 'AB'");
    refuses(
        () -> grid.withBuses(List.of(grid.bus(0), grid.bus(1), grid.bus(0))),
        "two buses have the id 'A'");
    Load load = new Load(1, 0.1, 0, "x");
    refuses(
        () -> grid.withEquipment(List.of(load, load.at(2)), unit -> unit.bus() == 1),
        "two loads have the id 'x'");
    assertThat(withLoads(new Load(1, 0.1, 0), new Load(1, 0.1, 0)).loads()).hasSize(2);
  }

  @Test
  void saysWhichElementNamesAWrongBus() {
    refuses(
        () -> grid.withBranch(1, grid.branch(1).withEnds(1, 3)),
        "branch 'BC' names the bus at index 3, but the grid has 3");
    refuses(() -> withLoads(new Load(-1, 0.1, 0, "x")), "load 'x' names the bus at index -1");
    refuses(() -> withLoads(new Load(1, 0, 0), new Load(7, 0, 0)), "the load at index 1 names");
  }
}
