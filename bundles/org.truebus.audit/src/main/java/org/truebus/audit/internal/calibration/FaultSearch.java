package org.truebus.audit.internal.calibration;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/** Finds the few faults that best explain the residuals, by adding, dropping and swapping them. */
final class FaultSearch {
  /** Each move keeps a column of the covariance. What is left over waits for the next round. */
  private static final int MOST_MOVES = 200;

  /** A fault this much weaker than the round's worst may be an artefact of linearizing. */
  private static final double WEAKEST = 1e-3;

  /** In 2 ln odds: a rival within this is at least a twentieth as likely. */
  private static final double CLOSE = 6;

  private static final double BETTER = 0.5;
  private static final double ENTANGLED = 0.15;
  private static final int FIRST_CHOICES = 16;

  private final Priors priors;
  private final Posterior posterior;
  private final BitSet candidates;
  private double least;

  /** 2 ln of the odds of the present faults against those at the start. */
  private double totalOdds;

  FaultSearch(Priors priors, Posterior posterior, BitSet candidates) {
    this.priors = priors;
    this.posterior = posterior;
    this.candidates = candidates;
  }

  /** Returns whether the faults have changed. */
  boolean run() {
    BitSet before = (BitSet) priors.faults.clone();
    least = WEAKEST * best(posterior::likelihood).map(Fault.Rival::odds).orElse(0.0);
    least = Math.max(BETTER, least);
    do {
      descend();
    } while (hasRoom() && swap());
    for (BitSet knot : knots()) {
      untangle(knot);
    }
    return !before.equals(priors.faults);
  }

  private boolean hasRoom() {
    return posterior.updateCount() < MOST_MOVES;
  }

  private void descend() {
    boolean moved = true;
    while (moved && hasRoom()) {
      moved = drop() || add();
    }
  }

  /** The groups of faults whose sizes depend on each other. */
  private List<BitSet> knots() {
    List<BitSet> knots = new ArrayList<>();
    for (int j : priors.faults.stream().toArray()) {
      IntToDoubleFunction correlation = posterior.correlations(j);
      BitSet knot = new BitSet();
      priors.faults.stream()
          .filter(k -> k == j || Math.abs(correlation.applyAsDouble(k)) > ENTANGLED)
          .forEach(knot::set);
      knots.stream().filter(knot::intersects).forEach(knot::or);
      knots.removeIf(knot::intersects);
      knots.add(knot);
    }
    knots.removeIf(knot -> knot.cardinality() < 2);
    return knots;
  }

  /**
   * Two faults that agree with each other, such as both ends of a line reversed, make their healthy
   * neighbours look worse than themselves. So a group is explained afresh from other first choices.
   */
  private void untangle(BitSet knot) {
    Runnable best = checkpoint();
    double bestOdds = totalOdds + BETTER;
    knot.stream().filter(priors.faults::get).forEach(j -> set(j, false));
    Runnable bare = checkpoint();
    for (Fault.Rival first :
        rivals(posterior::likelihood)
            .sorted(Comparator.comparingDouble(rival -> -rival.odds()))
            .limit(FIRST_CHOICES)
            .toList()) {
      set(first.error(), true);
      add();
      descend();
      if (totalOdds > bestOdds) {
        best = checkpoint();
        bestOdds = totalOdds + BETTER;
      }
      bare.run();
    }
    best.run();
  }

  private Runnable checkpoint() {
    Runnable numbers = posterior.checkpoint();
    BitSet faults = (BitSet) priors.faults.clone();
    double odds = totalOdds;
    return () -> {
      numbers.run();
      priors.faults.clear();
      priors.faults.or(faults);
      totalOdds = odds;
    };
  }

  private Stream<Fault.Rival> rivals(IntFunction<Likelihood> likelihoods) {
    return candidates.stream()
        .filter(j -> !priors.faults.get(j))
        .mapToObj(j -> new Fault.Rival(j, priors.odds(j, likelihoods.apply(j))));
  }

  private Optional<Fault.Rival> best(IntFunction<Likelihood> likelihoods) {
    return rivals(likelihoods).max(Comparator.comparingDouble(Fault.Rival::odds));
  }

  private double odds(int j) {
    return priors.odds(j, posterior.likelihood(j));
  }

  private boolean add() {
    Optional<Fault.Rival> best = best(posterior::likelihood).filter(rival -> rival.odds() > least);
    best.ifPresent(rival -> set(rival.error(), true));
    return best.isPresent();
  }

  private boolean drop() {
    Optional<Integer> weakest =
        priors.faults.stream()
            .boxed()
            .min(Comparator.comparingDouble(this::odds))
            .filter(j -> odds(j) < 0);
    weakest.ifPresent(j -> set(j, false));
    return weakest.isPresent();
  }

  private boolean swap() {
    boolean swapped = false;
    for (int j : priors.faults.stream().toArray()) {
      Optional<Fault.Rival> better =
          best(posterior.likelihoodsIf(j, priors.narrow(j)))
              .filter(rival -> rival.odds() > odds(j) + BETTER);
      if (better.isPresent()) {
        set(j, false);
        set(better.get().error(), true);
        swapped = true;
      }
    }
    return swapped;
  }

  private void set(int j, boolean isFault) {
    totalOdds += isFault ? odds(j) : -odds(j);
    priors.faults.set(j, isFault);
    posterior.setPrior(
        j, isFault ? priors.wide(j, posterior.likelihood(j).estimate()) : priors.narrow(j));
  }

  /** A fault that was found, with those that could take its place. */
  Fault describe(int j) {
    double odds = odds(j);
    List<Fault.Rival> close =
        rivals(posterior.likelihoodsIf(j, priors.narrow(j)))
            .filter(rival -> rival.odds() > Math.max(0, odds - CLOSE))
            .sorted(Comparator.comparingDouble(rival -> -rival.odds()))
            .toList();
    double others =
        Math.exp(-odds / 2)
            + close.stream().mapToDouble(rival -> Math.exp((rival.odds() - odds) / 2)).sum();
    return new Fault(j, posterior.likelihood(j), odds, 1 / (1 + others), close);
  }
}
