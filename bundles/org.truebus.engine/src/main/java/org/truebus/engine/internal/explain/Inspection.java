package org.truebus.engine.internal.explain;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.internal.explain.Shortlist.Candidate;

/** Tries what the readings suggest on their face, before a scheme can be misled by it. */
final class Inspection {
  private Inspection() {}

  /** Adopts what pays, and gives the findings on what came close or may not be tried. */
  static List<Finding> run(Explainer series, Referee referee, Standings standings) {
    Set<Hypothesis> tried = new HashSet<>();
    List<Finding> suspicions = new ArrayList<>();
    while (!standings.isExhausted()) {
      Case now = standings.account().result();
      List<Hypothesis> open =
          new ArrayList<>(
              series.diagnostics.inspect(now, referee.analysis(now.grid()).equations(now.scan())));
      open.removeIf(
          each -> tried.contains(each) || standings.account().hypotheses().contains(each));
      if (open.isEmpty()) {
        break;
      }
      List<Hypothesis> place = open.stream().filter(each -> overlap(open.get(0), each)).toList();
      tried.addAll(place);
      Predicate<Hypothesis> mayTry =
          each ->
              series.doubtsModel
                  || series.method.doubtsReadings() && each.apply(now, 0).grid() == now.grid();
      suspicions.addAll(
          untried(
              place.stream().filter(mayTry.negate()).toList(), now, referee.terms().badMeter()));
      List<Candidate> candidates =
          place.stream()
              .filter(mayTry)
              .map(each -> new Candidate(List.of(each), new BitSet()))
              .toList();
      if (candidates.isEmpty()) {
        continue;
      }
      List<Integer> buses =
          place.stream().flatMap(each -> each.buses().stream()).distinct().toList();
      Contest contest =
          standings.contest(
              referee,
              new Cluster(List.of(), buses, 0),
              candidates,
              Optional.empty(),
              new BitSet());
      if (contest.winner().isEmpty()) {
        contest.rivals().stream().findFirst().ifPresent(rival -> suspicions.add(rival.statement()));
      } else if (buses.isEmpty()) {
        // A fault of the whole network has spoilt every contest before this one.
        tried.retainAll(place);
        suspicions.clear();
      }
    }
    return suspicions;
  }

  /**
   * What can be said without solving: for each place the cheapest hypothesis, unless a bad meter is
   * far likelier.
   */
  static List<Finding> untried(List<Hypothesis> proposed, Case given, double badMeter) {
    List<Hypothesis> chosen = new ArrayList<>();
    for (Hypothesis each :
        proposed.stream()
            .sorted(Comparator.comparingDouble(each -> each.price(badMeter, 0)))
            .toList()) {
      if (each.price(badMeter, 0) < badMeter + Contest.CLOSE
          && chosen.stream().noneMatch(other -> overlap(other, each))) {
        chosen.add(each);
      }
    }
    return chosen.stream().map(each -> each.finding(given, 0, 0)).toList();
  }

  private static boolean overlap(Hypothesis first, Hypothesis second) {
    return first.equals(second) || !Collections.disjoint(first.buses(), second.buses());
  }
}
