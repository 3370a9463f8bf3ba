package org.truebus.testkit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Diagnostic;
import org.truebus.core.diagnosis.Effect;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.diagnosis.Trouble;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Cancellation;
import org.truebus.testkit.internal.Expect;
import org.truebus.testkit.internal.Sample;
import org.truebus.testkit.internal.SampleGrids;

/** The rules that every diagnostic keeps, tried with trouble at each bus of small networks. */
public final class DiagnosticContract {
  private static final double BAD_METER = 16;

  private final Diagnostic diagnostic;

  /** All the meters of one bus, and no effect that fits them better than another. */
  private record Staged(Case given, Estimate estimate, int bus) implements Trouble {
    @Override
    public List<Integer> meters() {
      return estimate.problem().equations().metersAt(bus).boxed().toList();
    }

    @Override
    public List<Integer> buses() {
      return List.of(bus);
    }

    @Override
    public List<Integer> branches() {
      Grid grid = given.grid();
      return IntStream.range(0, grid.branchCount())
          .filter(k -> grid.branch(k).from() == bus || grid.branch(k).to() == bus)
          .boxed()
          .toList();
    }

    @Override
    public double gain(Effect effect) {
      return 10 * BAD_METER;
    }
  }

  private DiagnosticContract(Diagnostic diagnostic) {
    this.diagnostic = diagnostic;
  }

  /** The checks of a diagnostic. */
  public static List<Check> checks(Diagnostic diagnostic) {
    DiagnosticContract contract = new DiagnosticContract(diagnostic);
    return List.of(
        new Check("clean readings raise no suspicion on their face", contract::leavesCleanReadings),
        new Check("the same trouble gets the same proposals", contract::repeatsItself),
        new Check(
            "each has a place, a price and words",
            () -> contract.each(DiagnosticContract::isStated)),
        new Check(
            "each keeps the indices of the case",
            () -> contract.each(DiagnosticContract::keepsIndices)));
  }

  private static List<Trouble> troubles() {
    List<Trouble> troubles = new ArrayList<>();
    for (Grid grid : List.of(SampleGrids.mesh(), SampleGrids.switched())) {
      Case given = Case.of(grid, Sample.of(grid).noisy(1).scan());
      Estimate estimate =
          new LeastSquares().solve(Problem.of(grid, given.scan()), Cancellation.NEVER);
      IntStream.range(0, grid.busCount())
          .forEach(bus -> troubles.add(new Staged(given, estimate, bus)));
    }
    return troubles;
  }

  private void leavesCleanReadings() {
    Trouble clean = troubles().get(0);
    List<Hypothesis> found =
        diagnostic.inspect(clean.given(), clean.estimate().problem().equations());
    Expect.that(found.isEmpty(), "it suspects " + found);
  }

  private void repeatsItself() {
    for (Trouble trouble : troubles()) {
      Expect.that(
          diagnostic.propose(trouble).equals(diagnostic.propose(trouble)),
          "the proposals differ; a hypothesis needs equals(), as a record has");
    }
  }

  private void each(BiConsumer<Hypothesis, Case> rule) {
    for (Trouble trouble : troubles()) {
      diagnostic.propose(trouble).forEach(hypothesis -> rule.accept(hypothesis, trouble.given()));
    }
  }

  private static void isStated(Hypothesis hypothesis, Case given) {
    Expect.that(
        hypothesis.buses().stream().allMatch(bus -> bus >= 0 && bus < given.grid().busCount()),
        hypothesis + " names a bus that is not in the grid");
    Expect.that(!Double.isNaN(hypothesis.price(BAD_METER, 0)), hypothesis + " has no price");
    Expect.that(!hypothesis.finding(given, 0, 0).message().isBlank(), hypothesis + " has no words");
  }

  private static void keepsIndices(Hypothesis hypothesis, Case given) {
    Case after = hypothesis.apply(given, 0);
    Expect.that(
        after.grid().busCount() >= given.grid().busCount()
            && after.grid().branchCount() >= given.grid().branchCount()
            && after.scan().size() >= given.scan().size()
            && IntStream.range(0, given.scan().size())
                .allMatch(i -> after.scan().meter(i).id().equals(given.scan().meter(i).id())),
        hypothesis + " drops or reorders buses, branches or meters");
  }
}
