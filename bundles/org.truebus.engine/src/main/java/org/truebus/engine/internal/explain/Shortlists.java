package org.truebus.engine.internal.explain;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.engine.internal.explain.Shortlist.Candidate;

/**
 * The shortlists of one round, from two points of view. Without its bad meters a fit is usually
 * near the truth, but where a fault has made elimination drop the wrong ones it can be far off. The
 * fit with all of them is never right, and never that wrong.
 */
final class Shortlists {
  private final Trial trial;
  private final Terms terms;
  private final Diagnostics diagnostics;
  private final Shortlist robust;
  private final Optional<Trial> trusting;
  private final Optional<Shortlist> ofTrusting;

  /** With the clusters that are worth the second point of view. */
  Shortlists(Trial trial, List<Cluster> clusters, Referee referee, Diagnostics diagnostics) {
    this.trial = trial;
    this.diagnostics = diagnostics;
    terms = referee.terms();
    robust = new Shortlist(trial, terms);
    BitSet shared = new BitSet();
    clusters.stream()
        .filter(cluster -> cluster.isShared(trial.bad()))
        .forEach(cluster -> cluster.meters().forEach(shared::set));
    trusting = shared.isEmpty() ? Optional.empty() : referee.trusting(trial, shared);
    ofTrusting = trusting.map(other -> new Shortlist(other, terms));
  }

  List<Candidate> of(Cluster cluster, double handicap) {
    Map<Set<Hypothesis>, Candidate> all = new LinkedHashMap<>();
    robust
        .of(cluster, diagnostics, handicap)
        .forEach(each -> all.put(Set.copyOf(each.hypotheses()), each));
    if (ofTrusting.isPresent() && cluster.isShared(trial.bad())) {
      ofTrusting
          .get()
          .of(cluster.asSeenBy(trusting.orElseThrow(), terms.threshold()), diagnostics, handicap)
          .forEach(each -> all.putIfAbsent(Set.copyOf(each.hypotheses()), each));
    }
    return List.copyOf(all.values());
  }
}
