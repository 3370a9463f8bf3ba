package org.truebus.diagnostics.internal;

import static org.truebus.core.plugin.Phrases.rounded;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Change;
import org.truebus.core.diagnosis.Effect;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.diagnosis.Names;
import org.truebus.core.diagnosis.Trouble;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.PiSection;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.grid.TwoPort;
import org.truebus.core.plugin.Finding;

/**
 * One number of one branch is wrong. The amount is added to a shift, and is the logarithm of a
 * factor on the others.
 */
record BranchParameter(int index, Branch recorded, Kind kind) implements Hypothesis {
  private static final double NUDGE = 1e-6;

  /** With the largest factor by which real equipment could be off. */
  enum Kind {
    RATIO("tap ratio", "", 1.5),
    SHIFT("phase shift", " degrees", Double.POSITIVE_INFINITY),
    REACTANCE("reactance", " pu", 200),
    RESISTANCE("resistance", " pu", 200),
    /** The whole series impedance, as when a line's length is wrong. */
    IMPEDANCE("impedance", " pu", 200),
    CHARGING("charging susceptance", " pu", 200);

    private final String words;
    private final String unit;
    private final double range;

    Kind(String words, String unit, double range) {
      this.words = words;
      this.unit = unit;
      this.range = range;
    }
  }

  @Override
  public List<Integer> buses() {
    return List.of(recorded.from(), recorded.to());
  }

  @Override
  public double price(double badMeter, double amount) {
    double size = Math.abs(amount);
    double ofTap =
        Prices.TAP * (1 - size / Prices.TAP_TRAVEL)
            + Prices.PARAMETER * Math.max(0, 1 - size / Prices.TAP_STEPS);
    return badMeter + (kind == Kind.RATIO ? ofTap : Prices.PARAMETER);
  }

  @Override
  public boolean hasAmount() {
    return true;
  }

  @Override
  public boolean allows(double amount) {
    return Math.abs(amount) < Math.log(kind.range);
  }

  @Override
  public Case apply(Case before, double amount) {
    return before.with(
        before.grid().withBranch(index, changed(before.grid().branch(index), amount)));
  }

  private Branch changed(Branch at, double amount) {
    PiSection pi = at.section();
    double factor = Math.exp(amount);
    return switch (kind) {
      case RATIO -> at.withTapMovedTo(factor * at.ratio(), at.shift());
      case SHIFT -> at.withTapMovedTo(at.ratio(), at.shift() + amount);
      case REACTANCE -> at.withSection(pi.withImpedance(pi.r(), factor * pi.x()));
      case RESISTANCE -> at.withSection(pi.withImpedance(factor * pi.r(), pi.x()));
      case IMPEDANCE -> at.withSection(pi.withImpedance(factor * pi.r(), factor * pi.x()));
      case CHARGING ->
          at.withSection(
              new PiSection(
                  pi.r(), pi.x(), pi.gFrom(), factor * pi.bFrom(), pi.gTo(), factor * pi.bTo()));
    };
  }

  private double valueIn(Branch at) {
    return switch (kind) {
      case RATIO -> at.ratio();
      case SHIFT -> Math.toDegrees(at.shift());
      case REACTANCE -> at.section().x();
      case RESISTANCE -> at.section().r();
      case IMPEDANCE -> at.section().impedance();
      case CHARGING -> at.section().bFrom() + at.section().bTo();
    };
  }

  @Override
  public Optional<Effect> effect(Estimate estimate) {
    State state = estimate.state();
    double across = state.va(recorded.from()) - state.va(recorded.to());
    BranchFlow moved =
        TwoPort.of(changed(recorded, NUDGE))
            .flow(state.vm(recorded.from()), state.vm(recorded.to()), across);
    return Optional.of(
        Effect.free(List.of(Change.ofFlows(index, recorded, state.flow(index), moved, NUDGE))));
  }

  @Override
  public Finding finding(Case before, double amount, double sigma) {
    double value = valueIn(changed(recorded, amount));
    String message =
        "The %s of %s looks wrong: the readings give %s%s (sigma %s), against %s on record."
            .formatted(
                kind.words,
                Names.branch(before.grid(), index),
                rounded(value, 4),
                kind.unit,
                rounded(kind == Kind.SHIFT ? Math.toDegrees(sigma) : Math.abs(value) * sigma, 2),
                rounded(valueIn(recorded), 4));
    return Finding.of(Finding.Kind.PARAMETER, Finding.Subject.BRANCH, recorded.id(), message)
        .withValue(value);
  }

  /** Those of some kinds on the branches near trouble, where there is a value to be wrong. */
  static List<Hypothesis> near(Trouble trouble, Predicate<Branch> which, Kind... kinds) {
    Topology topology = trouble.estimate().problem().topology();
    return trouble.branches().stream()
        .filter(k -> topology.isSeries(k) && which.test(topology.grid().branch(k)))
        .flatMap(
            k ->
                Stream.of(kinds)
                    .map(kind -> new BranchParameter(k, topology.grid().branch(k), kind)))
        .filter(each -> each.kind == Kind.SHIFT || each.valueIn(each.recorded) != 0)
        .<Hypothesis>map(each -> each)
        .toList();
  }
}
