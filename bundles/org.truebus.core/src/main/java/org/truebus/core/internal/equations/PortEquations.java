package org.truebus.core.internal.equations;

import java.util.Arrays;
import java.util.Optional;
import org.truebus.core.grid.Angles;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Topology;
import org.truebus.core.grid.TwoPort;
import org.truebus.core.internal.equations.PortLayout.Kind;
import org.truebus.sparse.internal.BlockMatrix;
import org.truebus.sparse.internal.RowPattern;

/**
 * The value and the derivatives of every port. The power at a port on node i is a sum of terms
 * Vᵢ·conj(yₖVₖ), one for each node k that it touches, plus the flow of each tie or metered unit.
 * Each term is one 2×2 block of the Jacobian, and the port's own node comes first. Thread-safe.
 */
public final class PortEquations {
  /** Below this, in pu, a current has no direction and no derivative. */
  static final double NO_CURRENT = 1e-12;

  private final PortLayout layout;
  private final RowPattern pattern;
  private final int nodeCount;

  /** g and b for each entry; for a tie, g is +1 at its from end and -1 at its to end. */
  private final double[] y;

  private final int[] currentPorts;
  final Analyses analyses;

  /** The analyses with uncertain branches, which are handed on from one model to the next. */
  private Optional<Analyses> uncertainAnalyses;

  private UncertainBranches uncertain;

  /** Takes over the analyses of earlier equations, if those have the same pattern. */
  public PortEquations(PortLayout layout, Optional<PortEquations> earlier) {
    this.layout = layout;
    Topology topology = layout.topology();
    nodeCount = topology.nodeCount();
    int bound = 0;
    int[] currents = new int[layout.portCount()];
    int currentCount = 0;
    for (int port = 0; port < layout.portCount(); port++) {
      bound +=
          1
              + layout.branchCount(port)
              + layout.equipment(port).map(terms -> terms.states().length).orElse(0);
      if (layout.kind(port) == Kind.CURRENT) {
        currents[currentCount++] = port;
      }
    }
    currentPorts = Arrays.copyOf(currents, currentCount);
    y = new double[2 * bound];
    RowPattern.Builder rows = new RowPattern.Builder(topology.stateCount() / 2);
    for (int port = 0; port < layout.portCount(); port++) {
      addTerms(port, rows);
    }
    pattern = rows.build();
    analyses =
        earlier.map(other -> other.analyses.orNew(pattern)).orElseGet(() -> new Analyses(pattern));
    uncertainAnalyses = earlier.flatMap(PortEquations::uncertainAnalyses);
  }

  private void addTerms(int port, RowPattern.Builder rows) {
    Topology topology = layout.topology();
    int bus = layout.bus(port);
    int own = rows.add(topology.node(bus));
    int sign = layout.sign(port);
    if (layout.isInjection(port)) {
      add(own, sign, topology.shuntG(bus), topology.shuntB(bus));
    }
    for (int k = 0; k < layout.branchCount(port); k++) {
      int index = layout.branch(port, k);
      Branch branch = topology.grid().branch(index);
      TwoPort t = topology.twoPort(index);
      boolean atFrom = branch.from() == bus;
      add(own, sign, atFrom ? t.gFf() : t.gTt(), atFrom ? t.bFf() : t.bTt());
      if (topology.isSeries(index)) {
        int far = rows.add(topology.node(branch.farBus(bus)));
        add(far, sign, atFrom ? t.gFt() : t.gTf(), atFrom ? t.bFt() : t.bTf());
      } else if (topology.tie(index) != Topology.NONE) {
        add(rows.add(topology.flowIndex(index) / 2), sign, atFrom ? 1 : -1, 0);
      }
    }
    layout
        .equipment(port)
        .ifPresent(
            terms -> {
              add(own, 1, terms.g(), terms.b());
              Arrays.stream(terms.states())
                  .forEach(state -> add(rows.add(state / 2), terms.stateSign(), 1, 0));
            });
    rows.endRow();
  }

  private void add(int entry, int sign, double g, double b) {
    y[2 * entry] += sign * g;
    y[2 * entry + 1] += sign * b;
  }

  public PortLayout layout() {
    return layout;
  }

  public RowPattern pattern() {
    return pattern;
  }

  int[] currentPorts() {
    return currentPorts;
  }

  private synchronized Optional<Analyses> uncertainAnalyses() {
    return uncertainAnalyses;
  }

  /** These equations with the parameters of the branches as further unknowns. */
  public synchronized UncertainBranches uncertain() {
    if (uncertain == null) {
      uncertain = new UncertainBranches(this, uncertainAnalyses);
      uncertainAnalyses = Optional.of(uncertain.analyses);
    }
    return uncertain;
  }

  /** Fills in a linearization at the state x. Allocates nothing. */
  void evaluate(double[] x, Linearization into) {
    double[] v = into.voltages;
    for (int node = 0; node < nodeCount; node++) {
      v[3 * node] = x[2 * node + 1] * Math.cos(x[2 * node]);
      v[3 * node + 1] = x[2 * node + 1] * Math.sin(x[2 * node]);
      v[3 * node + 2] = 1 / x[2 * node + 1];
    }
    boolean isDc = layout.topology().flowModel().isDc();
    for (int port = 0; port < layout.portCount(); port++) {
      if (layout.kind(port) == Kind.VOLTAGE) {
        voltage(port, x, into);
      } else if (isDc) {
        dcPower(port, x, into);
      }
    }
    if (!isDc) {
      powers(x, into);
    }
    for (int port : currentPorts) {
      powerToCurrent(port, x, into);
    }
  }

