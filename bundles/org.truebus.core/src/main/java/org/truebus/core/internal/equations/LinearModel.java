package org.truebus.core.internal.equations;

import org.truebus.core.grid.Angles;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.PiSection;
import org.truebus.core.grid.Topology;
import org.truebus.core.grid.TwoPort;
import org.truebus.core.internal.equations.PortLayout.Kind;
import org.truebus.sparse.internal.BlockMatrix;
import org.truebus.sparse.internal.RowPattern;

/**
 * The power at every port as a linear function of the angles and of the logarithms of the
 * magnitudes. Each branch is linearized where its own series current is zero: the flow is conj(yδ),
 * with δ the complex logarithm of the voltage ratio across the impedance. Unlike the Jacobian at a
 * flat start, this holds for any tap and shift. Current ports give their power too.
 */
final class LinearModel {
  private final PortLayout layout;
  private final Topology topology;
  private final RowPattern pattern;
  private final double[] noLoad;
  private final BlockMatrix slopes;
  private final double[] offsets;
  private final Linearization at;

  LinearModel(PortEquations equations) {
    layout = equations.layout();
    topology = layout.topology();
    pattern = equations.pattern();
    noLoad = NoLoad.state(topology);
    at = new Linearization(equations);
    slopes = at.jacobian;
    offsets = new double[layout.channelCount()];
    int[] entryOfColumn = new int[pattern.columns()];
    for (int port = 0; port < layout.portCount(); port++) {
      for (int e = pattern.start(port); e < pattern.end(port); e++) {
        entryOfColumn[pattern.column(e)] = e;
      }
      if (layout.kind(port) == Kind.VOLTAGE) {
        slopes.set(pattern.start(port), 1, 0, 0, 1);
      } else if (layout.isInjection(port)) {
        addShunt(port, topology.shuntG(layout.bus(port)), topology.shuntB(layout.bus(port)));
      }
      for (int k = 0; k < layout.branchCount(port); k++) {
        addBranch(port, layout.branch(port, k), entryOfColumn);
      }
      int own = port;
      layout.equipment(port).ifPresent(terms -> addEquipment(own, terms, entryOfColumn));
    }
  }

  private void addEquipment(int port, EquipmentTerms terms, int[] entryOfColumn) {
    offsets[2 * port] += terms.g();
    offsets[2 * port + 1] -= terms.b();
    for (int state : terms.states()) {
      slopes.set(entryOfColumn[state / 2], terms.stateSign(), 0, 0, terms.stateSign());
    }
  }

  /** The state from which the model's unknowns are measured. */
  double[] origin() {
    return noLoad.clone();
  }

  /** This model at its origin, where voltage ports read zero. */
  Linearization atOrigin() {
    return withValues(offsets);
  }

  /** Its slopes with other values. That overwrites the last such linearization. */
  Linearization withValues(double[] values) {
    System.arraycopy(values, 0, at.values, 0, values.length);
    return at;
  }

  private void addBranch(int port, int index, int[] entryOfColumn) {
    Branch branch = topology.grid().branch(index);
    boolean atFrom = branch.from() == layout.bus(port);
    double sign = atFrom ? layout.sign(port) : -layout.sign(port);
    if (!topology.isSeries(index)) {
      TwoPort t = topology.twoPort(index);
      addShunt(port, atFrom ? t.gFf() : t.gTt(), atFrom ? t.bFf() : t.bTt());
      if (topology.tie(index) != Topology.NONE) {
        slopes.set(entryOfColumn[topology.flowIndex(index) / 2], sign, 0, 0, sign);
      }
      return;
    }
    PiSection pi = branch.section();
    addShunt(port, atFrom ? pi.gFrom() : pi.gTo(), atFrom ? pi.bFrom() : pi.bTo());
    double g = sign * TwoPort.seriesG(branch);
    double b = sign * TwoPort.seriesB(branch);
    slopes.add(entryOfColumn[topology.node(branch.from())], -b, g, -g, -b);
    slopes.add(entryOfColumn[topology.node(branch.to())], b, -g, g, b);
    double drop = branch.ratio() == 1 ? 0 : -Math.log(branch.ratio());
    double across =
        noLoad[topology.angleIndex(branch.from())] - noLoad[topology.angleIndex(branch.to())];
    double angle = Angles.wrap(across - branch.shift());
    offsets[2 * port] += g * drop - b * angle;
    offsets[2 * port + 1] -= g * angle + b * drop;
  }

  private void addShunt(int port, double g, double b) {
    offsets[2 * port] += layout.sign(port) * g;
    offsets[2 * port + 1] -= layout.sign(port) * b;
  }
}
