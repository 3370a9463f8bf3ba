package org.truebus.core.diagnosis;

import java.util.List;
import java.util.Optional;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.plugin.Finding;

/**
 * One thing that may be wrong with a case. It may have an <em>amount</em>, such as the change of a
 * tap, which the engine fits. Equal hypotheses are tried once, so a record suits well.
 */
public interface Hypothesis {
  /** The buses that it concerns. */
  List<Integer> buses();

  /**
   * -2 ln of its prior odds. It is adopted if it lowers the objective by more, or spares bad meters
   * that cost more.
   *
   * @param badMeter the price of one bad meter: the square of the threshold
   */
  double price(double badMeter, double amount);

  /** The case if this is true. An amount of 0 must change nothing, if there is an amount. */
  Case apply(Case before, double amount);

  default boolean hasAmount() {
    return false;
  }

  /** Whether real equipment could be off by so much. */
  default boolean allows(double amount) {
    return true;
  }

  /**
   * False if the analyst is only to be told, and the result is to keep to the case as it was given.
   */
  default boolean corrects() {
    return true;
  }

  /**
   * What it does to first order. The engine then solves only the likeliest; without this, it solves
   * each.
   */
  default Optional<Effect> effect(Estimate estimate) {
    return Optional.empty();
  }

  /**
   * States it to the analyst. The engine adds what became of it.
   *
   * @param sigma the standard deviation of the amount; 0 if the meters cannot see it
   */
  Finding finding(Case before, double amount, double sigma);
}
