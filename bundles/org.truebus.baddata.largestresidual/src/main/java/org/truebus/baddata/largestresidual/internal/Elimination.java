package org.truebus.baddata.largestresidual.internal;

import static org.truebus.core.plugin.Phrases.rounded;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.estimation.Suspects;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Identification;
import org.truebus.core.plugin.Inquiry;

/** The meters of one scan that are set aside so far, and the estimate without them. */
final class Elimination {
  private static final int PASSES = 60;

  /** A pass takes this many suspects, or in a very large network one meter in so many. */
  private static final int SUSPECTS = 1500;

  private static final int METERS_PER_SUSPECT = 100;

  /** Beside a much larger error, a small one is lost in the error of the linearization. */
  private static final double RANGE_OF_A_PASS = 0.05;

  /** A meter with a smaller normalized residual moves the state by less than so many sigmas. */
  private static final double FITS = 2;

  private final Inquiry inquiry;

  /** Meters that look bad, but that nothing can replace. */
  private final BitSet needed = new BitSet();

  private final double[] peak;
  private BitSet removed = new BitSet();
  private Estimate estimate;
  private boolean isCutShort;

  Elimination(Inquiry inquiry) {
    this.inquiry = inquiry;
    estimate = inquiry.first();
    peak = new double[inquiry.problem().meterCount()];
  }

  /**
   * Sets aside those of some meters that look bad. Faults last, and among errors that agree,
   * elimination can go astray.
   */
  void startFrom(BitSet earlier) {
    List<Integer> still =
        earlier.isEmpty()
            ? List.of()
            : estimate.residuals().above(inquiry.threshold()).filter(earlier::get).boxed().toList();
    if (!still.isEmpty()) {
      notePeaks();
      remove(still);
    }
  }

  /** Sets meters aside until no normalized residual is above the threshold. */
  void run() {
    for (int pass = 0; ; pass++) {
      List<Integer> worst = worstMeters();
      if (worst.isEmpty()) {
        return;
      }
      if (pass == PASSES) {
        cutShort();
        return;
      }
      if (!remove(worst)) {
        removeAsManyAsPossible(worst);
      }
    }
  }

  /** The meters that one-at-a-time elimination would remove, found on one factorization. */
  private List<Integer> worstMeters() {
    Residuals residuals = estimate.residuals();
    int most = Math.max(SUSPECTS, peak.length / METERS_PER_SUSPECT);
    Suspects suspects = Suspects.above(residuals, inquiry.threshold(), most);
    List<Integer> worst = new ArrayList<>();
    double floor = RANGE_OF_A_PASS * suspects.largest();
    while (suspects.hasNext() && suspects.largest() > floor) {
      inquiry.cancellation().check();
      int meter = suspects.removeWorst();
      if (!needed.get(meter)) {
        worst.add(meter);
      }
    }
    if (!worst.isEmpty()) {
      notePeaks();
    }
    return worst;
  }

  private void notePeaks() {
    for (int i = 0; i < peak.length; i++) {
      double size = Math.abs(estimate.residuals().normalized(i));
      peak[i] = size > peak[i] ? size : peak[i];
    }
  }

  private void removeAsManyAsPossible(List<Integer> meters) {
    List<Integer> start = meters;
    do {
      if (start.size() == 1) {
        needed.set(start.get(0));
        return;
      }
      start = start.subList(0, start.size() / 2);
    } while (!remove(start));
  }

  private boolean remove(List<Integer> meters) {
    BitSet wider = removed();
    meters.forEach(wider::set);
    Optional<Estimate> without = trial(wider);
    without.ifPresent(found -> adopt(wider, found));
    return without.isPresent();
  }

  /** The estimate without a set of meters; empty if the rest cannot be solved. */
  Optional<Estimate> trial(BitSet meters) {
    int[] indices = meters.stream().toArray();
    Problem all = inquiry.problem();
    if (indices.length == 0) {
      return Optional.of(inquiry.first());
    }
    return all.staysObservableWithout(indices)
        ? Optional.of(inquiry.estimate(all.without(indices))).filter(Estimate::converged)
        : Optional.empty();
  }

  void adopt(BitSet meters, Estimate without) {
    removed = meters;
    estimate = without;
  }

  /** Eliminates onwards from another set, and stays there if that ends cheaper by a margin. */
  void adoptIfCheaper(BitSet meters, Estimate without, double margin) {
    BitSet known = removed;
    Estimate before = estimate;
    double limit = cost() - margin;
    adopt(meters, without);
    if (cost() >= limit) {
      List<Integer> worst = worstMeters();
      if (!worst.isEmpty() && meters.cardinality() + worst.size() <= known.cardinality()) {
        remove(worst);
      }
    }
    if (cost() >= limit) {
      adopt(known, before);
    }
  }

  /**
   * Takes back the removed meters that fit the state well, and keeps that state. Among ammeters, a
   * new estimate with them can end in a mirror image.
   */
  void clearThoseThatFit() {
    BitSet rest = removed();
    removed.stream()
        .filter(i -> Math.abs(estimate.residuals().normalized(i)) < FITS)
        .forEach(rest::clear);
    if (!rest.equals(removed)) {
      Estimate same = estimate.withProblem(inquiry.problem().without(rest.stream().toArray()));
      if (cost(rest, same) < cost()) {
        adopt(rest, same);
      }
    }
  }

  /** The objective, plus the price of the meters that are set aside. */
  double cost(BitSet meters, Estimate without) {
    return without.residuals().objective() + price() * meters.cardinality();
  }

  double cost() {
    return cost(removed, estimate);
  }

  private double price() {
    return inquiry.threshold() * inquiry.threshold();
  }

  /** Notes that a search has stopped at its limit of work. */
  void cutShort() {
    isCutShort = true;
  }

  BitSet removed() {
    return (BitSet) removed.clone();
  }

  Estimate estimate() {
    return estimate;
  }

  /** The largest normalized residual that a meter has had. */
  double peak(int meter) {
    return peak[meter];
  }

  Identification verdict(List<Finding> findings) {
    List<Finding> all = new ArrayList<>(findings);
    needed.stream()
        .filter(i -> !removed.get(i))
        .filter(i -> Math.abs(estimate.residuals().normalized(i)) > inquiry.threshold())
        .forEach(i -> all.add(kept(i)));
    if (!removed.isEmpty()) {
      Crowding.warning(inquiry.first().residuals(), estimate.residuals()).ifPresent(all::add);
    }
    if (isCutShort) {
      all.add(
          Finding.general(
              Finding.Kind.AMBIGUOUS,
              "The search for bad meters was cut short at its limit of work. Other meters than"
                  + " those named may be bad, and the state near them is in doubt."));
    }
    return new Identification(estimate, removed.stream().mapToObj(this::name).toList(), all);
  }

  private BadMeter name(int meter) {
    double size = Math.abs(estimate.residuals().normalized(meter));
    String evidence =
        "normalized residual " + rounded(size, 3) + ", above " + rounded(inquiry.threshold(), 3);
    return new BadMeter(meter, size, evidence, estimate.residuals().shouldRead(meter));
  }

  private Finding kept(int meter) {
    String id = inquiry.problem().meter(meter).id();
    String message =
        "Meter "
            + id
            + " looks wrong (normalized residual "
            + rounded(Math.abs(estimate.residuals().normalized(meter)), 3)
            + "), but was kept: the state cannot be found without it.";
    return Finding.of(Finding.Kind.PLAUSIBILITY, Finding.Subject.METER, id, message)
        .withMeters(List.of(id));
  }
}
