package org.truebus.core.internal.equations;

import java.util.Arrays;
import java.util.List;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.PiSection;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.grid.TwoPort;

/**
 * How a real branch departs from the DC model. It carries V²Δθ/x + (r/x)Q, and each end feeds half
 * of its loss. Neither V nor Q is known, so its flow and its loss become unknowns, with priors
 * about what the model gives. All meters of the branch share them: a bus balance then tests its
 * meters sharply, while a loop may fail to close.
 */
public final class DcBranch implements BranchErrors {
  /** A typical Q, as a share of the P in a branch and around it. */
  public static final double REACTIVE = 0.3;

  /** The spread of V² between the branches of a loop. */
  private static final double LOCAL_VOLTAGE = 0.03;

  /** The mean and the sigma of the loss, as a share of rS², so that both 0 and rS² are likely. */
  private static final double LOSS = 0.7;

  private final int column;
  private final Branch branch;
  private final Topology topology;
  private final double flowSigma;
  private final double halfLossSigma;

  /** With a flow that is small for this network, which keeps an idle branch's errors above zero. */
  DcBranch(int column, int index, State state, double smallFlow) {
    this.column = column;
    topology = state.topology();
    branch = topology.grid().branch(index);
    double own = Math.pow(state.flow(index).pFrom(), 2);
    double around = (meanSquare(state, branch.from()) + meanSquare(state, branch.to())) / 2;
    double q = REACTIVE * Math.sqrt(own + around + smallFlow * smallFlow);
    PiSection pi = branch.section();
    double byReactive = q * Math.min(1, Math.abs(pi.r() * TwoPort.dcSusceptance(branch)));
    flowSigma = Math.hypot(LOCAL_VOLTAGE * Math.sqrt(own + q * q), byReactive);
    halfLossSigma = LOSS * (pi.r() * (own + q * q) + pi.gFrom() + pi.gTo()) / 2;
  }

  private static double meanSquare(State state, int bus) {
    Topology topology = state.topology();
    double sum = 0;
    for (int k = 0; k < topology.degree(bus); k++) {
      sum += Math.pow(state.flow(topology.branchAt(bus, k)).pFrom(), 2);
    }
    return sum / topology.degree(bus);
  }

  @Override
  public List<PowerBlock> power(int bus) {
    return List.of(new PowerBlock(column, bus == branch.from() ? 1 : -1, halfLossSigma, 0, 0));
  }

  @Override
  public List<PowerBlock> errors() {
    double b = TwoPort.dcSusceptance(branch) / flowSigma;
    return List.of(
        new PowerBlock(topology.node(branch.from()), -b, 0, 0, 0),
        new PowerBlock(topology.node(branch.to()), b, 0, 0, 0),
        new PowerBlock(column, 1 / flowSigma, 0, 0, 1));
  }

  /** The model's loss of zero is one sigma below the mean. */
  @Override
  public void offsets(Branch recorded, double[] into, int at) {
    into[at + 1] = halfLossSigma == 0 ? 0 : -1;
  }

  /** No row is the error of a parameter. */
  @Override
  public double weigh(double[] ofErrors, int source, double[] into, int at) {
    return Arrays.stream(ofErrors, source, source + 4).map(weight -> weight * weight).sum();
  }

  @Override
  public Branch adjusted(double[] changes, int at) {
    return branch;
  }
}
