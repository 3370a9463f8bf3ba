package org.truebus.core.grid;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The voltage of every live node and the flow through every tie, in per unit and radians. The
 * layout of its vector is that of its {@link Topology}, and so is the {@link FlowModel} of its
 * flows. Immutable.
 */
public final class State {
  private static final double LOWEST_VOLTAGE = 0.5;
  private static final double HIGHEST_VOLTAGE = 1.6;

  private final Topology topology;
  private final double[] x;

  /** Made when first asked for. Two threads may each make it, and get the same numbers. */
  private Injections injections;

  private State(Topology topology, double[] x) {
    this.topology = topology;
    this.x = x;
  }

  /** The state with the given vector. */
  public static State of(Topology topology, double[] vector) {
    if (vector.length != topology.stateCount()) {
      throw new IllegalArgumentException(
          "a state of this topology has " + topology.stateCount() + " numbers");
    }
    return new State(topology, vector.clone());
  }

  /** The state with the given magnitude and angle at each bus, and no flow through ties. */
  public static State of(Topology topology, IntToDoubleFunction vm, IntToDoubleFunction va) {
    double[] x = new double[topology.stateCount()];
    for (int node = 0; node < topology.nodeCount(); node++) {
      x[2 * node] = va.applyAsDouble(topology.bus(node));
      x[2 * node + 1] = vm.applyAsDouble(topology.bus(node));
    }
    return new State(topology, x);
  }

  public Topology topology() {
    return topology;
  }

  /** A copy of the state vector. */
  public double[] vector() {
    return x.clone();
  }

  /** One number of the state vector. */
  public double get(int index) {
    return x[index];
  }

  /** The voltage magnitude of a bus; 0 if it is dead. */
  public double vm(int bus) {
    return topology.isLive(bus) ? x[topology.angleIndex(bus) + 1] : 0;
  }

  /** The voltage angle of a bus, not wrapped; 0 if it is dead. */
  public double va(int bus) {
    return topology.isLive(bus) ? x[topology.angleIndex(bus)] : 0;
  }

  /** The power into both ends of a branch. */
  public BranchFlow flow(int branch) {
    Branch at = topology.grid().branch(branch);
    if (topology.flowModel().isDc()) {
      double p = dcFlow(branch, at);
      return new BranchFlow(p, 0, -p, 0);
    }
    BranchFlow flow =
        topology.twoPort(branch).flow(vm(at.from()), vm(at.to()), va(at.from()) - va(at.to()));
    if (topology.tie(branch) == Topology.NONE) {
      return flow;
    }
    double p = x[topology.flowIndex(branch)];
    double q = x[topology.flowIndex(branch) + 1];
    return new BranchFlow(flow.pFrom() + p, flow.qFrom() + q, flow.pTo() - p, flow.qTo() - q);
  }

  private double dcFlow(int branch, Branch at) {
    if (topology.isSeries(branch)) {
      return TwoPort.dcSusceptance(at) * Angles.wrap(va(at.from()) - va(at.to()) - at.shift());
    }
    return topology.tie(branch) == Topology.NONE ? 0 : x[topology.flowIndex(branch)];
  }

  /** The injections of all buses, which is much quicker than asking for each. */
  public Injections injections() {
    Injections all = injections;
    if (all == null) {
      all = new Injections(this);
      injections = all;
    }
    return all;
  }

  /** Active generation minus load at a bus. */
  public double p(int bus) {
    double sum = topology.shuntG(bus) * vm(bus) * vm(bus);
    for (int k = 0; k < topology.degree(bus); k++) {
      int branch = topology.branchAt(bus, k);
      sum += startsAt(branch, bus) ? flow(branch).pFrom() : flow(branch).pTo();
    }
    return sum;
  }

  /** Reactive generation minus load at a bus. */
  public double q(int bus) {
    double sum = -topology.shuntB(bus) * vm(bus) * vm(bus);
    for (int k = 0; k < topology.degree(bus); k++) {
      int branch = topology.branchAt(bus, k);
      sum += startsAt(branch, bus) ? flow(branch).qFrom() : flow(branch).qTo();
    }
    return sum;
  }

