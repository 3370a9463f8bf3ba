package org.truebus.core.internal.observability;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.core.grid.Topology;
import org.truebus.core.internal.equations.PortLayout;
import org.truebus.core.internal.equations.PortLayout.Kind;
import org.truebus.core.meter.Meter;
import org.truebus.sparse.internal.PrimeField;
import org.truebus.sparse.internal.RowPattern;
import org.truebus.sparse.internal.RowSpace;

/**
 * Writes the meter equations of an unloaded network over the prime field, one row at a time. Each
 * impedance becomes a pseudo-random number, the same for equal impedances. Rank then depends on the
 * places of the meters and on true symmetries, such as twin circuits, and not on size.
 *
 * <p>A <em>part</em> is 0 for active power or an angle, and 1 for reactive power or a magnitude.
 */
final class StructuralRows {
  /** Impedance angles this close, in radians, are taken as equal. */
  private static final double ANGLE_STEP = Math.PI / 2000;

  private final Topology topology;
  private final Equalities equalities;
  private final Coupling coupling;
  private final RowPattern.Builder pattern;
  private final BitSet inUse = new BitSet();
  private long[] coefficients = new long[16];

  StructuralRows(Topology topology, Equalities equalities, Coupling coupling) {
    this.topology = topology;
    this.equalities = equalities;
    this.coupling = coupling;
    pattern = new RowPattern.Builder(equalities.columns());
  }

  /** Adds a channel, times a factor, to the current row. A current counts as its power. */
  void addChannel(PortLayout layout, int channel, long times) {
    int port = channel / 2;
    if (layout.kind(port) == Kind.VOLTAGE) {
      addState(2 * layout.node(port) + channel % 2, times);
    }
    for (int k = 0; k < layout.branchCount(port); k++) {
      addFlow(
          layout.branch(port, k), layout.bus(port), channel % 2, signed(layout.sign(port), times));
    }
    layout
        .equipment(port)
        .ifPresent(
            terms -> {
              if ((channel % 2 == 0 ? terms.g() : terms.b()) != 0) {
                addState(2 * layout.node(port) + 1, times);
              }
              Arrays.stream(terms.states())
                  .forEach(
                      state -> addState(state + channel % 2, signed(terms.stateSign(), times)));
            });
  }

  static long signed(int sign, long value) {
    return sign < 0 ? PrimeField.negate(value) : value;
  }

  /** Adds a voltmeter or power meter that is not in any scan to the current row. */
  void addMeter(Meter meter) {
    int part =
        switch (meter.type()) {
          case P, VA, IA -> 0;
          case Q, V, I -> 1;
        };
    if (meter.type().isVoltage()) {
      addState(topology.angleIndex(meter.bus()) + part, 1);
    } else if (meter.isFlow()) {
      addFlow(meter.branch(), meter.bus(), part, 1);
    } else {
      for (int k = 0; k < topology.degree(meter.bus()); k++) {
        addFlow(topology.branchAt(meter.bus(), k), meter.bus(), part, 1);
      }
    }
  }

  private void addFlow(int index, int bus, int part, long times) {
    Branch branch = topology.grid().branch(index);
    if (topology.tie(index) != Topology.NONE) {
      long signed = bus == branch.from() ? times : PrimeField.negate(times);
      addState(topology.flowIndex(index) + part, signed);
      return;
    }
    if (!topology.isSeries(index)) {
      return;
    }
    int near = topology.angleIndex(bus);
    int far = topology.angleIndex(branch.farBus(bus));
    if (isLevel(near, far) && isLevel(near + 1, far + 1)) {
      return;
    }
    PiSection pi = branch.section();
    long size = PrimeField.multiply(times, hash(Float.floatToIntBits((float) pi.impedance())));
    long angle = coupling == Coupling.NONE ? 0 : Math.round(Math.atan(slope(pi)) / ANGLE_STEP);
    if (Math.abs(angle) != Math.round(Math.PI / 2 / ANGLE_STEP)) {
      addDifference(near + part, far + part, size);
    }
    if (angle != 0) {
      long cross = PrimeField.multiply(size, hash(angle));
      addDifference(near + 1 - part, far + 1 - part, part == 0 ? cross : PrimeField.negate(cross));
    }
  }

  private static double slope(PiSection pi) {
    return pi.r() == 0 ? 0 : pi.r() / pi.x();
  }

  private static long hash(long key) {
    return PrimeField.random(new SplittableRandom(key));
  }

  private boolean isLevel(int near, int far) {
    return equalities.column(near) == equalities.column(far);
  }

  private void addDifference(int near, int far, long times) {
    if (!isLevel(near, far)) {
      addState(near, times);
      addState(far, PrimeField.negate(times));
    }
  }

  void addState(int state, long times) {
    int column = equalities.column(state);
    if (column != Equalities.KNOWN) {
      int entry = pattern.add(column);
      if (entry == coefficients.length) {
        coefficients = Arrays.copyOf(coefficients, 2 * entry);
      }
      coefficients[entry] = PrimeField.add(coefficients[entry], times);
    }
  }

  /** Ends the row of a meter that is in use, and returns its number. */
  int endRow() {
    int row = pattern.endRow();
    inUse.set(row);
    return row;
  }

  /** Ends the row of a meter that might be added, and returns its number. */
  int endCandidate() {
    return pattern.endRow();
  }

  /** Adds one row in use for each of some channels. */
  void addRows(PortLayout layout, BitSet channels) {
    if (equalities.columns() > 0) {
      BitSet open = busesNearUnknowns();
      for (int c = channels.nextSetBit(0); c >= 0; c = channels.nextSetBit(c + 1)) {
        if (open.get(layout.bus(c / 2))) {
          addChannel(layout, c, 1);
        }
        endRow();
      }
    }
  }

  /** The rows of meters elsewhere are empty. */
  private BitSet busesNearUnknowns() {
    BitSet buses = new BitSet();
    Grid grid = topology.grid();
    if (IntStream.range(2 * topology.nodeCount(), topology.stateCount())
        .anyMatch(k -> equalities.column(k) != Equalities.KNOWN)) {
      buses.set(0, grid.busCount());
      return buses;
    }
    for (int bus = 0; bus < grid.busCount(); bus++) {
      int angle = topology.angleIndex(bus);
      if (topology.isLive(bus)
          && (equalities.column(angle) != Equalities.KNOWN
              || equalities.column(angle + 1) != Equalities.KNOWN)) {
        buses.set(bus);
        for (int k = 0; k < topology.degree(bus); k++) {
          buses.set(grid.branch(topology.branchAt(bus, k)).farBus(bus));
        }
      }
    }
    return buses;
  }

  RowSpace analyse() {
    return new RowSpace(pattern.build(), coefficients, inUse);
  }
}
