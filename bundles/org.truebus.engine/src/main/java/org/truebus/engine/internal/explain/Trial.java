package org.truebus.engine.internal.explain;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.internal.solve.RobustFit;

/**
 * An account, solved.
 *
 * @param account with its amounts fitted
 * @param bad the meters that it leaves as bad, by their indices in the whole network
 * @param cost -2 ln of its probability, but for a constant
 * @param effects of each fitted amount on the readings
 */
record Trial(
    Account account, RobustFit fit, BitSet bad, double cost, Map<Hypothesis, double[]> effects) {
  /**
   * Above any cost of a fit, but finite, so that prices still decide between accounts that cannot
   * be solved.
   */
  static final double UNSOLVED = 1e12;

  static final Comparator<Trial> CHEAPEST = Comparator.comparingDouble(Trial::cost);

  boolean isSolved() {
    return cost < UNSOLVED / 2;
  }

  Residuals residuals() {
    return fit.estimate().residuals();
  }

  /** What each of the account's hypotheses says, with its amount as fitted here. */
  Map<Hypothesis, Finding> statements() {
    List<Hypothesis> fitted =
        fit.estimate().converged() ? List.copyOf(effects.keySet()) : List.of();
    Optional<FreeAmounts> amounts =
        fitted.stream()
            .findAny()
            .map(any -> new FreeAmounts(residuals(), List.copyOf(effects.values())));
    return account.statements(
        each -> fitted.contains(each) ? amounts.orElseThrow().sigma(fitted.indexOf(each)) : 0);
  }
}
