package org.truebus.engine.internal.pipeline;

import static org.truebus.core.plugin.Phrases.rounded;

import java.util.ArrayList;
import java.util.List;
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
final class WildReadings {
  private static final int ROUNDS = 6;
  private static final int SUSPECTS = 500;

  /** One round removes the readings that are at least this share as wild as the worst. */
  private static final double RANGE_OF_A_ROUND = 0.3;

  /** A reading that fits the rescued state to this many sigmas is left to the scheme. */
  private static final double WILD = 50;

  private final Method method;
  private final Cancellation cancellation;

  WildReadings(Method method, Cancellation cancellation) {
    this.method = method;
    this.cancellation = cancellation;
  }

  /** An estimate without the wild readings, which are added to {@code bad}; or the first one. */
  Estimate screen(Estimate first, List<BadMeter> bad) {
    if (isSound(first)) {
      return first;
    }
    Problem all = first.problem();
    // An ammeter has no derivative at a flat start, so it can be judged only afterwards.
    int[] currents = all.metersInUse().filter(i -> all.meter(i).type().isCurrent()).toArray();
    boolean spare = currents.length > 0 && all.staysObservableWithout(currents);
    Problem rest = spare ? all.without(currents) : all;
    Estimate trial = spare ? method.estimate(rest, cancellation) : first;
    for (int round = 0; round < ROUNDS && !isSound(trial); round++) {
      int[] wildest = wildest(rest);
      if (wildest.length == 0) {
        break;
      }
      rest = rest.without(wildest);
      trial = method.estimate(rest, cancellation);
    }
    return isSound(trial) ? takeBack(first, trial, bad) : first;
  }

  private static boolean isSound(Estimate estimate) {
    return estimate.converged() && estimate.state().isRealistic();
  }

  private static int[] wildest(Problem problem) {
    Suspects suspects = Suspects.above(Residuals.of(problem, problem.flatStart()), WILD, SUSPECTS);
    double floor = RANGE_OF_A_ROUND * suspects.largest();
    List<Integer> found = new ArrayList<>();
    while (suspects.hasNext() && suspects.largest() > floor) {
      found.add(suspects.removeWorst());
    }
    int[] meters = found.stream().mapToInt(Integer::intValue).toArray();
    return problem.staysObservableWithout(meters) ? meters : new int[0];
  }

  private Estimate takeBack(Estimate first, Estimate rescued, List<BadMeter> bad) {
    Residuals residuals = rescued.residuals();
    int[] out = first.problem().metersInUse().filter(i -> !rescued.problem().isInUse(i)).toArray();
    List<BadMeter> wild = new ArrayList<>();
    for (int meter : out) {
      double size = Math.abs(residuals.normalized(meter));
      if (size > WILD) {
        wild.add(named(meter, size));
      }
    }
    if (wild.isEmpty()) {
      return first;
    }
    Problem tame = first.problem().without(wild.stream().mapToInt(BadMeter::meter).toArray());
    Estimate estimate = wild.size() == out.length ? rescued : method.estimate(tame, cancellation);
    if (!isSound(estimate)) {
      return first;
    }
    bad.addAll(wild);
    return estimate;
  }

  private static BadMeter named(int meter, double size) {
    return new BadMeter(meter, size, "wild: normalized residual " + rounded(size, 3), Double.NaN);
  }
}
