package org.truebus.engine.internal.explain;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.truebus.engine.internal.explain.Shortlist.Candidate;

/**
 * One round after another of a scan's search. Each clusters the trouble that is left, and holds a
 * contest for each cluster that is new.
 */
final class Rounds {
  /** Of the clusters of a fit that failed, only the worst mean anything. */
  private static final int GUESSES = 3;

  /** In the first round, where bad meters are common; half as many in each round after. */
  private static final int CLUSTERS = 16;

  /** With trouble at more places, few of them have a fault that needs a second point of view. */
  private static final int MANY = 48;

  private final Explainer series;
  private final Standings standings;
  private final BitSet untraced;
  private final Set<Set<Integer>> examined = new HashSet<>();
  private final BitSet plain = new BitSet();
  private int budget = CLUSTERS;
  private boolean isCutShort;

  /** With the meters that look bad, but that the scheme has kept. */
  Rounds(Explainer series, Standings standings, BitSet untraced) {
    this.series = series;
    this.standings = standings;
    this.untraced = untraced;
  }

  /** The meters of the clusters for which no hypothesis came close. */
  BitSet plain() {
    return plain;
  }

  /** Takes every cluster as new again. */
  void forget() {
    examined.clear();
    standings.noteLosers(each -> true, List.of());
  }

  /** Plays a round from the present account, solved. Says whether that has changed. */
  boolean play(Trial trial, Referee referee) {
    standings.set(trial.account(), trial.bad());
    List<Cluster> clusters =
        Cluster.in(trial, referee.terms()).stream()
            .filter(
                cluster ->
                    !examined.contains(Set.copyOf(cluster.meters())) && isNews(cluster, trial))
            .toList();
    clusters =
        trial.isSolved()
            ? withinBudget(clusters, trial, referee.terms())
            : clusters.stream().limit(GUESSES).toList();
    if (clusters.isEmpty()) {
      return false;
    }
    Shortlists shortlists =
        new Shortlists(
            trial,
            isCutShort || clusters.size() > MANY ? List.of() : clusters,
            referee,
            series.diagnostics);
    List<Cluster> won = new ArrayList<>();
    for (Cluster cluster : clusters) {
      if (!standings.isExhausted()
          && won.stream().noneMatch(other -> other.overshadows(cluster))
          && examine(cluster, shortlists, trial, referee)) {
        won.add(cluster);
      }
    }
    return !won.isEmpty();
  }

  /**
   * Where bad meters are common, most clusters are chance, and only the most crowded are worth
   * their time.
   */
  private List<Cluster> withinBudget(List<Cluster> clusters, Trial trial, Terms terms) {
    if (terms.markup() == 1 || clusters.size() <= budget) {
      return clusters;
    }
    Set<Cluster> crowded =
        clusters.stream()
            .sorted(Comparator.comparingDouble(cluster -> -cluster.crowding(trial)))
            .limit(budget)
            .collect(Collectors.toSet());
    budget /= 2;
    isCutShort = true;
    return clusters.stream().filter(crowded::contains).toList();
  }

  /** Whether some trouble was left unexamined. */
  boolean isCutShort() {
    return isCutShort || standings.isExhausted();
  }

  private boolean examine(Cluster cluster, Shortlists shortlists, Trial trial, Referee referee) {
    BitSet untracedHere = new BitSet();
    cluster.meters().stream().filter(untraced::get).forEach(untracedHere::set);
    List<Candidate> candidates =
        shortlists.of(cluster, untracedHere.isEmpty() ? 0 : Contest.UNTRACED);
    List<Rival> losers = List.of();
    if (!candidates.isEmpty()) {
      Contest contest =
          standings.contest(referee, cluster, candidates, Optional.of(trial), untracedHere);
      losers = contest.winner().isEmpty() ? contest.rivals() : List.of();
      standings.noteLosers(cluster::touches, losers);
      if (contest.winner().isPresent()) {
        return true;
      }
    }
    examined.add(Set.copyOf(cluster.meters()));
    if (losers.isEmpty()) {
      cluster.meters().forEach(plain::set);
    }
    return false;
  }

  /** Whether there is more to a cluster than standing faults: another bad meter, or two hints. */
  private boolean isNews(Cluster cluster, Trial trial) {
    List<Integer> fresh =
        cluster.meters().stream()
            .filter(i -> !series.standing.has(trial.fit().all().meter(i)))
            .toList();
    return fresh.size() > 1
        || fresh.size() == cluster.meters().size()
        || fresh.stream().anyMatch(i -> trial.bad().get(i) || !trial.fit().all().isInUse(i));
  }
}
