package org.truebus.engine.internal.explain;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.plugin.Finding;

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

  /** This account without the hypotheses that are only to be told of. */
  Account corrections() {
    return without(each -> !each.corrects());
  }

  /** What each hypothesis says, given the standard deviation of its amount. */
  Map<Hypothesis, Finding> statements(ToDoubleFunction<Hypothesis> sigma) {
    Map<Hypothesis, Finding> statements = new LinkedHashMap<>();
    Case before = given;
    for (Hypothesis each : amounts.keySet()) {
      statements.put(each, each.finding(before, amount(each), sigma.applyAsDouble(each)));
      before = each.apply(before, amount(each));
    }
    return statements;
  }

  /** The sum of the prices; infinite if an amount is one that no equipment could have. */
  double price(Terms terms) {
    return amounts.keySet().stream()
        .mapToDouble(
            each ->
                each.allows(amount(each))
                    ? terms.price(each, amount(each))
                    : Double.POSITIVE_INFINITY)
        .sum();
  }
}
