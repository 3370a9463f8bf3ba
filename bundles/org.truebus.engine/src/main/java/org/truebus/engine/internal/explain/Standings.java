package org.truebus.engine.internal.explain;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.State;
import org.truebus.engine.internal.explain.Shortlist.Candidate;

/** The cheapest account of one scan so far, and what has come close to it. Contests move it on. */
final class Standings {
  /** Contests in one scan. Beyond so many faults, something else is wrong. */
  private static final int CONTESTS = 200;

  private final MeterEquations equations;
  private final List<Rival> rivals = new ArrayList<>();
  private final Map<Hypothesis, BitSet> rivalMeters = new HashMap<>();
  private Account account;
  private BitSet bad = new BitSet();
  private int contests;

  Standings(Case given, MeterEquations equations) {
    this.equations = equations;
    account = Account.of(given);
  }

  Account account() {
    return account;
  }

  BitSet bad() {
    return bad;
  }

  void set(Account other, BitSet itsBad) {
    account = other;
    bad = itsBad;
  }

  boolean isExhausted() {
    return contests >= CONTESTS;
  }

  /** Holds a contest on the area around a place, and adopts its winner. */
  Contest contest(
      Referee referee,
      Cluster place,
      List<Candidate> candidates,
      Optional<State> near,
      BitSet untraced) {
    contests++;
    Referee local =
        Area.around(place.buses(), account.given(), equations).map(referee::within).orElse(referee);
    Contest contest = new Contest(local, account, bad, near, place, candidates, untraced);
    contest
        .winner()
        .ifPresent(
            winner -> {
              account = winner.account();
              bad = (BitSet) bad.clone();
              place.meters().forEach(bad::clear);
              bad.or(winner.bad());
              rivals.addAll(contest.rivals());
              rivalMeters.putAll(contest.rivalMeters());
            });
    return contest;
  }

  /**
   * Notes what came close to bad meters alone, in place of what was noted of the same place before.
   */
  void noteLosers(Predicate<Hypothesis> place, List<Rival> losers) {
    rivals.removeIf(rival -> rival.of().isEmpty() && place.test(rival.hypothesis()));
    rivals.addAll(losers);
  }

  /** Without those of hypotheses that have since been dropped. */
  List<Rival> rivals() {
    return rivals.stream()
        .filter(rival -> rival.of().map(account.hypotheses()::contains).orElse(true))
        .toList();
  }

  Map<Hypothesis, BitSet> rivalMeters() {
    return rivalMeters;
  }
}