  private void voltage(int port, double[] x, Linearization into) {
    int entry = pattern.start(port);
    into.values[2 * port] = x[2 * pattern.column(entry)];
    into.values[2 * port + 1] = x[2 * pattern.column(entry) + 1];
    into.jacobian.set(entry, 1, 0, 0, 1);
  }

  /** The loop is in here because the compiler would not inline a body of this size. */
  private void powers(double[] x, Linearization into) {
    double[] v = into.voltages;
    for (int port = 0; port < layout.portCount(); port++) {
      if (layout.kind(port) == Kind.VOLTAGE) {
        continue;
      }
      int own = pattern.start(port);
      int i = pattern.column(own);
      double re = v[3 * i];
      double im = v[3 * i + 1];
      double pFar = 0;
      double qFar = 0;
      double pTies = 0;
      double qTies = 0;
      for (int e = own + 1; e < pattern.end(port); e++) {
        int k = pattern.column(e);
        if (k < nodeCount) {
          double cos = re * v[3 * k] + im * v[3 * k + 1];
          double sin = im * v[3 * k] - re * v[3 * k + 1];
          double p = y[2 * e] * cos + y[2 * e + 1] * sin;
          double q = y[2 * e] * sin - y[2 * e + 1] * cos;
          into.jacobian.set(e, q, p * v[3 * k + 2], -p, q * v[3 * k + 2]);
          pFar += p;
          qFar += q;
        } else {
          into.jacobian.set(e, y[2 * e], 0, 0, y[2 * e]);
          pTies += y[2 * e] * x[2 * k];
          qTies += y[2 * e] * x[2 * k + 1];
        }
      }
      double squared = re * re + im * im;
      double pOwn = y[2 * own] * squared;
      double qOwn = -y[2 * own + 1] * squared;
      into.jacobian.set(
          own, -qFar, (pFar + 2 * pOwn) * v[3 * i + 2], pFar, (qFar + 2 * qOwn) * v[3 * i + 2]);
      into.values[2 * port] = pOwn + pFar + pTies;
      into.values[2 * port + 1] = qOwn + qFar + qTies;
    }
  }

  /** The active power of the DC model, which has no reactive power. */
  private void dcPower(int port, double[] x, Linearization into) {
    Topology topology = layout.topology();
    int bus = layout.bus(port);
    int own = pattern.start(port);
    double p = layout.isInjection(port) ? layout.sign(port) * topology.shuntG(bus) : 0;
    p += layout.equipment(port).map(EquipmentTerms::g).orElse(0.0);
    for (int e = own; e < pattern.end(port); e++) {
      boolean isFlowState = pattern.column(e) >= nodeCount;
      into.jacobian.set(e, isFlowState ? y[2 * e] : 0, 0, 0, 0);
      p += isFlowState ? y[2 * e] * x[2 * pattern.column(e)] : 0;
    }
    for (int k = 0; k < layout.branchCount(port); k++) {
      if (topology.isSeries(layout.branch(port, k))) {
        Branch branch = topology.grid().branch(layout.branch(port, k));
        int far = topology.node(branch.farBus(bus));
        double b = layout.sign(port) * TwoPort.dcSusceptance(branch);
        double shift = branch.from() == bus ? branch.shift() : -branch.shift();
        p += b * Angles.wrap(x[2 * pattern.column(own)] - x[2 * far] - shift);
        into.jacobian.add(own, b, 0, 0, 0);
        into.jacobian.add(entryOf(port, far), -b, 0, 0, 0);
      }
    }
    into.values[2 * port] = p;
    into.values[2 * port + 1] = 0;
  }

  private int entryOf(int port, int column) {
    int entry = pattern.start(port);
    while (pattern.column(entry) != column) {
      entry++;
    }
    return entry;
  }

  /** I = conj(S / V), so its magnitude and angle follow from the power by the chain rule. */
  private void powerToCurrent(int port, double[] x, Linearization into) {
    BlockMatrix h = into.jacobian;
    int own = pattern.start(port);
    double vm = x[2 * pattern.column(own) + 1];
    double p = into.values[2 * port];
    double q = into.values[2 * port + 1];
    double s = Math.sqrt(p * p + q * q);
    into.values[2 * port] = x[2 * pattern.column(own)] - Math.atan2(q, p);
    into.values[2 * port + 1] = s / vm;
    double perAngle = s < NO_CURRENT ? 0 : 1 / (s * s);
    double perMagnitude = perAngle * s / vm;
    for (int e = own; e < pattern.end(port); e++) {
      boolean direct = e == own && s >= NO_CURRENT;
      h.set(
          e,
          (q * h.get(e, 0, 0) - p * h.get(e, 1, 0)) * perAngle + (direct ? 1 : 0),
          (q * h.get(e, 0, 1) - p * h.get(e, 1, 1)) * perAngle,
          (p * h.get(e, 0, 0) + q * h.get(e, 1, 0)) * perMagnitude,
          (p * h.get(e, 0, 1) + q * h.get(e, 1, 1)) * perMagnitude - (direct ? s / (vm * vm) : 0));
    }
  }
}
