package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Sketch;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.State;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Totals;

class TotalsTest {
  /** B has a load and a generator, C a bank, and D no unit for the noise in its injection. */
  private final Grid grid =
      Sketch.of("AB BC CA CD DA").loads("BC").generator('B').capacitor('C', 0.1).grid();

  private final ScanResult result =
      Estimates.fit(grid, Metering.withNoise(new Metering(grid).full().exact(), new Random(1)));

  @Test
  void totalsAreThoseOfTheSolvedCase() {
    Grid solved = result.solvedCase().grid();
    Totals totals = result.totals();
    double base = grid.baseMva();

    assertThat(solved.loads()).hasSize(grid.loads().size() + 1);
    assertThat(
            new double[] {
              totals.pLoad(), totals.qLoad(), totals.pGeneration(), totals.qGeneration()
            })
        .containsExactly(
            new double[] {
              base * solved.loads().stream().mapToDouble(Load::p).sum(),
              base * solved.loads().stream().mapToDouble(Load::q).sum(),
              base * solved.generators().stream().mapToDouble(Generator::p).sum(),
              base * solved.generators().stream().mapToDouble(Generator::q).sum()
            },
            within(1e-9));
    assertThat(totals.qLoad() + totals.qShunt() + totals.qLoss())
        .isCloseTo(totals.qGeneration(), within(1e-9));
  }

  @Test
  void onePassGivesEachBusItsOwnInjection() {
    State state = result.state().orElseThrow();
    for (int bus = 0; bus < grid.busCount(); bus++) {
      assertThat(state.injections().p(bus)).isEqualTo(state.p(bus));
      assertThat(state.injections().q(bus)).isEqualTo(state.q(bus));
    }
  }
}
