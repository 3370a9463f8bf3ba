package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.truebus.core.estimation.Jacobian;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Sketch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.CheckResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.MeterCheck;

/** Properties that hold for any network and any placement of meters. */
class RandomPlacementsTest {
  private static final int TRIALS = 600;
  private static final double DEPENDENT = 1e-9;

  private static Grid network(Random random, boolean plain) {
    int buses = 2 + random.nextInt(11);
    Sketch sketch = new Sketch();
    int chords = random.nextInt(buses);
    for (int k = 1; k < buses + chords; k++) {
      int to = k < buses ? k : 1 + random.nextInt(buses - 1);
      String id = "" + (char) ('A' + random.nextInt(to)) + (char) ('A' + to) + k;
      if (!plain && random.nextInt(8) == 0) {
        sketch.breaker(id, true);
      } else {
        double x = 0.02 + 0.05 * random.nextDouble();
        sketch.line(id, x * (0.1 + 0.4 * random.nextDouble()), x, plain ? 0 : 0.02);
      }
      sketch.load((char) ('A' + to), 0.1 * random.nextDouble(), 0.04 * random.nextDouble());
    }
    return sketch.grid();
  }

  private static Metering place(Grid grid, Random random) {
    Metering meters = new Metering(grid);
    double share = 0.15 + 0.4 * random.nextDouble();
    boolean pairs = random.nextBoolean();
    double phasors = random.nextInt(4) == 0 ? 0.15 : 0;
    for (int place = 0; place < grid.busCount() + grid.branchCount(); place++) {
      int branch = Math.max(Meter.AT_BUS, place - grid.busCount());
      int bus = place;
      if (branch != Meter.AT_BUS) {
        bus = random.nextBoolean() ? grid.branch(branch).from() : grid.branch(branch).to();
      } else {
        if (random.nextDouble() < share) {
          meters.add(MeterType.V, bus, branch);
        }
        if (random.nextDouble() < phasors) {
          meters.add(MeterType.VA, bus, branch);
        }
      }
      boolean active = random.nextDouble() < share;
      if (active) {
        meters.add(MeterType.P, bus, branch);
      }
      if (pairs ? active : random.nextDouble() < share) {
        meters.add(MeterType.Q, bus, branch);
      }
    }
    return meters;
  }

  /** Whether the dense Jacobian at a flat start has full rank, with a reference if it needs one. */
  private static boolean hasFullRank(Grid grid, Scan scan) {
    Topology topology = Topology.of(grid);
    Jacobian h =
        MeterEquations.of(topology, scan.meters()).jacobian(State.of(topology, bus -> 1, bus -> 0));
    double[][] dense = new double[scan.size() + 1][topology.stateCount()];
    for (int i = 0; i < scan.size(); i++) {
      for (int k = 0; k < h.length(i); k++) {
        dense[i][h.column(i, k)] = h.derivative(i, k);
      }
    }
    dense[scan.size()][0] = scan.meters().stream().anyMatch(m -> m.type().isAngle()) ? 0 : 1;
    double[] values =
        new SingularValueDecomposition(MatrixUtils.createRealMatrix(dense)).getSingularValues();
    return Arrays.stream(values).filter(value -> value > DEPENDENT).count()
        == topology.stateCount();
  }

  @Test
  void theVerdictIsThatOfTheJacobiansRank() {
    int observable = 0;
    for (int seed = 0; seed < TRIALS; seed++) {
      Random random = new Random(seed);
      random.nextInt();
      Grid grid = network(random, true);
      Scan scan = place(grid, random).exact();
      boolean verdict = MeterCheck.run(grid, scan, false).observable();
      assertThat(verdict).as("seed %d", seed).isEqualTo(hasFullRank(grid, scan));
      observable += verdict ? 1 : 0;
    }
    assertThat(observable).isBetween(TRIALS / 5, 4 * TRIALS / 5);
  }

