package org.truebus.format.pgm.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.TwoPort;
import org.truebus.io.importer.Groups;

/**
 * Chooses reactances to stand in for ties. power-grid-model's Newton-Raphson estimator squares the
 * huge admittance of a link wherever an injection at its ends is known, and then often diverges.
 */
final class Ties {
  /** A smaller share lets that estimator diverge again; a larger one shows in the voltages. */
  private static final double SHARE = 3e-3;

  /** The standard deviation of the voltage across a tie that has no meter, in pu. */
  private static final double SLACK = 1e-4;

  private final Groups<Integer> tied = new Groups<>();
  private final Map<Integer, Double> leastImpedance = new HashMap<>();

  Ties(Grid grid) {
    for (Branch branch : grid.branches()) {
      if (TwoPort.isTie(branch) && branch.fromClosed() && branch.toClosed()) {
        tied.join(branch.from(), branch.to());
      }
    }
    for (Branch branch : grid.branches()) {
      double impedance = branch.section().impedance();
      if (!TwoPort.isTie(branch) && impedance > 0) {
        leastImpedance.merge(tied.find(branch.from()), impedance, Math::min);
        leastImpedance.merge(tied.find(branch.to()), impedance, Math::min);
      }
    }
  }

  /** The sigma, in pu, of a flow of zero that holds the ends of such a reactance together. */
  static double flowSigma(double reactance) {
    return SLACK / reactance;
  }

  /** In pu, and small beside the branches around the tie on any base; empty if there are none. */
  OptionalDouble reactance(Branch tie) {
    Double least = leastImpedance.get(tied.find(tie.from()));
    return least == null ? OptionalDouble.empty() : OptionalDouble.of(SHARE * least);
  }
}
