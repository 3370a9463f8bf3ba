package org.truebus.core.internal.equations;

import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.truebus.sparse.internal.NormalPattern;
import org.truebus.sparse.internal.RowPattern;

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

  NormalPattern with(BitSet bordered) {
    if (byBorder.size() > KEPT) {
      byBorder.clear();
    }
    return byBorder.computeIfAbsent(bordered, rows -> new NormalPattern(pattern, rows));
  }
}
