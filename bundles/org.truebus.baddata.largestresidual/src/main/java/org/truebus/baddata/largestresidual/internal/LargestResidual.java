package org.truebus.baddata.largestresidual.internal;

import java.util.List;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/**
 * Looks for the set of bad meters that leaves the least objective, at a price of the threshold
 * squared for each. Elimination by largest normalized residual finds a first set; a search among
 * the neighbours of its members then corrects it.
 */
public final class LargestResidual implements BadDataScheme {
  /** With more bad meters than this, and than one in 20, no search could tell them apart. */
  private static final int FEW = 60;

  private static final Option<Boolean> SEARCH =
      Option.flag(
          "search",
          true,
          "Take back meters that fit again and try other sets nearby; false is plain elimination");

  @Override
  public List<Option<?>> options() {
    return List.of(SEARCH);
  }

  @Override
  public Session open(Settings settings) {
    boolean search = settings.get(SEARCH);
    return inquiry -> {
      Elimination elimination = new Elimination(inquiry);
      elimination.run();
      int removed = elimination.removed().cardinality();
      int most = Math.max(FEW, inquiry.problem().inUseCount() / 20);
      return search && removed > 0 && removed <= most
          ? new Review(inquiry, elimination).run()
          : elimination.verdict(List.of());
    };
  }
}
