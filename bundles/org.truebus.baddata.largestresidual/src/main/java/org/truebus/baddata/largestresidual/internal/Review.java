package org.truebus.baddata.largestresidual.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Inquiry;

/**
 * Reconsiders what elimination decided. Errors that agree with each other make their healthy
 * neighbours look worst, so the surroundings of each removed meter are searched for a cheaper
 * explanation. Then the {@link Prior} chooses among those that are about as cheap.
 */
final class Review {
  /** The estimates that may be spent on confirming changes. */
  private static final int TRIALS = 60;

  /** An explanation must be cheaper by this much, so that two equal ones do not alternate. */
  static final double CHEAPER = 0.05;

  /**
   * Meters to set aside or take back at a place.
   *
   * @param allowance by how much the cost may rise, since the errors become likelier
   */
  private record Change(Place place, BitSet meters, double saving, double allowance) {}

  private final Inquiry inquiry;
  private final Elimination elimination;
  private final Survey survey;
  private final Set<BitSet> refuted = new HashSet<>();

  /** Elimination may undo a marginal change, which must then not be made again. */
  private final Set<BitSet> adopted = new HashSet<>();

  private int trials;

  Review(Inquiry inquiry, Elimination elimination, Prior prior) {
    this.inquiry = inquiry;
    this.elimination = elimination;
    survey = new Survey(inquiry, elimination, prior);
  }

  /** Corrects the elimination, and says what remains in doubt. */
  List<Finding> run() {
    Probes probes = new Probes(inquiry, elimination);
    do {
      while (improve(this::cheaper)) {
        elimination.run();
      }
    } while (probes.improve(survey.places()));
    elimination.clearThoseThatFit();
    boolean improved = true;
    while (improved) {
      improved = improve(this::likelier);
    }
    return new Ambiguities(inquiry, elimination)
        .settle(survey.places().stream().map(probes::withRivals).toList());
  }

  /** A smaller set is no gain if its errors are so much less likely. */
  private Optional<Change> cheaper(Place place) {
    return best(
        place.explanations().stream()
            .filter(each -> place.isSwap(each) || !place.isRival(each) || each.extraTotal() < 0)
            .map(each -> change(place, each, 0)));
  }

  private Optional<Change> likelier(Place place) {
    return best(
        place.explanations().stream()
            .filter(place::isRival)
            .map(each -> change(place, each, -each.extraPrior())));
  }

  private static Change change(Place place, Explanation to, double allowance) {
    return new Change(place, place.changedBy(to), allowance - to.extraCost(), allowance);
  }

  private Optional<Change> best(Stream<Change> changes) {
    return changes
        .filter(change -> change.saving() > CHEAPER && !refuted.contains(change.meters()))
        .max(Comparator.comparingDouble(Change::saving));
  }

  /** Tries the changes of all places together, or else the better half of them, and so on. */
  private boolean improve(Function<Place, Optional<Change>> proposal) {
    List<Change> changes = independent(proposal);
    while (!changes.isEmpty()) {
      if (trials++ >= TRIALS) {
        elimination.cutShort();
        return false;
      }
      if (confirm(changes)) {
        return true;
      }
      if (changes.size() > 1) {
        changes = changes.subList(0, changes.size() / 2);
      } else {
        refuted.add(changes.get(0).meters());
        changes = independent(proposal);
      }
    }
    return false;
  }

  /** The best changes first, and none where a better one has changed the place. */
  private List<Change> independent(Function<Place, Optional<Change>> proposal) {
    List<Change> changes = new ArrayList<>();
    BitSet changed = new BitSet();
    for (Change change :
        survey.places().stream()
            .flatMap(place -> proposal.apply(place).stream())
            .sorted(Comparator.comparingDouble(change -> -change.saving()))
            .toList()) {
      if (!change.place().touches(changed)) {
        changes.add(change);
        changed.or(change.meters());
      }
    }
    return changes;
  }

  private boolean confirm(List<Change> changes) {
    BitSet proposed = elimination.removed();
    changes.forEach(change -> proposed.xor(change.meters()));
    if (adopted.contains(proposed)) {
      return false;
    }
    double limit = elimination.cost() + changes.stream().mapToDouble(Change::allowance).sum();
    Optional<Estimate> better =
        elimination.trial(proposed).filter(trial -> elimination.cost(proposed, trial) < limit);
    better.ifPresent(trial -> elimination.adopt(proposed, trial));
    if (better.isPresent()) {
      adopted.add((BitSet) proposed.clone());
      // Two places that overlap may see the prior differently, and must not undo each other.
      changes.stream()
          .filter(change -> change.allowance() != 0)
          .forEach(change -> refuted.add(change.meters()));
    }
    return better.isPresent();
  }
}
