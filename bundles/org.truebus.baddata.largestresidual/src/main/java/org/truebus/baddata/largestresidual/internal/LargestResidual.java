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
      return search && elimination.hasRemovedAny()
          ? new Review(inquiry, elimination).run()
          : elimination.verdict(List.of());
    };
  }
}
