package org.truebus.core.internal.observability;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Topology;
import org.truebus.core.internal.equations.EquipmentTerms;
import org.truebus.core.internal.equations.PortLayout;
import org.truebus.sparse.internal.PrimeField;
import org.truebus.sparse.internal.RowSpace;

/**
 * Which quantities some meters determine. It holds one random change of the state that no meter
 * would notice: what that change leaves alone is determined.
 */
public final class Determined {
  private final Topology topology;
  private final long[] unseen;
  private final BitSet free = new BitSet();
  private final boolean complete;
  private final boolean plain;

  /** Whether no state at all is left open, which answers every question at once. */
  private final boolean whole;

  Determined(PortLayout layout, Evidence evidence, Coupling coupling) {
    topology = layout.topology();
    Equalities groups = new Equalities(layout, evidence.decisive, evidence.references, coupling);
    StructuralRows rows = new StructuralRows(topology, groups, coupling);
    rows.addRows(layout, evidence.decisive);
    RowSpace space = rows.analyse();
    long[] byColumn = space.nullVector();
    unseen = new long[topology.stateCount()];
    boolean allVoltages = true;
    for (int state = 0; state < unseen.length; state++) {
      int column = groups.column(state);
      unseen[state] = column == Equalities.KNOWN ? 0 : byColumn[column];
      allVoltages &= unseen[state] == 0 || state >= 2 * topology.nodeCount();
    }
    complete = allVoltages;
    whole = Arrays.stream(unseen).allMatch(change -> change == 0);
    plain = groups.columns() == 0 || groups.state(0) >= 2 * topology.nodeCount();
    for (int column = 0; column < groups.columns(); column++) {
      free.set(groups.state(column), space.isFree(column));
    }
  }

  /** A smallest set of states that, once fixed, would settle all others. */
  BitSet freeStates() {
    return (BitSet) free.clone();
  }

  /** Equal for two nodes exactly when their difference in angle and magnitude is determined. */
  long islandKey(int node) {
    return PrimeField.add(unseen[2 * node], PrimeField.multiply(unseen[2 * node + 1], 1L << 31));
  }

  public boolean isPlain() {
    return plain;
  }

  public boolean isComplete() {
    return complete;
  }

  public boolean magnitude(int node) {
    return unseen[2 * node + 1] == 0;
  }

  public boolean angle(int node) {
    return unseen[2 * node] == 0 && magnitude(node);
  }

  /** Whether a part of the flow into a branch at a bus is determined. */
  public boolean flow(int branch, int bus, int part) {
    return whole || voltagesAcross(branch, bus) && tieFlow(branch, bus, part) == 0;
  }

  /** Whether a part of the injection at a bus is determined. */
  public boolean injection(int bus, int part) {
    return whole || injectionPlus(0, bus, part);
  }

  /** Whether a part of the power of a unit or bank at a bus is determined. */
  public boolean equipment(EquipmentTerms terms, int bus, int part) {
    long ofStates = 0;
    for (int state : terms.states()) {
      ofStates = PrimeField.add(ofStates, unseen[state + part]);
    }
    return terms.injectionSign() == 0
        ? ofStates == 0 && magnitude(topology.node(bus))
        : injectionPlus(PrimeField.negate(ofStates), bus, part);
  }

  private boolean injectionPlus(long unseenPower, int bus, int part) {
    long throughTies = unseenPower;
    for (int k = 0; k < topology.degree(bus); k++) {
      if (!voltagesAcross(topology.branchAt(bus, k), bus)) {
        return false;
      }
      throughTies = PrimeField.add(throughTies, tieFlow(topology.branchAt(bus, k), bus, part));
    }
    return throughTies == 0 && (!topology.isLive(bus) || magnitude(topology.node(bus)));
  }

  /** Whether the value of a channel is determined. */
  public boolean channel(PortLayout layout, int channel) {
    if (whole) {
      return true;
    }
    int port = channel / 2;
    boolean voltage =
        layout.isAngle(channel) ? angle(layout.node(port)) : magnitude(layout.node(port));
    return voltage
        && switch (layout.kind(port)) {
          case VOLTAGE -> true;
          case POWER -> power(layout, port, channel % 2);
          case CURRENT -> power(layout, port, 0) && power(layout, port, 1);
        };
  }

  private boolean power(PortLayout layout, int port, int part) {
    Optional<EquipmentTerms> terms = layout.equipment(port);
    if (terms.isPresent()) {
      return equipment(terms.get(), layout.bus(port), part);
    }
    return layout.isInjection(port)
        ? injection(layout.bus(port), part)
        : flow(layout.branch(port, 0), layout.bus(port), part);
  }

  private boolean voltagesAcross(int index, int bus) {
    if (!topology.isEnergized(index, bus)) {
      return true;
    }
    int near = topology.node(bus);
    if (!topology.isSeries(index)) {
      return magnitude(near);
    }
    int far = topology.node(topology.grid().branch(index).farBus(bus));
    return magnitude(near) && magnitude(far) && unseen[2 * near] == unseen[2 * far];
  }

  private long tieFlow(int index, int bus, int part) {
    if (topology.tie(index) == Topology.NONE) {
      return 0;
    }
    Branch tie = topology.grid().branch(index);
    long flow = unseen[topology.flowIndex(index) + part];
    return bus == tie.from() ? flow : PrimeField.negate(flow);
  }
}
