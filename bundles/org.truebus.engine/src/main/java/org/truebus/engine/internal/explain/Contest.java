package org.truebus.engine.internal.explain;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.State;
import org.truebus.engine.internal.explain.Shortlist.Candidate;

/** Solves each candidate for one place in full, and finds the cheapest account and its rivals. */
final class Contest {
  /** An explanation within this cost of the best is more than a twentieth as likely. */
  static final double CLOSE = 6;

  /**
   * Bad meters cost this much more where the scheme cannot tell which they are, since the error
   * then stays in the state.
   */
  static final double UNTRACED = 6;

  /** So many of the best accounts are searched for hypotheses that they no longer need. */
  private static final int PRUNED = 2;

  private final Referee referee;
  private final Account present;
  private final Cluster place;
  private final Optional<State> near;
  private final Map<Set<Hypothesis>, Trial> trials = new LinkedHashMap<>();
  private final Trial best;

  /**
   * Holds the contest.
   *
   * @param bad the meters that the present account has as bad
   * @param near a state that may be near the present account's
   * @param untraced the meters that look bad, but that the scheme has kept
   */
  Contest(
      Referee referee,
      Account present,
      BitSet bad,
      Optional<State> near,
      Cluster place,
      List<Candidate> candidates,
      BitSet untraced) {
    this.referee = referee;
    this.present = present;
    this.place = place;
    this.near = near;
    BitSet elsewhere = (BitSet) bad.clone();
    place.meters().forEach(elsewhere::clear);
    Trial asItIs =
        Stream.of(bad, elsewhere)
            .distinct()
            .map(out -> referee.judge(present, place::touches, out, near))
            .min(Trial.CHEAPEST)
            .orElseThrow();
    trials.put(key(present), asItIs);
    for (Candidate candidate : candidates) {
      BitSet out = (BitSet) elsewhere.clone();
      out.or(candidate.bad());
      solve(present.plus(candidate.hypotheses()), out, bad);
    }
    trials.values().stream()
        .filter(trial -> trial != asItIs && trial.isSolved())
        .sorted(Trial.CHEAPEST)
        .limit(PRUNED)
        .toList()
        .forEach(this::prune);
    trials
        .values()
        .removeIf(
            trial -> trial != asItIs && !place.meters().isEmpty() && !hasEvidence(trial, asItIs));
    best =
        trials.values().stream()
            .min(
                Comparator.comparingDouble(
                    trial -> trial.cost() + (trial.bad().intersects(untraced) ? UNTRACED : 0)))
            .orElseThrow();
  }

  /** However cheap a fault is, it needs as much evidence as a bad meter does. */
  private boolean hasEvidence(Trial trial, Trial asItIs) {
    Terms terms = referee.terms();
    double saved =
        asItIs.cost() - present.price(terms) - trial.cost() + trial.account().price(terms);
    return saved > terms.badMeter()
        || trial.bad().cardinality() < asItIs.bad().cardinality()
        || onlyIn(asItIs, trial).findAny().isPresent()
        || idleReadings(trial) < idleReadings(asItIs);
  }

  private long idleReadings(Trial trial) {
    Problem problem = trial.fit().all();
    return Referee.onIdleEquipment(problem)
        .filter(i -> Referee.size(problem, i) > referee.terms().threshold())
        .count();
  }

  private static Set<Hypothesis> key(Account account) {
    return Set.copyOf(account.hypotheses());
  }

  /**
   * From cold, since the present state may be far off. Should an error that is still in use wreck
   * that, from the present state without any.
   */
  private Trial solve(Account account, BitSet out, BitSet doubted) {
    Predicate<Hypothesis> isFree =
        each -> place.touches(each) || !present.hypotheses().contains(each);
    return trials.computeIfAbsent(
        key(account),
        key -> {
          Trial trial = referee.judge(account, isFree, out, Optional.empty());
          return trial.fit().estimate().isRealistic() || near.isEmpty()
              ? trial
              : referee.judge(account, isFree, doubted, near);
        });
  }

  /**
   * Tries an account without each of its hypotheses here, and goes on from any that is then
   * cheaper. So a new one can take an old one's place.
   */
  private void prune(Trial trial) {
    trial.account().hypotheses().stream()
        .filter(
            each ->
                !(each instanceof EstimatedTap)
                    && (place.touches(each) || !present.hypotheses().contains(each)))
        .map(each -> solve(trial.account().without(each::equals), trial.bad(), trial.bad()))
        .min(Trial.CHEAPEST)
        .filter(smaller -> smaller.cost() < trial.cost())
        .ifPresent(this::prune);
  }

  /** Whether the present account could be solved, without which the others have no measure. */
  boolean solvesPresent() {
    return trials.get(key(present)).isSolved();
  }

  /** The cheapest account, if it is not the present one. */
  Optional<Trial> winner() {
    return Optional.of(best).filter(trial -> !key(trial.account()).equals(key(present)));
  }

  /** The hypotheses that the cheapest account lacks, from the accounts that come close to it. */
  List<Rival> rivals() {
    List<Rival> rivals = new ArrayList<>();
    for (Trial other : close().toList()) {
      Optional<Hypothesis> instead = onlyIn(best, other).findFirst();
      onlyIn(other, best)
          .forEach(
              each ->
                  rivals.add(
                      new Rival(
                          each,
                          other.statements().get(each),
                          instead,
                          other.cost() - best.cost())));
    }
    return rivals;
  }

  /** For each hypothesis that a few bad meters could nearly replace, those meters. */
  Map<Hypothesis, BitSet> rivalMeters() {
    Map<Hypothesis, BitSet> found = new HashMap<>();
    for (Trial other :
        close()
            .filter(
                trial ->
                    onlyIn(trial, best).findAny().isEmpty() && onlyIn(best, trial).count() == 1)
            .toList()) {
      BitSet meters = (BitSet) other.bad().clone();
      meters.andNot(best.bad());
      onlyIn(best, other).forEach(each -> found.put(each, meters));
    }
    return found;
  }

  private Stream<Trial> close() {
    return trials.values().stream()
        .filter(trial -> trial != best && trial.cost() < best.cost() + CLOSE)
        .sorted(Trial.CHEAPEST);
  }

  private static Stream<Hypothesis> onlyIn(Trial one, Trial other) {
    return one.account().hypotheses().stream()
        .filter(each -> !other.account().hypotheses().contains(each));
  }
}
