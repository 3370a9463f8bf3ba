package org.truebus.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Shunt;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.engine.TrueBus;

/**
 * A network with V, P and Q at every bus and P and Q at every from end, and scans of it that differ
 * in their noise.
 */
record Workload(Grid grid, List<Scan> scans) {
  static final TrueBus TRUEBUS = new TrueBus().withWarnings(warning -> {});
  static final String TENFOLD = "10x9241pegase";

  private static final int SCANS = 8;
  private static final int TIES = 8;

  /** A public MATPOWER case, by what follows "case" in its name. */
  static Workload of(Path shared, String name) throws IOException {
    boolean tenfold = name.equals(TENFOLD);
    Grid single =
        TRUEBUS.readGrid(
            shared.resolve("public/matpower/case" + (tenfold ? "9241pegase" : name) + ".m"));
    State solved = LoadFlow.solve(single).state();
    Grid grid = tenfold ? tied(single, 10) : single;
    int n = single.busCount();
    State truth = State.of(Topology.of(grid), bus -> solved.vm(bus % n), bus -> solved.va(bus % n));
    List<Meter> meters = meters(grid);
    double[] exact = MeterEquations.of(grid, meters).readings(truth);
    double[] sigmas = meters.stream().mapToDouble(Workload::sigma).toArray();
    Random random = new Random(1);
    List<Scan> scans = new ArrayList<>();
    for (int k = 0; k < SCANS; k++) {
      double[] values = new double[exact.length];
      Arrays.setAll(values, i -> exact[i] + sigmas[i] * random.nextGaussian());
      scans.add(new Scan("", meters, values, sigmas));
    }
    return new Workload(grid, scans);
  }

  /** Copies of a grid in a chain, each joined to the next by lines between like buses. */
  private static Grid tied(Grid grid, int copies) {
    int n = grid.busCount();
    List<Bus> buses = new ArrayList<>();
    List<Branch> branches = new ArrayList<>();
    List<Shunt> shunts = new ArrayList<>();
    for (int first = 0; first < copies * n; first += n) {
      for (Bus bus : grid.buses()) {
        buses.add(first == 0 ? bus : Bus.of(first + "-" + bus.id(), Bus.Role.PQ));
      }
      for (Branch b : grid.branches()) {
        branches.add(
            new Branch(
                first + "-" + b.id(),
                "",
                "",
                b.kind(),
                first + b.from(),
                first + b.to(),
                b.section(),
                b.ratio(),
                b.shift(),
                true,
                true,
                0));
      }
      for (Shunt shunt : grid.shunts()) {
        shunts.add(new Shunt(first + shunt.bus(), shunt.g(), shunt.b()));
      }
      for (int tie = 0; tie < TIES && first > 0; tie++) {
        int bus = first + tie * (n / TIES);
        branches.add(Branch.line("tie-" + bus, bus - n, bus, 0.001, 0.01, 0));
      }
    }
    return new Grid(TENFOLD, grid.baseMva(), buses, branches, List.of(), shunts, List.of());
  }

  private static List<Meter> meters(Grid grid) {
    List<Meter> meters = new ArrayList<>();
    for (int bus = 0; bus < grid.busCount(); bus++) {
      for (MeterType type : List.of(MeterType.V, MeterType.P, MeterType.Q)) {
        meters.add(Meter.of("m" + meters.size(), type, bus, Meter.AT_BUS));
      }
    }
    for (int k = 0; k < grid.branchCount(); k++) {
      for (MeterType type : List.of(MeterType.P, MeterType.Q)) {
        meters.add(Meter.of("m" + meters.size(), type, grid.branch(k).from(), k));
      }
    }
    return List.copyOf(meters);
  }

  private static double sigma(Meter meter) {
    if (meter.type() == MeterType.V) {
      return 0.004;
    }
    return meter.isFlow() ? 0.008 : 0.01;
  }

  Scan first() {
    return scans.get(0);
  }

  /** The first scan, with an error of 25 sigmas on one meter in 600. */
  Scan withBadMeters() {
    Random random = new Random(2);
    double[] values = first().values();
    random
        .ints(0, values.length)
        .distinct()
        .limit(Math.max(1, Math.round(values.length / 600.0)))
        .boxed()
        .toList()
        .forEach(i -> values[i] += (random.nextBoolean() ? 25 : -25) * first().sigma(i));
    return first().withValues(values);
  }

  /** The first scan, with a third of its readings lost. */
  Scan thinned() {
    Random random = new Random(3);
    return first()
        .withValues(
            Arrays.stream(first().values())
                .map(value -> random.nextInt(3) == 0 ? Double.NaN : value)
                .toArray());
  }
}
