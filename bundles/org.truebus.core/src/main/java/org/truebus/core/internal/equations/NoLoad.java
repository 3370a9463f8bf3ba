package org.truebus.core.internal.equations;

import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;

/** The flat start of a network that has phase shifters. */
public final class NoLoad {
  private NoLoad() {}

  /** A state vector at 1 pu, whose angles follow the shifts along a tree from each reference. */
  public static double[] state(Topology topology) {
    Grid grid = topology.grid();
    double[] x = new double[topology.stateCount()];
    boolean[] reached = new boolean[grid.busCount()];
    int[] queue = new int[grid.busCount()];
    int size = 0;
    for (int island = 0; island < topology.islandCount(); island++) {
      int bus = topology.referenceBus(island);
      x[topology.angleIndex(bus)] = grid.bus(bus).va();
      x[topology.angleIndex(bus) + 1] = 1;
      reached[bus] = true;
      queue[size++] = bus;
    }
    for (int next = 0; next < size; next++) {
      int bus = queue[next];
      for (int k = 0; k < topology.degree(bus); k++) {
        int index = topology.branchAt(bus, k);
        Branch branch = grid.branch(index);
        int far = branch.farBus(bus);
        if (reached[far] || !topology.isSeries(index) && topology.tie(index) == Topology.NONE) {
          continue;
        }
        reached[far] = true;
        queue[size++] = far;
        if (x[topology.angleIndex(far) + 1] == 0) {
          double lag = bus == branch.from() ? branch.shift() : -branch.shift();
          x[topology.angleIndex(far)] = x[topology.angleIndex(bus)] - lag;
          x[topology.angleIndex(far) + 1] = 1;
        }
      }
    }
    return x;
  }
}
