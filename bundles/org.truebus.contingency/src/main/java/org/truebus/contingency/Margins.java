package org.truebus.contingency;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.truebus.core.estimation.Spread;
import org.truebus.engine.result.Violation.Kind;

/** How a solved case stands against each limit, and how sure that is. Immutable once judged. */
final class Margins {
  /** A value's sigma is taken to grow by at most this share of what the value has moved. */
  private static final double GROWTH = 0.25;

  /** A value that is within its limit by so many such sigmas needs no closer look. */
  private static final double SAFE = 3;

  /** A value that has moved by less than this share of its sigma keeps the sigma. */
  private static final double UNMOVED = 0.1;

  private static final Comparator<Breach> WORST_FIRST =
      Comparator.comparingDouble(Breach::severity)
          .thenComparingDouble(each -> each.limit().points(each.value()))
          .reversed();

  private final Limits limits;
  private final double[] values;
  private final double[] before;

  /** Exact near a limit, and elsewhere an upper bound. Empty for a load flow. */
  private double[] sigmas = {};

  private final Map<Integer, Advice> advice = new HashMap<>();
  private final List<Breach> violations = new ArrayList<>();
  private final List<Breach> possible = new ArrayList<>();

  private Margins(Limits limits, double[] values, double[] before) {
    this.limits = limits;
    this.values = values;
    this.before = before;
  }

  /** What the first case is compared with: itself, as it was estimated. */
  static Margins start(Limits limits, double[] values, Optional<Uncertainty> uncertainty) {
    Margins start = new Margins(limits, values, values);
    uncertainty.ifPresent(known -> start.sigmas = known.sigmas());
    return start;
  }

  /** Those after a change, in a load flow. */
  Margins next(double[] newValues) {
    Margins next = new Margins(limits, newValues, values);
    for (int k = 0; k < values.length; k++) {
      if (limits.get(k).isBrokenBy(newValues[k])) {
        next.violations.add(next.breach(k, Double.NaN));
      }
    }
    next.violations.sort(WORST_FIRST);
    return next;
  }

  /**
   * Those after a change, from an estimate.
   *
   * @param whole false leaves out the possible violations that the change has not moved
   */
  Margins next(double[] newValues, Uncertainty known, IntFunction<Spread> spreads, boolean whole) {
    Margins next = new Margins(limits, newValues, values);
    next.sigmas = Arrays.copyOf(sigmas, sigmas.length);
    for (int k = 0; k < values.length; k++) {
      Limit limit = limits.get(k);
      double excess = limit.excess(newValues[k]);
      double move = Double.isNaN(values[k]) ? 1 : Math.abs(newValues[k] - values[k]);
      boolean moved = whole || move > UNMOVED * sigmas[k];
      if (limit.kind() != Kind.UNSUPPLIED && moved) {
        next.sigmas[k] += GROWTH * move;
        if (excess > -SAFE * next.sigmas[k]) {
          next.weigh(k, spreads.apply(k), known);
        }
      } else if (excess > 0 && advice.containsKey(k)) {
        next.advice.put(k, advice.get(k));
      }
      if (limit.isBrokenBy(newValues[k])) {
        next.violations.add(next.breach(k, next.sigmas[k]));
      } else if (moved && Math.abs(excess) < Breach.DOUBT * next.sigmas[k]) {
        next.possible.add(next.breach(k, next.sigmas[k]));
      }
    }
    next.violations.sort(WORST_FIRST);
    next.possible.sort(Comparator.comparingDouble(Breach::probability).reversed());
    return next;
  }

  private void weigh(int k, Spread spread, Uncertainty known) {
    sigmas[k] = Math.sqrt(spread.variance());
    double margin = Math.abs(limits.get(k).excess(values[k]));
    if (margin < Breach.DOUBT * sigmas[k]) {
      known.advise(spread, margin).ifPresent(found -> advice.put(k, found));
    }
  }

  private Breach breach(int k, double sigma) {
    Optional<Advice> meter =
        advice.isEmpty() ? Optional.empty() : Optional.ofNullable(advice.get(k));
    return new Breach(limits.get(k), values[k], before[k], sigma, meter);
  }

  List<Breach> violations() {
    return List.copyOf(violations);
  }

  List<Breach> possible() {
    return List.copyOf(possible);
  }
}