  /**
   * What a P meter on equipment in service would read; NaN for one of several unmetered units at a
   * bus.
   */
  public double p(Equipment equipment) {
    return equipment instanceof Shunt bank
        ? -bank.g() * Math.pow(vm(bank.bus()), 2)
        : share(equipment, p(equipment.bus()), 0);
  }

  /** What a Q meter would read, likewise. */
  public double q(Equipment equipment) {
    return equipment instanceof Shunt bank
        ? bank.b() * Math.pow(vm(bank.bus()), 2)
        : share(equipment, q(equipment.bus()), 1);
  }

  private double share(Equipment unit, double injection, int part) {
    Units units = topology.units();
    if (units.stateIndex(unit) != Topology.NONE) {
      return Units.sign(unit) * x[units.stateIndex(unit) + part];
    }
    int[] stated = units.stateIndicesAt(unit.bus());
    double others =
        stated.length == 0 ? 0 : Arrays.stream(stated).mapToDouble(k -> x[k + part]).sum();
    return units.takesTheRest(unit) ? Units.sign(unit) * (injection - others) : Double.NaN;
  }

  private boolean startsAt(int branch, int bus) {
    return topology.grid().branch(branch).from() == bus;
  }

  /** Whether every number is finite, and every magnitude is between 0.5 and 1.6 pu. */
  public boolean isRealistic() {
    for (int node = 0; node < topology.nodeCount(); node++) {
      if (x[2 * node + 1] < LOWEST_VOLTAGE || x[2 * node + 1] > HIGHEST_VOLTAGE) {
        return false;
      }
    }
    return isFinite();
  }

  public boolean isFinite() {
    return Arrays.stream(x).allMatch(Double::isFinite);
  }

  /** The most by which an angle or a magnitude differs from that of another state. */
  public double distanceTo(State other) {
    double[] step = minus(other);
    return Arrays.stream(step, 0, 2 * topology.nodeCount()).map(Math::abs).max().orElse(0);
  }

  /** This state after a step. */
  public State plus(double[] step) {
    double[] moved = x.clone();
    for (int k = 0; k < moved.length; k++) {
      moved[k] += step[k];
    }
    return new State(topology, moved);
  }

  /** The step that leads here from another state; each angle goes the shorter way round. */
  public double[] minus(State other) {
    double[] step = new double[x.length];
    Arrays.setAll(step, k -> x[k] - other.x[k]);
    for (int node = 0; node < topology.nodeCount(); node++) {
      step[2 * node] = Angles.wrap(step[2 * node]);
    }
    return step;
  }

  /**
   * The same voltages on another topology of the same buses, such as one with a corrected tap or
   * status. A bus that has come alive gets 1 pu, and a unit that has become metered its schedule.
   */
  public State on(Topology other) {
    if (topology.hasSameStates(other)) {
      return new State(other, x);
    }
    double[] moved = of(other, bus -> had(bus) ? vm(bus) : 1, bus -> had(bus) ? va(bus) : 0).x;
    for (int k = 0; k < Math.min(topology.grid().branchCount(), other.grid().branchCount()); k++) {
      if (topology.tie(k) != Topology.NONE && other.tie(k) != Topology.NONE) {
        System.arraycopy(x, topology.flowIndex(k), moved, other.flowIndex(k), 2);
      }
    }
    for (Equipment unit : other.units().stated()) {
      int from = topology.units().stateIndex(unit);
      System.arraycopy(
          from == Topology.NONE ? scheduled(unit) : x,
          Math.max(0, from),
          moved,
          other.units().stateIndex(unit),
          2);
    }
    return new State(other, moved);
  }

  private boolean had(int bus) {
    return bus < topology.grid().busCount() && topology.isLive(bus);
  }

  private static double[] scheduled(Equipment unit) {
    if (unit instanceof Load load) {
      return new double[] {-load.p(), -load.q()};
    }
    return unit instanceof Generator machine
        ? new double[] {machine.p(), machine.q()}
        : new double[2];
  }
}
