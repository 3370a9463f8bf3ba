package org.truebus.engine.internal.explain;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.engine.internal.explain.Shortlist.Candidate;

/**
 * The outcome of solving each candidate for one place in full.
 *
 * @param winner the cheapest account, if it is cheaper than the present one
 * @param rivalMeters the meters that, if they were bad, would explain it nearly as well as the
 *     winner
 */
record Contest(Optional<Entry> winner, List<Rival> rivals, BitSet rivalMeters) {
  /** An explanation within this cost of the best is more than a twentieth as likely. */
  static final double CLOSE = 6;

  /** An account, and the hypothesis that is new in it. */
  record Entry(Hypothesis hypothesis, Trial trial) {}

  /**
   * Tries each candidate in addition to the present account, and in place of each earlier choice
   * nearby.
   *
   * @param bad the meters that the present account has as bad
   * @param handicap what the present account costs beyond its prices
   */
  static Contest hold(
      Referee referee,
      Account present,
      BitSet bad,
      Cluster place,
      List<Candidate> candidates,
      double handicap) {
    BitSet elsewhere = (BitSet) bad.clone();
    place.meters().forEach(elsewhere::clear);
    Trial asItIs =
        Stream.of(bad, elsewhere)
            .distinct()
            .map(out -> referee.judge(present, place::touches, out, Optional.empty()))
            .min(Comparator.comparingDouble(Trial::cost))
            .orElseThrow();
    List<Hypothesis> earlier =
        present.hypotheses().stream()
            .filter(place::touches)
            .filter(each -> !(each instanceof EstimatedTap))
            .toList();
    List<Entry> entries = new ArrayList<>();
    for (Candidate candidate : candidates) {
      Hypothesis added = candidate.hypothesis();
      BitSet out = (BitSet) elsewhere.clone();
      out.or(candidate.bad());
      Stream.concat(Stream.of(present), earlier.stream().map(each -> present.without(each::equals)))
          .filter(account -> !present.hypotheses().contains(added))
          .map(
              account ->
                  referee.judge(
                      account.with(Map.of(added, 0.0)),
                      each -> each.equals(added) || place.touches(each),
                      out,
                      Optional.of(asItIs.fit().estimate())))
          .min(Comparator.comparingDouble(Trial::cost))
          .ifPresent(trial -> entries.add(new Entry(added, trial)));
    }
    entries.sort(Comparator.comparingDouble(entry -> entry.trial().cost()));
    double unchanged = asItIs.cost() + handicap;
    Optional<Entry> winner =
        entries.stream().findFirst().filter(best -> best.trial().cost() < unchanged);
    double least = winner.map(best -> best.trial().cost()).orElse(unchanged);
    List<Rival> rivals =
        entries.stream()
            .skip(winner.isPresent() ? 1 : 0)
            .filter(entry -> entry.trial().cost() < least + CLOSE)
            .map(
                entry ->
                    new Rival(
                        entry.hypothesis(),
                        entry.trial().statements().get(entry.hypothesis()),
                        winner.map(Entry::hypothesis),
                        entry.trial().cost() - least))
            .toList();
    BitSet rivalMeters = new BitSet();
    winner
        .filter(best -> asItIs.cost() < least + CLOSE)
        .ifPresent(
            best -> {
              rivalMeters.or(asItIs.bad());
              rivalMeters.andNot(best.trial().bad());
            });
    return new Contest(winner, rivals, rivalMeters);
  }
}
