package org.truebus.core.internal.equations;

import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.truebus.sparse.internal.NormalFactor;
import org.truebus.sparse.internal.NormalPattern;
import org.truebus.sparse.internal.RowPattern;
import org.truebus.sparse.internal.WeightedRows;

/**
 * The ordering and symbolic analysis of one pattern of equations, for each set of bordered rows.
 * Thread-safe.
 */
final class Analyses {
  private static final int KEPT = 4;

  final RowPattern pattern;
  private final Map<BitSet, NormalPattern> byBorder = new ConcurrentHashMap<>();

  Analyses(RowPattern pattern) {
    this.pattern = pattern;
  }

  /** These analyses if they are for the same pattern, and otherwise none yet. */
  Analyses orNew(RowPattern other) {
    return pattern.isSameAs(other) ? this : new Analyses(other);
  }

  /** Factorizes a problem of this pattern, in the memory of an earlier factor if that fits. */
  NormalFactor factorize(WeightedRows problem, Optional<NormalFactor> earlier) {
    if (byBorder.size() > KEPT) {
      byBorder.clear();
    }
    BitSet bordered = problem.bordered();
    NormalFactor sound =
        NormalPattern.factorize(
            problem,
            Optional.ofNullable(byBorder.get(bordered)),
            analysis -> {
              NormalFactor factor =
                  earlier
                      .filter(old -> old.pattern() == analysis)
                      .orElseGet(() -> new NormalFactor(analysis));
              factor.factorize(problem.a(), problem.weight(), problem.slack(), problem.fixed());
              return factor;
            });
    byBorder.put(bordered, sound.pattern());
    return sound;
  }
}
