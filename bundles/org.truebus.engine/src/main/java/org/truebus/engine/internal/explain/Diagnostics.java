package org.truebus.engine.internal.explain;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Diagnostic;
import org.truebus.core.diagnosis.Effect;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.diagnosis.Trouble;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.internal.solve.GuardedMethod;

/** The installed diagnostics. A fault of one, or of a hypothesis of its, is put to its name. */
public final class Diagnostics {
  private final Map<String, Diagnostic> byId;

  public Diagnostics(Map<String, Diagnostic> byId) {
    this.byId = new TreeMap<>(byId);
  }

  List<Hypothesis> propose(Trouble trouble) {
    return ask(diagnostic -> diagnostic.propose(trouble));
  }

  List<Hypothesis> inspect(Case given, MeterEquations equations) {
    return ask(diagnostic -> diagnostic.inspect(given, equations));
  }

  private List<Hypothesis> ask(Function<Diagnostic, List<Hypothesis>> question) {
    List<Hypothesis> all = new ArrayList<>();
    byId.forEach(
        (id, diagnostic) ->
            GuardedMethod.guarded(id, () -> List.copyOf(question.apply(diagnostic)))
                .forEach(each -> all.add(new Guarded(id, each))));
    return all;
  }

  /** The id of the diagnostic that proposed a hypothesis. */
  static String idOf(Hypothesis hypothesis) {
    return hypothesis instanceof Guarded guarded ? guarded.id() : "";
  }

  private record Guarded(String id, Hypothesis own) implements Hypothesis {
    @Override
    public List<Integer> buses() {
      return GuardedMethod.guarded(id, own::buses);
    }

    @Override
    public double price(double badMeter, double amount) {
      return GuardedMethod.guarded(id, () -> own.price(badMeter, amount));
    }

    @Override
    public Case apply(Case before, double amount) {
      return GuardedMethod.guarded(id, () -> own.apply(before, amount));
    }

    @Override
    public boolean hasAmount() {
      return GuardedMethod.guarded(id, own::hasAmount);
    }

    @Override
    public boolean allows(double amount) {
      return GuardedMethod.guarded(id, () -> own.allows(amount));
    }

    @Override
    public boolean corrects() {
      return GuardedMethod.guarded(id, own::corrects);
    }

    @Override
    public Optional<Effect> effect(Estimate estimate) {
      return GuardedMethod.guarded(id, () -> own.effect(estimate));
    }

    @Override
    public Finding finding(Case before, double amount, double sigma) {
      return GuardedMethod.guarded(id, () -> own.finding(before, amount, sigma));
    }
  }
}
