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

  /**
   * The nodes of an area. They leave several buses between the trouble and the cut, even in a dense
   * mesh.
   */
  private static final int NEAR = 130;

  private static final int FARTHEST = 4 * NEAR;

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

  /**
   * Holds a contest on the area around a place, and adopts its winner.
   *
   * @param whole the present account on the whole network, if that has been tried
   */
  Contest contest(
      Referee referee,
      Cluster place,
      List<Candidate> candidates,
      Optional<Trial> whole,
      BitSet untraced) {
    contests++;
    Optional<State> near = whole.map(trial -> trial.fit().estimate().state());
    boolean isSolvable = whole.filter(Trial::isSolved).isPresent();
    Optional<Area> area;
    Contest contest;
    int nodes = NEAR;
    // A cut can leave some bus beside it too weakly metered to settle. It is then made elsewhere.
    do {
      area = Area.around(place.buses(), nodes, account.given(), equations);
      Referee local = area.map(referee::within).orElse(referee);
      contest = new Contest(local, account, bad, near, place, candidates, untraced);
      nodes *= 2;
    } while (isSolvable && !contest.solvesPresent() && area.isPresent() && nodes <= FARTHEST);
    adoptWinner(contest, place);
    return contest;
  }

  private void adoptWinner(Contest contest, Cluster place) {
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
