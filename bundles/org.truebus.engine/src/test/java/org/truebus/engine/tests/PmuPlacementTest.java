package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Observability;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.fixtures.Sketch;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.engine.result.CheckResult;
import org.truebus.engine.result.PmuPlan;

class PmuPlacementTest {
  private static Scan places(List<Meter> meters) {
    double[] lost = new double[meters.size()];
    Arrays.fill(lost, Double.NaN);
    return new Scan("", meters, lost, meters.stream().mapToDouble(meter -> 0.01).toArray());
  }

  private static CheckResult check(Grid grid, List<Meter> meters, boolean zeroInjection) {
    return Estimates.TRUEBUS.check(grid, places(meters), zeroInjection);
  }

  private static List<String> buses(PmuPlan plan) {
    return plan.pmus().stream().map(PmuPlan.Pmu::bus).toList();
  }

  private static void assertSound(Grid grid, List<Meter> present, boolean zeroInjection) {
    CheckResult result = check(grid, present, zeroInjection);
    List<Meter> least =
        Stream.concat(present.stream(), result.suggestedPmus().meters().stream()).toList();
    assertThat(check(grid, least, zeroInjection).observable()).isTrue();
    assertThat(result.suggestedPmus().pmus().isEmpty()).isEqualTo(result.observable());

    List<Meter> all =
        Stream.concat(present.stream(), result.redundantPmus().meters().stream()).toList();
    assertThat(all).extracting(Meter::id).doesNotHaveDuplicates();
    Scan scan =
        Estimates.byDefault(grid).zeroInjection(zeroInjection).build().prepare(places(all)).scan();
    MeterEquations equations = MeterEquations.of(grid, scan.meters());
    for (String device :
        all.stream().map(Meter::device).filter(it -> !it.isEmpty()).distinct().toList()) {
      BitSet rest = new BitSet();
      IntStream.range(0, scan.size())
          .filter(i -> !scan.meter(i).device().equals(device))
          .forEach(rest::set);
      assertThat(Observability.of(equations, rest).isComplete()).as("without %s", device).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void bothPlansHoldBesideAnyMetersAndPmus(boolean zeroInjection) {
    for (int seed = 0; seed < 30; seed++) {
      Random random = new Random(seed);
      Grid grid = seed % 5 == 0 ? Networks.feeder(30, seed) : Networks.transmission(40, seed);
      grid = seed % 2 == 1 ? Networks.withCouplers(grid, 3, 11, 17) : grid;
      double share = 0.1 * (seed % 7);
      List<Meter> present = new ArrayList<>();
      List<Meter> scada = new Metering(grid).full().exact().meters();
      scada.stream().filter(meter -> random.nextDouble() < share).forEach(present::add);
      for (PmuPlan.Pmu pmu : check(grid, List.of(), false).redundantPmus().pmus()) {
        if (random.nextInt(4) < seed % 3) {
          present.addAll(pmu.meters().subList(0, 1 + random.nextInt(pmu.meters().size())));
          present.removeIf(
              meter -> meter.equals(pmu.meters().get(0)) && !present.contains(pmu.meters().get(1)));
        }
      }
      assertSound(grid, present, zeroInjection);
    }
  }

  @Test
  void theyHoldWhereInjectionMetersTieHundredsOfBusesTogether() {
    Grid grid = Networks.transmission(600, 1);
    Random random = new Random(1);
    Metering metering = new Metering(grid);
    for (int bus = 0; bus < grid.busCount(); bus++) {
      if (random.nextInt(10) < 8) {
        metering.add(MeterType.P, bus, Meter.AT_BUS).add(MeterType.Q, bus, Meter.AT_BUS);
      }
    }
    assertSound(grid, metering.exact().meters(), false);
  }

  @Test
  void twinCircuitsGiveOneEquationAndNotTwo() {
    // By the count of equations a PMU at A would do: B and C are balances for D and E.
    Grid twins = Sketch.of("AB AC AF AG BD BE CD CE").loads("DEFG").grid();
    Grid unlike = Sketch.of("AB AC AF AG BD BE CD").line("CE", 0.02, 0.09, 0).loads("DEFG").grid();

    assertThat(check(unlike, List.of(), true).suggestedPmus().pmus()).hasSize(1);
    assertThat(check(twins, List.of(), true).suggestedPmus().pmus()).hasSize(2);
    assertSound(twins, List.of(), true);
  }

  @Test
  void aNetworkThatScadaObservesNeedsNone() {
    Grid grid = Networks.transmission(30, 1);
    CheckResult result = check(grid, new Metering(grid).full().exact().meters(), false);

    assertThat(result.suggestedPmus().pmus()).isEmpty();
    assertThat(result.redundantPmus().pmus()).isEmpty();
  }

  @Test
  void onePmuJoinsTheIslandsThatFlowMetersMake() {
    Grid chain = Sketch.of("AB BC CD DE EF").loads("BCDEF").grid();
    Scan flows = new Metering(chain).add("v:A pq:A/AB pq:B/BC pq:D/DE pq:E/EF").exact();

    assertThat(buses(check(chain, flows.meters(), false).suggestedPmus()))
        .singleElement()
        .isIn("C", "D");
  }

  @Test
  void aPresentPmuCountsAndMayBeTheOneThatIsLost() {
    Grid chain = Sketch.of("AB BC").loads("BC").grid();
    Scan pmu = new Metering(chain).add("v:B va:B i:B/AB ia:B/AB i:B/BC ia:B/BC").exact();
    CheckResult result = check(chain, pmu.meters(), false);

    assertThat(buses(result.suggestedPmus())).isEmpty();
    assertThat(buses(result.redundantPmus())).containsExactly("A", "C");
  }

  @Test
  void anIslandOfOneBusCannotBeCoveredTwiceAndADeadOneNeedsNothing() {
    Grid grid = Sketch.of("AB").loads("BCD").generator('C').grid();
    PmuPlan plan = check(grid, List.of(), false).redundantPmus();

    assertThat(buses(plan)).containsExactly("A", "B", "C");
    assertThat(plan.exposedBuses()).containsExactly("C");
  }
}
