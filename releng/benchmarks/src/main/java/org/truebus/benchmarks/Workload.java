package org.truebus.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ObjIntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.engine.TrueBus;

/**
 * A network with V, P and Q at every bus and P and Q at every from end, and a cycle of its states
 * in which the loads move.
 */
record Workload(Path file, Grid grid, List<Meter> meters, List<State> states) {
  static final TrueBus TRUEBUS = new TrueBus().withWarnings(warning -> {});

  /** All loads and generators swing by this share over the cycle, and each load also by itself. */
  private static final double SWING = 0.01;

  private static final double JITTER = 0.005;
  private static final int TIES = 8;
  private static final int BUS_NUMBERS = 100_000;

  /** A public MATPOWER case as it stands, by what follows "case" in its name. */
  static Workload of(Path shared, String name) throws IOException {
    return of(shared, name, 1);
  }

  static Workload of(Path shared, String name, int scans) throws IOException {
    Path file = shared.resolve("public/matpower/case" + name + ".m");
    Grid grid = TRUEBUS.readGrid(file);
    Random random = new Random(1);
    List<State> states = new ArrayList<>(List.of(LoadFlow.solve(grid).state()));
    for (int k = 1; k < scans; k++) {
      double level = 1 + SWING * Math.sin(2 * Math.PI * k / scans);
      LoadFlow flow = LoadFlow.solve(moved(grid, level, random), false, states.get(k - 1));
      if (!flow.converged()) {
        throw new IllegalStateException("the load flow of scan " + k + " has no solution");
      }
      states.add(flow.state());
    }
    return new Workload(file, grid, meters(grid), states);
  }

  private static Grid moved(Grid grid, double level, Random random) {
    List<Load> loads = new ArrayList<>();
    for (Load load : grid.loads()) {
      double own = level + JITTER * random.nextGaussian();
      loads.add(load.withPower(own * load.p(), own * load.q()));
    }
    return grid.withSchedule(
        loads, grid.generators().stream().map(g -> g.withOutput(level * g.p(), g.q())).toList());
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

  /** With an ammeter at every from end too. */
  Workload withAmmeters() {
    List<Meter> all = new ArrayList<>(meters);
    for (int k = 0; k < grid.branchCount(); k++) {
      all.add(Meter.of("m" + all.size(), MeterType.I, grid.branch(k).from(), k));
    }
    return new Workload(file, grid, List.copyOf(all), states);
  }

  /** The first scans of the cycle. */
  Workload limit(int scans) {
    return new Workload(file, grid, meters, states.subList(0, scans));
  }

  /** Copies of the network in a chain, each joined to the next by lines between like buses. */
  Workload tied(int copies, Path target) throws IOException {
    StringBuilder text = new StringBuilder("function mpc = tied\nmpc.version = '2';\n");
    text.append("mpc.baseMVA = ").append(grid.baseMva()).append(";\nmpc.bus = [\n");
    text.append(
        copied(
            "bus",
            copies,
            (row, copy) -> {
              renumber(row, 0, copy);
              row[1] = copy > 0 && row[1].equals("3") ? "2" : row[1];
            }));
    text.append("];\nmpc.gen = [\n");
    text.append(copied("gen", copies, (row, copy) -> renumber(row, 0, copy)));
    text.append("];\nmpc.branch = [\n");
    text.append(
        copied(
            "branch",
            copies,
            (row, copy) -> {
              renumber(row, 0, copy);
              renumber(row, 1, copy);
            }));
    int n = grid.busCount();
    for (int tie = TIES; tie < copies * TIES; tie++) {
      int bus = Integer.parseInt(grid.bus(tie % TIES * (n / TIES)).id()) + tie / TIES * BUS_NUMBERS;
      text.append(bus - BUS_NUMBERS).append(' ').append(bus);
      text.append(" 0.001 0.01 0 0 0 0 0 0 1 -360 360;\n");
    }
    Grid all = TRUEBUS.readGrid(Files.writeString(target, text.append("];\n")));
    Topology topology = Topology.of(all);
    List<State> alike =
        states.stream()
            .map(one -> State.of(topology, bus -> one.vm(bus % n), bus -> one.va(bus % n)))
            .toList();
    return new Workload(target, all, meters(all), alike);
  }

  private String copied(String matrix, int copies, ObjIntConsumer<String[]> change)
      throws IOException {
    Matcher rows =
        Pattern.compile("mpc\\." + matrix + " = \\[([^]]*)]").matcher(Files.readString(file));
    StringBuilder text = new StringBuilder();
    for (int copy = 0; copy < copies && rows.find(0); copy++) {
      for (String row : rows.group(1).strip().split(";\\s*")) {
        String[] cells = row.split("\\s+");
        change.accept(cells, copy);
        text.append(String.join(" ", cells)).append(";\n");
      }
    }
    return text.toString();
  }

  private static void renumber(String[] row, int column, int copy) {
    row[column] = Integer.toString(Integer.parseInt(row[column]) + copy * BUS_NUMBERS);
  }

  Scan first() {
    return scans(0).get(0);
  }

  /** A scan of each state, with noise of its own and with so many errors of 25 sigmas. */
  List<Scan> scans(int badMeters) {
    MeterEquations equations = MeterEquations.of(grid, meters);
    double[] sigmas = meters.stream().mapToDouble(Workload::sigma).toArray();
    Random random = new Random(2);
    List<Scan> scans = new ArrayList<>();
    for (State state : states) {
      double[] values = equations.readings(state);
      Arrays.setAll(values, i -> values[i] + sigmas[i] * random.nextGaussian());
      for (int i : random.ints(0, values.length).distinct().limit(badMeters).toArray()) {
        values[i] += (random.nextBoolean() ? 25 : -25) * sigmas[i];
      }
      Arrays.setAll(
          values, i -> meters.get(i).type() == MeterType.I ? Math.abs(values[i]) : values[i]);
      scans.add(new Scan("", meters, values, sigmas));
    }
    return scans;
  }

  private static double sigma(Meter meter) {
    if (meter.type() == MeterType.V) {
      return 0.004;
    }
    return meter.isFlow() ? 0.008 : 0.01;
  }
}
