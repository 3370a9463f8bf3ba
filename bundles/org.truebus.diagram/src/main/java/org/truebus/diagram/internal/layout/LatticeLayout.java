package org.truebus.diagram.internal.layout;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.truebus.core.plugin.Cancellation;
import org.truebus.diagram.internal.scene.Scene;
import org.truebus.diagram.internal.scene.Vec;

/**
 * A quick layout for large networks. Buses are dealt into the cells of a lattice by the network's
 * overall shape, and then swapped by simulated annealing to shorten the branches.
 */
final class LatticeLayout {
  private static final double CELLS_PER_BUS = 2.6;
  private static final double CELL_WIDTH = 220;
  private static final double CELL_HEIGHT = 200;
  private static final double GAP = 90;
  private static final int EMPTY = -1;
  private static final int SWEEPS = 500;

  /** In cells of branch length: the price of a bus in the next cell, and of a level branch. */
  private static final double CROWDING = 0.55;

  private static final double LEVEL = 0.9;

  private final Topology topology;
  private final int columns;
  private final int rows;
  private final int[] cells;
  private final int[] column;
  private final int[] row;

  LatticeLayout(Topology topology) {
    this.topology = topology;
    rows = (int) Math.ceil(Math.sqrt(CELLS_PER_BUS * topology.size() / 1.4)) + 1;
    columns = (int) Math.ceil(CELLS_PER_BUS * topology.size() / rows) + 1;
    cells = new int[rows * columns];
    Arrays.fill(cells, EMPTY);
    column = new int[topology.size()];
    row = new int[topology.size()];
  }

  Arrangement run(Cancellation cancellation) {
    List<Integer> buses = IntStream.range(0, topology.size()).boxed().collect(Collectors.toList());
    deal(buses, PivotScaling.coordinates(topology), 0, 0, columns, rows);
    SplittableRandom random = new SplittableRandom(1);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      cancellation.check();
      double temperature = 4 * Math.pow(0.02, sweep / (double) SWEEPS);
      for (int bus = 0; bus < topology.size(); bus++) {
        tryMove(bus, temperature, random);
      }
    }
    return arrangement();
  }

  /** Halves a block of cells, and gives each half its share of the buses that lie that way. */
  private void deal(
      List<Integer> buses, double[][] shape, int left, int top, int width, int height) {
    if (buses.size() == 1) {
      put(buses.get(0), left + width / 2, top + height / 2);
    } else if (buses.size() > 1) {
      boolean wide = width >= height;
      buses.sort(Comparator.comparingDouble(bus -> shape[wide ? 0 : 1][bus]));
      int span = wide ? width : height;
      int half = span / 2;
      int share = (int) Math.round(buses.size() * (double) half / span);
      deal(buses.subList(0, share), shape, left, top, wide ? half : width, wide ? height : half);
      List<Integer> rest = buses.subList(share, buses.size());
      if (wide) {
        deal(rest, shape, left + half, top, width - half, height);
      } else {
        deal(rest, shape, left, top + half, width, height - half);
      }
    }
  }

  /** Tries a cell near the bus, or near one of its neighbours. */
  private void tryMove(int bus, double temperature, SplittableRandom random) {
    int[] neighbours = topology.neighbours[bus];
    int near =
        neighbours.length == 0 || random.nextBoolean()
            ? bus
            : neighbours[random.nextInt(neighbours.length)];
    int x = column[near] + random.nextInt(-2, 3);
    int y = row[near] + random.nextInt(-2, 3);
    if (x < 0 || y < 0 || x >= columns || y >= rows) {
      return;
    }
    int other = cells[y * columns + x];
    int oldX = column[bus];
    int oldY = row[bus];
    double before = cost(bus) + cost(other);
    put(other, oldX, oldY);
    put(bus, x, y);
    double rise = cost(bus) + cost(other) - before;
    if (rise > 0 && random.nextDouble() > Math.exp(-rise / temperature)) {
      put(other, x, y);
      put(bus, oldX, oldY);
    }
  }

  private void put(int bus, int x, int y) {
    cells[y * columns + x] = bus;
    if (bus != EMPTY) {
      column[bus] = x;
      row[bus] = y;
    }
  }

  private double cost(int bus) {
    if (bus == EMPTY) {
      return 0;
    }
    int x = column[bus];
    int y = row[bus];
    double cost =
        CROWDING
            * (occupied(x - 1, y)
                + occupied(x + 1, y)
                + 0.5 * (occupied(x, y - 1) + occupied(x, y + 1)));
    for (int other : topology.neighbours[bus]) {
      int dx = column[other] - x;
      int dy = row[other] - y;
      cost += Math.sqrt(dx * dx + dy * dy) + (dy == 0 ? LEVEL : 0);
    }
    return cost;
  }

  private int occupied(int x, int y) {
    return x >= 0 && y >= 0 && x < columns && y < rows && cells[y * columns + x] != EMPTY ? 1 : 0;
  }

  /** A bar that is too long for its cell pushes the rest of its row aside. */
  private Arrangement arrangement() {
    int[] up = topology.above.clone();
    int[] down = topology.below.clone();
    for (int[] ends : topology.ends) {
      (row[ends[1]] < row[ends[0]] ? up : down)[ends[0]]++;
      (row[ends[0]] < row[ends[1]] ? up : down)[ends[1]]++;
    }
    Arrangement arrangement = new Arrangement();
    double free = 0;
    for (int cell = 0; cell < cells.length; cell++) {
      int bus = cells[cell];
      free = cell % columns == 0 ? Double.NEGATIVE_INFINITY : free;
      if (bus != EMPTY) {
        double length = Math.max(2, Math.max(up[bus], down[bus])) * Scene.PITCH;
        double x = Math.max(column[bus] * CELL_WIDTH, free + length / 2);
        free = x + length / 2 + GAP + topology.meters[bus] * Scene.PITCH / 2;
        arrangement.place(
            topology.buses.get(bus), new Vec(x, row[bus] * CELL_HEIGHT).snapped(), length);
      }
    }
    return arrangement;
  }
}
