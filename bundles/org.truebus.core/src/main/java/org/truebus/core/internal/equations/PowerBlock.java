package org.truebus.core.internal.equations;

import java.util.List;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.grid.TwoPort;

/** The derivatives of a P and a Q by the two unknowns of one block column. */
public record PowerBlock(int column, double p0, double p1, double q0, double q1) {
  /** Those of the power into a branch at a bus, by the state: the bus's own voltage comes first. */
  public static List<PowerBlock> ofFlow(State state, int index, int bus) {
    Topology topology = state.topology();
    if (!topology.isEnergized(index, bus)) {
      return List.of();
    }
    Branch branch = topology.grid().branch(index);
    boolean atFrom = bus == branch.from();
    TwoPort y = topology.twoPort(index);
    double vm = state.vm(bus);
    double pOwn = (atFrom ? y.gFf() : y.gTt()) * vm * vm;
    double qOwn = -(atFrom ? y.bFf() : y.bTt()) * vm * vm;
    if (!topology.isSeries(index)) {
      PowerBlock own = new PowerBlock(topology.node(bus), 0, 2 * pOwn / vm, 0, 2 * qOwn / vm);
      double sign = atFrom ? 1 : -1;
      return topology.tie(index) == Topology.NONE
          ? List.of(own)
          : List.of(own, new PowerBlock(topology.flowIndex(index) / 2, sign, 0, 0, sign));
    }
    int far = branch.farBus(bus);
    if (topology.flowModel().isDc()) {
      double b = TwoPort.dcSusceptance(branch);
      return List.of(
          new PowerBlock(topology.node(bus), b, 0, 0, 0),
          new PowerBlock(topology.node(far), -b, 0, 0, 0));
    }
    BranchFlow flow = state.flow(index);
    double p = (atFrom ? flow.pFrom() : flow.pTo()) - pOwn;
    double q = (atFrom ? flow.qFrom() : flow.qTo()) - qOwn;
    return List.of(
        new PowerBlock(topology.node(bus), -q, (p + 2 * pOwn) / vm, p, (q + 2 * qOwn) / vm),
        new PowerBlock(topology.node(far), q, p / state.vm(far), -p, q / state.vm(far)));
  }
}
