package org.truebus.core.diagnosis;

import java.util.Arrays;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.sparse.internal.RowPattern;

/**
 * Where the power meters sit, and the branch data that balances need, in flat tables. A bus has two
 * slots, for P and Q. A branch has four: P and Q at its from end, then at its to end. Immutable.
 */
final class PowerPlaces {
  static final int NONE = -1;

  /** The energized branch ends of each bus, as slots. */
  final RowPattern ends;

  /** For each branch: R and X, and the P and Q of its shunts at 1 pu. */
  final double[] series;

  final double[] shunts;

  /** For each branch end, the size of its charging. */
  final double[] charging;

  /** For each branch, the square of its ratio or of the reciprocal, whichever is larger. */
  final double[] behindTap;

  private final int[] firstAtBus;
  private final int[] firstAtEnd;

  /** For each meter, the next one in the same slot. */
  private final int[] next;

  PowerPlaces(MeterEquations equations) {
    Grid grid = equations.topology().grid();
    ends = energizedEnds(equations.topology());
    series = new double[2 * grid.branchCount()];
    shunts = new double[series.length];
    charging = new double[series.length];
    behindTap = new double[grid.branchCount()];
    for (int k = 0; k < grid.branchCount(); k++) {
      describe(k, grid.branch(k));
    }
    firstAtBus = new int[2 * grid.busCount()];
    firstAtEnd = new int[4 * grid.branchCount()];
    Arrays.fill(firstAtBus, NONE);
    Arrays.fill(firstAtEnd, NONE);
    next = new int[equations.meters().size()];
    for (int i = next.length - 1; i >= 0; i--) {
      Meter meter = equations.meters().get(i);
      if (meter.type().isPower() && meter.equipment().isEmpty() && equations.isEnergized(i)) {
        int[] first = meter.isFlow() ? firstAtEnd : firstAtBus;
        int slot = slot(grid, meter) + (meter.type() == MeterType.P ? 0 : 1);
        next[i] = first[slot];
        first[slot] = i;
      }
    }
  }

  private static RowPattern energizedEnds(Topology topology) {
    RowPattern.Builder rows = new RowPattern.Builder(4 * topology.grid().branchCount());
    for (int bus = 0; bus < topology.grid().busCount(); bus++) {
      for (int k = 0; k < topology.degree(bus); k++) {
        if (topology.isEnergized(topology.branchAt(bus, k), bus)) {
          rows.add(end(topology.grid(), topology.branchAt(bus, k), bus));
        }
      }
      rows.endRow();
    }
    return rows.build();
  }

  private void describe(int k, Branch branch) {
    PiSection pi = branch.section();
    series[2 * k] = pi.r();
    series[2 * k + 1] = pi.x();
    shunts[2 * k] = pi.gFrom() + pi.gTo();
    shunts[2 * k + 1] = -pi.bFrom() - pi.bTo();
    charging[2 * k] = Math.abs(pi.bFrom());
    charging[2 * k + 1] = Math.abs(pi.bTo());
    behindTap[k] = Math.pow(Math.max(branch.ratio(), 1 / branch.ratio()), 2);
  }

  /** The slot of P where a meter sits. */
  static int slot(Grid grid, Meter meter) {
    return meter.isFlow() ? end(grid, meter.branch(), meter.bus()) : 2 * meter.bus();
  }

  static int end(Grid grid, int branch, int bus) {
    return 4 * branch + (grid.branch(branch).from() == bus ? 0 : 2);
  }

  /** For each slot of a bus, the first meter that has a reading. */
  int[] atBus(Scan scan) {
    return firstRead(firstAtBus, scan);
  }

  int[] atEnd(Scan scan) {
    return firstRead(firstAtEnd, scan);
  }

  private int[] firstRead(int[] first, Scan scan) {
    int[] read = first.clone();
    for (int slot = 0; slot < read.length; slot++) {
      while (read[slot] != NONE && scan.isLost(read[slot])) {
        read[slot] = next[read[slot]];
      }
    }
    return read;
  }
}
