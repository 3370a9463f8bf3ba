package org.truebus.engine.internal.solve;

import static org.truebus.core.plugin.Phrases.rounded;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.estimation.Suspects;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Cancellation;

/**
 * Finds the readings that are so far off that they wreck an estimate, before any scheme needs one.
 * The equations linearized at a flat start are crude, but they always have a solution, and a wild
 * reading stands out even there.
 */
final class GrossErrors {
  private static final int ROUNDS = 6;
  private static final int SUSPECTS = 500;

  /** One round removes the readings that are at least this share as wild as the worst. */
  private static final double RANGE_OF_A_ROUND = 0.3;

  /** A reading that fits the rescued state to this many sigmas is left to the scheme. */
  private static final double WILD = 50;

  private record Rescue(Estimate estimate, List<BadMeter> wild) {}

  private final GuardedMethod method;
  private final Cancellation cancellation;

  GrossErrors(GuardedMethod method, Cancellation cancellation) {
    this.method = method;
    this.cancellation = cancellation;
  }

  /** An estimate without the wild readings, which are added to {@code bad}; or the first one. */
  Estimate screen(Estimate first, List<BadMeter> bad) {
    if (first.isRealistic()) {
      return first;
    }
    Problem all = first.problem();
    List<Rescue> rescues = new ArrayList<>();
    rescue(first, first).ifPresent(rescues::add);
    // An ammeter has no derivative at a flat start, so a wild one can be judged only afterwards.
    int[] currents = all.metersInUse().filter(i -> all.meter(i).type().isCurrent()).toArray();
    if (currents.length > 0 && all.staysObservableWithout(currents)) {
      rescue(first, method.estimate(all.without(currents), cancellation)).ifPresent(rescues::add);
    }
    if (currents.length > 0 && !first.converged() && first.state().isFinite()) {
      unstall(first).ifPresent(rescues::add);
    }
    Optional<Rescue> best = rescues.stream().min(Comparator.comparingInt(r -> r.wild().size()));
    best.ifPresent(rescue -> bad.addAll(rescue.wild()));
    return best.map(Rescue::estimate).orElse(first);
  }

  private Optional<Rescue> rescue(Estimate first, Estimate start) {
    Estimate trial = start;
    for (int round = 0; round < ROUNDS; round++) {
      Problem rest = trial.problem();
      int[] wildest =
          wildest(trial.isRealistic() ? trial.residuals() : Residuals.of(rest, rest.flatStart()));
      if (wildest.length == 0) {
        break;
      }
      trial = method.estimate(rest.without(wildest), cancellation);
    }
    return trial.isRealistic() ? takeBack(first, trial, WILD) : Optional.empty();
  }

  /**
   * Even a modest error can drive a current to zero, where its meters have no derivative. The
   * iteration then stalls near the solution, and the culprit fits that state worst.
   */
  private Optional<Rescue> unstall(Estimate first) {
    Estimate trial = first;
    for (int round = 0; round < ROUNDS && !trial.converged(); round++) {
      Problem rest = trial.problem();
      double[] residuals = rest.residualsAt(trial.state());
      Optional<Integer> worst =
          rest.metersInUse()
              .filter(i -> !rest.isExact(i))
              .boxed()
              .sorted(Comparator.comparingDouble(i -> -Math.abs(residuals[i] / rest.sigma(i))))
              .limit(ROUNDS)
              .filter(rest::staysObservableWithout)
              .findFirst();
      if (worst.isEmpty()) {
        break;
      }
      trial = method.estimate(rest.without(worst.get()), cancellation);
    }
    Estimate settled = trial;
    return settled.isRealistic()
        ? takeBack(first, settled, WILD)
            .or(() -> takeBack(first, settled, method.threshold(first.problem(), Tolerance.EXACT)))
        : Optional.empty();
  }

  private static int[] wildest(Residuals residuals) {
    Suspects suspects = Suspects.above(residuals, WILD, SUSPECTS);
    double floor = RANGE_OF_A_ROUND * suspects.largest();
    List<Integer> found = new ArrayList<>();
    while (suspects.hasNext() && suspects.largest() > floor) {
      found.add(suspects.removeWorst());
    }
    int[] meters = found.stream().mapToInt(Integer::intValue).toArray();
    return residuals.problem().staysObservableWithout(meters) ? meters : new int[0];
  }

  private Optional<Rescue> takeBack(Estimate first, Estimate rescued, double bar) {
    Residuals residuals = rescued.residuals();
    int[] out = first.problem().metersInUse().filter(i -> !rescued.problem().isInUse(i)).toArray();
    List<BadMeter> wild = new ArrayList<>();
    for (int meter : out) {
      double size = Math.abs(residuals.normalized(meter));
      if (size > bar) {
        wild.add(named(meter, size));
      }
    }
    if (wild.isEmpty()) {
      return Optional.empty();
    }
    Problem tame = first.problem().without(wild.stream().mapToInt(BadMeter::meter).toArray());
    Estimate estimate = wild.size() == out.length ? rescued : method.estimate(tame, cancellation);
    return estimate.isRealistic() ? Optional.of(new Rescue(estimate, wild)) : Optional.empty();
  }

  private static BadMeter named(int meter, double size) {
    return new BadMeter(meter, size, "wild: normalized residual " + rounded(size, 3), Double.NaN);
  }
}
