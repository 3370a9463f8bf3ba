package org.truebus.baddata.largestresidual.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Inquiry;
import org.truebus.core.plugin.Phrases;

/**
 * Reports the places where another set of meters explains the readings about as well. Where it
 * explains them just as well, no meter is blamed: a guess would pass the chi-square test and hide
 * an error that is still in the state.
 */
final class Ambiguities {
  /** A rival within this cost is more than a tenth as likely. */
  private static final double RIVAL = 4.6;

  /** Within this cost it is a toss-up. */
  private static final double EQUAL = 0.2;

  private static final int MOST_LISTED = 8;

  private final Inquiry inquiry;
  private final Elimination elimination;
  private final List<Finding> findings = new ArrayList<>();
  private final BitSet reported = new BitSet();
  private final BitSet spared = new BitSet();

  Ambiguities(Inquiry inquiry, Elimination elimination) {
    this.inquiry = inquiry;
    this.elimination = elimination;
  }

  List<Finding> settle(List<Place> places) {
    List<BitSet> doubted = new ArrayList<>();
    for (Place place : places) {
      place.removed().stream().forEach(meter -> examine(meter, place, doubted));
    }
    if (!spared.isEmpty()) {
      BitSet certain = elimination.removed();
      certain.andNot(spared);
      elimination.trial(certain).ifPresent(estimate -> elimination.adopt(certain, estimate));
    }
    doubted.forEach(this::report);
    return findings;
  }

  /** Collects the meters that rival explanations blame in place of a removed one. */
  private void examine(int meter, Place place, List<BitSet> doubted) {
    BitSet group = new BitSet();
    for (Explanation rival : place.explanations()) {
      if (isClose(place, rival) && !rival.meters().get(meter)) {
        group.or(place.changedBy(rival));
        if (place.isSwap(rival) && rival.extraTotal() < EQUAL) {
          spared.set(meter);
        }
      }
    }
    if (group.intersects(reported)) {
      doubted.stream().filter(group::intersects).findFirst().ifPresent(known -> known.or(group));
    } else if (!group.isEmpty()) {
      doubted.add(group);
    }
    reported.or(group);
  }

  /** The prior may choose between rivals, but it never silences one that fits as well. */
  private static boolean isClose(Place place, Explanation rival) {
    return place.isRival(rival)
        ? Math.min(rival.extraCost(), rival.extraTotal()) < RIVAL
        : rival.extraCost() < RIVAL && !isPart(rival.meters(), place.removed());
  }

  /** A set that only drops meters is no rival: they are just near the threshold. */
  private static boolean isPart(BitSet part, BitSet whole) {
    return part.stream().allMatch(whole::get);
  }

  private void report(BitSet group) {
    BitSet blamed = elimination.removed();
    blamed.and(group);
    List<String> ids = ids(group);
    String outcome =
        blamed.isEmpty()
            ? "All were kept, so the state near them is in doubt."
            : "The likeliest, "
                + Phrases.listed(ids(blamed), MOST_LISTED)
                + (blamed.cardinality() == 1 ? ", is set aside" : ", are set aside")
                + (group.intersects(spared) ? "; another is still in use." : ".");
    String message =
        "There is bad data among meters "
            + Phrases.listed(ids, MOST_LISTED)
            + ", but the readings cannot tell which is wrong. "
            + outcome;
    String element = (blamed.isEmpty() ? ids : ids(blamed)).get(0);
    findings.add(
        Finding.of(Finding.Kind.AMBIGUOUS, Finding.Subject.METER, element, message)
            .withMeters(ids));
  }

  private List<String> ids(BitSet meters) {
    return meters.stream().mapToObj(i -> inquiry.problem().meter(i).id()).toList();
  }
}
