package org.truebus.engine.internal.explain;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Hypothesis;

/** A case, and what is taken to be wrong with it. Immutable. */
final class Account {
  private final Case given;

  /** The hypotheses in the order in which they are applied, each with its amount. */
  private final Map<Hypothesis, Double> amounts;

  private final Case result;

  private Account(Case given, Map<Hypothesis, Double> amounts) {
    this.given = given;
    this.amounts = amounts;
    Case changed = given;
    for (Map.Entry<Hypothesis, Double> each : amounts.entrySet()) {
      changed = each.getKey().apply(changed, each.getValue());
    }
    result = changed;
  }

  static Account of(Case given) {
    return new Account(given, Map.of());
  }

  Case given() {
    return given;
  }

  /** The case if all the hypotheses are true. */
  Case result() {
    return result;
  }

  List<Hypothesis> hypotheses() {
    return List.copyOf(amounts.keySet());
  }

  double amount(Hypothesis hypothesis) {
    return amounts.getOrDefault(hypothesis, 0.0);
  }

  /** This account with other amounts for some of its hypotheses. */
  Account with(Map<Hypothesis, Double> others) {
    Map<Hypothesis, Double> all = new LinkedHashMap<>(amounts);
    all.putAll(others);
    return new Account(given, all);
  }

  /** This account with more hypotheses, whose amounts are yet to be fitted. */
  Account plus(List<? extends Hypothesis> more) {
    Map<Hypothesis, Double> all = new LinkedHashMap<>(amounts);
    more.forEach(each -> all.putIfAbsent(each, 0.0));
    return all.size() == amounts.size() ? this : new Account(given, all);
  }

  Account without(Predicate<Hypothesis> unwanted) {
    Map<Hypothesis, Double> rest = new LinkedHashMap<>(amounts);
    return rest.keySet().removeIf(unwanted) ? new Account(given, rest) : this;
  }

  /** The sum of the prices; infinite if an amount is one that no equipment could have. */
  double price(double badMeter) {
    return amounts.keySet().stream()
        .mapToDouble(
            each ->
                each.allows(amount(each))
                    ? each.price(badMeter, amount(each))
                    : Double.POSITIVE_INFINITY)
        .sum();
  }
}
