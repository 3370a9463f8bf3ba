package org.truebus.core.diagnosis;

import java.util.List;
import org.truebus.core.estimation.Estimate;

/**
 * Neighbouring meters that do not fit.
 *
 * @noimplement Later releases may add methods.
 */
public interface Trouble {
  /** The case, with the corrections that have been made so far. */
  Case given();

  /** Its least-squares estimate, without the meters that look bad. */
  Estimate estimate();

  /**
   * The meters that look bad or nearly so, with any that read something on dead or open equipment.
   */
  List<Integer> meters();

  /** The buses at which to look for the cause. */
  List<Integer> buses();

  /** The branches that end at those buses. */
  List<Integer> branches();

  /**
   * By how much an effect would lower the objective of all the readings here, to first order, in
   * prices of a bad meter.
   */
  double gain(Effect effect);

  /**
   * What is left of that against blaming meters alone: the gain beyond theirs, and the price of
   * each that the effect clears. A fault that saves nothing has no evidence, however much it gains.
   * Where more than a few meters are in trouble, faults can hide each other, and this is the whole
   * gain.
   */
  default double saving(Effect effect) {
    return gain(effect);
  }
}
