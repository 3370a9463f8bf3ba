package org.truebus.acceptance.estimation;

import java.util.Map;
import org.junit.jupiter.api.Nested;
import org.truebus.core.fixtures.Cases;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.tests.SuspectsTest;
import org.truebus.engine.tests.CommonCausesTest;
import org.truebus.engine.tests.LargestResidualTest;
import org.truebus.engine.tests.ModelErrorsTest;
import org.truebus.engine.tests.NumericsTest;
import org.truebus.engine.tests.OutageTest;
import org.truebus.engine.tests.PhasorUnitsTest;
import org.truebus.engine.tests.PlausibilityTest;
import org.truebus.engine.tests.TopologyTest;
import org.truebus.engine.tests.UnnamedErrorsTest;

/** The bundles' tests once more, on public networks, whose oddities no generator has. */
class PublicCasesTest {
  private static final Map<Integer, String> NETWORKS =
      Map.of(
          14, "case14.m",
          30, "case30.m",
          57, "case57.m",
          60, "case60nordic.m",
          89, "case89pegase.m",
          118, "case118.m",
          300, "case300.m",
          1354, "case1354pegase.m");
  private static final Map<Integer, String> READINGS = Map.of(14, "ieee14", 1354, "pegase1354");

  interface Public extends Cases {
    @Override
    default Grid mesh(int buses) {
      return Runs.grid(NETWORKS.get(buses));
    }

    @Override
    default Grid feeder() {
      return Runs.grid("case33bw.m");
    }

    @Override
    default Scan readings(Grid mesh) {
      return Runs.scan(READINGS.get(mesh.busCount()), mesh);
    }
  }

  @Nested
  class CommonCauses extends CommonCausesTest implements Public {
    @Override
    protected String reversedQ() {
      return "The Q readings";
    }
  }

  @Nested
  class LargestResidual extends LargestResidualTest implements Public {
    @Override
    protected int percentNamedAmongMany() {
      return 92;
    }
  }

  @Nested
  class ModelErrors extends ModelErrorsTest implements Public {}

  @Nested
  class Numerics extends NumericsTest implements Public {}

  @Nested
  class Outage extends OutageTest implements Public {}

  @Nested
  class PhasorUnits extends PhasorUnitsTest implements Public {}

  @Nested
  class Plausibility extends PlausibilityTest implements Public {}

  @Nested
  class Suspects extends SuspectsTest implements Public {}

  @Nested
  class Topology extends TopologyTest implements Public {}

  @Nested
  class UnnamedErrors extends UnnamedErrorsTest implements Public {}
}
