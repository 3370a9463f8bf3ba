package org.truebus.diagnostics.internal;

import java.util.List;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.plugin.Finding;

/**
 * A class of readings is a factor times what it should be.
 *
 * @param members the meters of the class, which the finding does not list
 */
record WrongClass(
    String name, List<Integer> members, double factor, String message, Evidence evidence)
    implements Hypothesis {
  /** What speaks against the class. */
  enum Evidence {
    /** Both the other meters and the case's loads. The class is set aside. */
    PROOF,
    /** One of the two, so it may be the others that are wrong. */
    SIGN,
    /**
     * Only that its loads export. They do at times, so this is a mistake only if it also fits
     * better.
     */
    HINT
  }

  @Override
  public List<Integer> buses() {
    return List.of();
  }

  /**
   * Each member has voted for it, so even an estimate that fits no better without them does not
   * refute it.
   */
  @Override
  public double price(double badMeter, double amount) {
    return evidence == Evidence.HINT ? 2 * badMeter : Prices.EVIDENT * badMeter * members.size();
  }

  @Override
  public boolean corrects() {
    return evidence == Evidence.PROOF;
  }

  @Override
  public Case apply(Case before, double amount) {
    if (evidence != Evidence.HINT) {
      return before.rejecting(
          members, "one of the " + name + " readings, which share a wrong sign or unit");
    }
    double[] values = before.scan().values();
    members.forEach(i -> values[i] /= factor);
    return before.with(before.scan().withValues(values));
  }

  @Override
  public Finding finding(Case before, double amount, double sigma) {
    return Finding.general(Finding.Kind.PLAUSIBILITY, message).withValue(factor);
  }
}
