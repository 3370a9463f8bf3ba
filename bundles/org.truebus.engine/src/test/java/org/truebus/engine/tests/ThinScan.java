package org.truebus.engine.tests;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Angles;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.core.grid.State;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ScanResult;

/** Clean but noisy readings of a few meters, placed at random on a seeded network. */
record ThinScan(Grid grid, State truth, Scan scan) {
  private static final int BUSES = 30;

  enum Kind {
    MESH,
    FEEDER,
    /** A mesh with very short and series-compensated branches. */
    SHORT_LINES,
    /** A mesh just short of the most load that it can carry. */
    NEAR_COLLAPSE,
    /** A mesh with ammeters as well. */
    AMMETERS
  }

  static ThinScan of(Kind kind, int seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    Grid grid = network(kind, seed, random);
    Metering meters = new Metering(grid);
    double share = 0.3 + 0.4 * random.nextDouble();
    boolean pairs = random.nextBoolean();
    for (int bus = 0; bus < grid.busCount(); bus++) {
      if (random.nextDouble() < (pairs ? share / 2 : share)) {
        meters.add(MeterType.V, bus, Meter.AT_BUS);
      }
      addPowers(meters, bus, Meter.AT_BUS, share, pairs, random);
    }
    for (int k = 0; k < grid.branchCount(); k++) {
      for (int bus : new int[] {grid.branch(k).from(), grid.branch(k).to()}) {
        addPowers(meters, bus, k, 0.7 * share, pairs, random);
        if (kind == Kind.AMMETERS && random.nextInt(4) == 0) {
          meters.add(MeterType.I, bus, k);
        }
      }
    }
    Scan exact = meters.exact();
    double[] sigmas = exact.sigmas();
    for (int i = 0; i < sigmas.length && kind == Kind.FEEDER; i++) {
      sigmas[i] *= exact.meter(i).type().isPower() ? 0.1 : 1;
    }
    return new ThinScan(grid, meters.truth(), Metering.withNoise(exact.withSigmas(sigmas), random));
  }

  private static void addPowers(
      Metering meters, int bus, int branch, double share, boolean pairs, Random random) {
    boolean active = random.nextDouble() < share;
    if (active) {
      meters.add(MeterType.P, bus, branch);
    }
    if (pairs ? active : random.nextDouble() < share) {
      meters.add(MeterType.Q, bus, branch);
    }
  }

  private static Grid network(Kind kind, int seed, Random random) {
    return switch (kind) {
      case MESH, AMMETERS -> Networks.transmission(BUSES, seed);
      case FEEDER -> shortened(Networks.feeder(2 * BUSES, seed), 0, random);
      case SHORT_LINES -> shortened(Networks.transmission(BUSES, seed), 0.07, random);
      case NEAR_COLLAPSE -> nearCollapse(Networks.transmission(BUSES / 2, seed));
    };
  }

  /** One branch in five is 10 to 1,000 times shorter, and a share have a negative reactance. */
  private static Grid shortened(Grid grid, double compensated, Random random) {
    List<Branch> branches = new ArrayList<>();
    for (Branch branch : grid.branches()) {
      PiSection pi = branch.section();
      double length = random.nextInt(5) == 0 ? Math.pow(10, -1 - 2 * random.nextDouble()) : 1;
      double x = pi.x() * (random.nextDouble() < compensated ? -0.3 : 1);
      branches.add(branch.withSection(PiSection.of(length * pi.r(), length * x, 0)));
    }
    Grid changed = grid.withBranches(branches);
    return isSound(changed) ? changed : shortened(grid, compensated, random);
  }

  private static Grid nearCollapse(Grid grid) {
    Grid heavier =
        grid.withSchedule(
            grid.loads().stream().map(l -> l.withPower(1.05 * l.p(), 1.05 * l.q())).toList(),
            grid.generators());
    return isSound(heavier) ? nearCollapse(heavier) : grid;
  }

  private static boolean isSound(Grid grid) {
    LoadFlow flow = LoadFlow.solve(grid);
    return flow.converged() && flow.state().isRealistic();
  }

  /** The largest error of a magnitude or an angle that a result gives, in its stated sigmas. */
  double worstError(ScanResult result) {
    double worst = 0;
    for (int bus = 0; bus < grid.busCount(); bus++) {
      BusResult row = result.buses().get(bus);
      double angle = Math.toDegrees(Angles.wrap(Math.toRadians(row.va()) - truth.va(bus)));
      for (double error :
          new double[] {(row.vm() - truth.vm(bus)) / row.vmSigma(), angle / row.vaSigma()}) {
        worst = Math.abs(error) > worst ? Math.abs(error) : worst;
      }
    }
    return worst;
  }
}
