package org.truebus.engine.internal.explain;

import static org.truebus.core.plugin.Phrases.rounded;

import java.util.List;
import java.util.stream.IntStream;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.diagnosis.Names;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.RefusalException;

/**
 * A ratio that the user wants estimated along with the state. It is in every account, at no price.
 */
public record EstimatedTap(int index, Branch recorded) implements Hypothesis {
  /** The tap of the transformer with an id. */
  public static EstimatedTap of(Grid grid, String id) {
    int index =
        IntStream.range(0, grid.branchCount())
            .filter(k -> grid.branch(k).id().equals(id))
            .findFirst()
            .orElseThrow(
                () ->
                    new RefusalException(
                        "the network has no branch " + id + " whose tap could be estimated"));
    if (grid.branch(index).kind() != Branch.Kind.TRANSFORMER) {
      throw new RefusalException("branch " + id + " is not a transformer, so it has no tap");
    }
    return new EstimatedTap(index, grid.branch(index));
  }

  @Override
  public List<Integer> buses() {
    return List.of(recorded.from(), recorded.to());
  }

  @Override
  public double price(double badMeter, double amount) {
    return 0;
  }

  @Override
  public boolean hasAmount() {
    return true;
  }

  @Override
  public Case apply(Case before, double amount) {
    Branch branch = before.grid().branch(index);
    return before.with(
        before
            .grid()
            .withBranch(
                index, branch.withTapMovedTo(branch.ratio() * Math.exp(amount), branch.shift())));
  }

  @Override
  public Finding finding(Case before, double amount, double sigma) {
    double given = before.grid().branch(index).ratio();
    double ratio = given * Math.exp(amount);
    String verdict =
        sigma > 0
            ? "is estimated at %s (sigma %s), against %s on record."
                .formatted(rounded(ratio, 4), rounded(ratio * sigma, 2), rounded(given, 4))
            : "cannot be estimated from these meters, so it keeps its recorded value.";
    String message = "The tap ratio of " + Names.branch(before.grid(), index) + " " + verdict;
    return Finding.of(Finding.Kind.PARAMETER, Finding.Subject.BRANCH, recorded.id(), message)
        .withValue(sigma > 0 ? ratio : Double.NaN);
  }
}
