package org.truebus.baddata.largestresidual.internal;

import java.util.List;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Identification;
import org.truebus.core.plugin.Inquiry;
import org.truebus.core.plugin.Memory;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/**
 * Looks for the set of bad meters that leaves the least objective, at a price of the threshold
 * squared for each. Elimination by largest normalized residual finds a first set; a search among
 * the neighbours of its members then corrects it.
 */
public final class LargestResidual implements BadDataScheme {
  private static final Option<Boolean> SEARCH =
      Option.flag(
          "search",
          true,
          "Take back meters that fit again and try other sets nearby; false is plain elimination");

  private static final Option<Boolean> HISTORY =
      Option.flag(
          "history",
          true,
          "Of meters that cannot be told apart, blame one that has jumped or frozen in the series");

  @Override
  public List<Option<?>> options() {
    return List.of(SEARCH, HISTORY);
  }

  @Override
  public Session open(Settings settings) {
    return new Series(settings.get(SEARCH), settings.get(HISTORY), new History());
  }

  private record Series(boolean search, boolean remembers, History series) implements Session {
    @Override
    public Identification identify(Inquiry inquiry) {
      History history = remembers ? series : new History();
      history.observe(inquiry.problem());
      Elimination elimination = new Elimination(inquiry);
      if (search) {
        elimination.startFrom(history.named());
      }
      elimination.run();
      List<Finding> doubts =
          search && !elimination.removed().isEmpty()
              ? new Review(inquiry, elimination, new Prior(inquiry.problem(), history)).run()
              : List.of();
      Identification verdict = elimination.verdict(doubts);
      history.remember(verdict.badMeters());
      return verdict;
    }

    @Override
    public void save(Memory memory) {
      series.save(memory);
    }

    @Override
    public void restore(Memory memory) {
      series.restore(memory);
    }
  }
}
