package org.truebus.core.internal.observability;

import java.util.BitSet;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Topology;
import org.truebus.core.internal.equations.PortLayout;
import org.truebus.core.internal.equations.PortLayout.Kind;
import org.truebus.core.internal.util.DisjointSets;

/**
 * What the simplest meters settle without any algebra. A voltmeter makes a state known; a flow
 * makes the states at the two ends of its branch known together. Each group of states that is not
 * yet known becomes one column of the equations that remain, and usually none is left.
 */
final class Equalities {
  static final int KNOWN = -1;

  private final int[] columnOfState;
  private final int[] stateOfColumn;
  private final int columns;

  /** Groups the states by the given channels, with the given states known from the start. */
  Equalities(PortLayout layout, BitSet channels, BitSet known, Coupling coupling) {
    int states = layout.topology().stateCount();
    // Item 0 stands for all that is known, and item k + 1 for state k.
    DisjointSets groups = new DisjointSets(states + 1);
    known.stream().forEach(state -> groups.join(0, state + 1));
    for (int c = channels.nextSetBit(0); c >= 0; c = channels.nextSetBit(c + 1)) {
      int port = c / 2;
      if (layout.kind(port) == Kind.VOLTAGE) {
        groups.join(0, 2 * layout.node(port) + c % 2 + 1);
      } else if (layout.isFlow(port)) {
        boolean alone = coupling == Coupling.NONE || channels.get(c ^ 1);
        joinEnds(groups, layout.topology(), layout.branch(port, 0), c % 2, alone);
      }
    }
    columnOfState = new int[states];
    stateOfColumn = new int[states];
    int count = 0;
    for (int state = 0; state < states; state++) {
      int first = groups.find(state + 1) - 1;
      if (first == state) {
        stateOfColumn[count] = state;
        columnOfState[state] = count++;
      } else {
        columnOfState[state] = first < 0 ? KNOWN : columnOfState[first];
      }
    }
    columns = count;
  }

  private static void joinEnds(
      DisjointSets groups, Topology topology, int index, int part, boolean speaksAlone) {
    if (topology.tie(index) != Topology.NONE) {
      groups.join(0, topology.flowIndex(index) + part + 1);
    } else if (speaksAlone && topology.isSeries(index)) {
      Branch branch = topology.grid().branch(index);
      groups.join(
          topology.angleIndex(branch.from()) + part + 1,
          topology.angleIndex(branch.to()) + part + 1);
    }
  }

  int columns() {
    return columns;
  }

  int column(int state) {
    return columnOfState[state];
  }

  /** The first state of a column's group. */
  int state(int column) {
    return stateOfColumn[column];
  }
}
