package org.truebus.engine.internal.explain;

import java.util.ArrayList;
import java.util.Iterator;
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

  /** The hypotheses in the order in which they are applied, each with its amount. */
  private final Map<Hypothesis, Double> amounts;

  /** The given case, and then what each hypothesis in turn makes of it. */
  private final List<Case> stages = new ArrayList<>();

  private Account(Case given) {
    amounts = Map.of();
    stages.add(given);
  }

  /** Applying a hypothesis copies the network, so the stages that two accounts share are kept. */
  private Account(Account near, Map<Hypothesis, Double> amounts) {
    this.amounts = amounts;
    stages.add(near.given());
    Iterator<Map.Entry<Hypothesis, Double>> theirs = near.amounts.entrySet().iterator();
    boolean isShared = true;
    for (Map.Entry<Hypothesis, Double> each : amounts.entrySet()) {
      isShared = isShared && theirs.hasNext() && theirs.next().equals(each);
      stages.add(
          isShared
              ? near.stages.get(stages.size())
              : each.getKey().apply(result(), each.getValue()));
    }
  }

  static Account of(Case given) {
    return new Account(given);
  }

  Case given() {
    return stages.get(0);
  }

  /** The case if all the hypotheses are true. */
  Case result() {
    return stages.get(stages.size() - 1);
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
    return new Account(this, all);
  }

  /** This account with more hypotheses, whose amounts are yet to be fitted. */
  Account plus(List<? extends Hypothesis> more) {
    Map<Hypothesis, Double> all = new LinkedHashMap<>(amounts);
    more.forEach(each -> all.putIfAbsent(each, 0.0));
    return all.size() == amounts.size() ? this : new Account(this, all);
  }

  Account without(Predicate<Hypothesis> unwanted) {
    Map<Hypothesis, Double> rest = new LinkedHashMap<>(amounts);
    return rest.keySet().removeIf(unwanted) ? new Account(this, rest) : this;
  }

  /** This account without the hypotheses that are only to be told of. */
  Account corrections() {
    return without(each -> !each.corrects());
  }

  /** What each hypothesis says, given the standard deviation of its amount. */
  Map<Hypothesis, Finding> statements(ToDoubleFunction<Hypothesis> sigma) {
    Map<Hypothesis, Finding> statements = new LinkedHashMap<>();
    for (Hypothesis each : amounts.keySet()) {
      Case before = stages.get(statements.size());
      statements.put(each, each.finding(before, amount(each), sigma.applyAsDouble(each)));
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