  @Test
  void suggestedMetersMakeItObservableAndReinforcementsLeaveNoneCritical() {
    for (int seed = 0; seed < TRIALS; seed++) {
      Random random = new Random(seed);
      random.nextInt();
      Grid grid = network(random, seed % 2 == 0);
      Metering meters = place(grid, random);
      meters.add(MeterCheck.run(grid, meters.exact(), false).suggestedMeters());
      CheckResult mended = MeterCheck.run(grid, meters.exact(), false);
      assertThat(mended.observable()).as("seed %d", seed).isTrue();
      assertThat(mended.islands()).hasSize(1);

      meters.add(mended.reinforcingMeters());
      assertThat(MeterCheck.run(grid, meters.exact(), false).criticalMeters())
          .as("seed %d", seed)
          .isEmpty();
    }
  }

  @Test
  void everyValueGivenIsTrueAndAnotherMeterTakesNoneAway() {
    for (int seed = 0; seed < TRIALS; seed++) {
      Random random = new Random(seed);
      random.nextInt();
      Grid grid = network(random, seed % 2 == 0);
      Metering meters = place(grid, random);
      ScanResult result = Estimates.estimate(grid, meters.exact());
      assertThat(result.status()).as("seed %d", seed).isNotEqualTo(Status.DIVERGED);
      assertThat(result.badMeters()).as("seed %d", seed).isEmpty();
      assertThat(Estimates.voltageError(result, meters.truth()))
          .as("seed %d", seed)
          .isLessThan(1e-6);
      for (int k = 0; k < grid.branchCount(); k++) {
        double error = result.branches().get(k).pFrom() - 100 * meters.truth().flow(k).pFrom();
        assertThat(Math.abs(error) > 1e-4).as("seed %d, branch %d", seed, k).isFalse();
      }

      if (meters.exact().meters().stream().anyMatch(meter -> meter.type().isAngle())) {
        continue; // An angle meter that becomes usable moves the reference to its clock.
      }
      List<String> blind = MeterCheck.run(grid, meters.exact(), false).unobservableBuses();
      meters.add(
          random.nextBoolean() ? MeterType.V : MeterType.P,
          random.nextInt(grid.busCount()),
          Meter.AT_BUS);
      assertThat(MeterCheck.run(grid, meters.exact(), false).unobservableBuses())
          .as("seed %d", seed)
          .isSubsetOf(blind);
    }
  }

  @Test
  void noiseNeverBreaksAThinPlacement() {
    List<String> failed = new ArrayList<>();
    for (int seed = 0; seed < TRIALS; seed++) {
      Random random = new Random(seed);
      random.nextInt();
      Grid grid = network(random, seed % 2 == 0);
      Metering meters = place(grid, random);
      ScanResult result = Estimates.fit(grid, Metering.withNoise(meters.exact(), random));
      boolean honest = result.status() != Status.DIVERGED;
      for (int bus = 0; bus < grid.busCount(); bus++) {
        BusResult row = result.buses().get(bus);
        honest &= !(Math.abs(row.vm() - meters.truth().vm(bus)) > 5 * row.vmSigma());
      }
      if (!honest) {
        failed.add(seed + " " + result.status());
      }
    }
    assertThat(failed).isEmpty();
  }

  @Test
  void ammetersLeadToTheTrueStateOrToAFindingThatItIsAmbiguous() {
    List<String> misled = new ArrayList<>();
    int warned = 0;
    for (int seed = 0; seed < 5 * TRIALS; seed++) {
      Random random = new Random(seed);
      random.nextInt();
      Grid grid = network(random, seed % 2 == 0);
      Metering meters = place(grid, random);
      for (int k = 0; k < grid.branchCount(); k++) {
        if (random.nextInt(3) == 0) {
          meters.add(MeterType.I, grid.branch(k).from(), k);
        }
      }
      ScanResult result = Estimates.estimate(grid, meters.exact());
      if (Estimates.findings(result, Finding.Kind.AMBIGUOUS).stream()
          .anyMatch(finding -> finding.message().contains("too vague"))) {
        warned++;
      } else if (Estimates.voltageError(result, meters.truth()) > 1e-5) {
        misled.add(seed + " " + result.status());
      }
    }
    assertThat(misled).isEmpty();
    assertThat(warned).isBetween(1, TRIALS);
  }
}
