package org.truebus.baddata.largestresidual.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Phrases;

/**
 * Warns where bad meters are so many that the rest cannot vouch for the state. Two errors that
 * agree outvote one healthy meter, and then every test passes.
 */
final class Crowding {
  /**
   * The chance that two errors meet grows with their number times their share of the meters. From
   * here on it spoils about one scan in a hundred.
   */
  private static final double CROWDED = 0.25;

  /** With less redundancy, an error under the threshold can move the state by 6 of its sigmas. */
  private static final double THIN = 1.0 / 3;

  /** The share of its redundancy that a meter has lost with its bad neighbours. */
  private static final double LOST = 0.25;

  private static final int MOST_LISTED = 8;

  private Crowding() {}

  /** From the residuals with all meters, and without the bad ones. */
  static Optional<Finding> warning(Residuals first, Residuals last) {
    Problem all = first.problem();
    int bad = all.inUseCount() - last.problem().inUseCount();
    if (bad < 2 || (double) bad * bad < CROWDED * all.inUseCount()) {
      return Optional.empty();
    }
    List<String> thin =
        last.problem()
            .metersInUse()
            .filter(i -> !all.isExact(i) && !first.isCritical(i))
            .filter(i -> last.redundancy(i) < Math.min(THIN, (1 - LOST) * first.redundancy(i)))
            .boxed()
            .sorted(Comparator.comparingDouble(last::redundancy))
            .map(i -> all.meter(i).id())
            .toList();
    if (thin.isEmpty()) {
      return Optional.empty();
    }
    String message =
        "With "
            + bad
            + " of "
            + all.inUseCount()
            + " readings set aside, too few are left to check "
            + Phrases.named("meter", "meters", thin, MOST_LISTED)
            + ". More errors may hide there, and the state nearby may be further off than its"
            + " sigmas say.";
    return Optional.of(Finding.general(Finding.Kind.OBSERVABILITY, message).withMeters(thin));
  }
}
