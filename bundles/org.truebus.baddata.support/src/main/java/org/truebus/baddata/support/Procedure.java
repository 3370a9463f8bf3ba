package org.truebus.baddata.support;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.estimation.Significance;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Identification;
import org.truebus.core.plugin.Inquiry;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/**
 * What surrounds every published method: it detects bad data, lets the method accuse, sets the
 * accused aside while the state stays observable, and reviews the outcome.
 */
public final class Procedure {
  /** Every scheme that runs in a procedure declares this option. */
  public static final Option<Boolean> REVIEW =
      Option.flag(
          "review",
          true,
          "Take back named meters that fit, and repeat while bad data remain;"
              + " false is the published method's single pass");

  private static final int PASSES = 30;

  private final Inquiry inquiry;
  private Map<Integer, Accusation> named = new TreeMap<>();
  private Examination current;
  private Estimate estimate;

  private Procedure(Inquiry inquiry) {
    this.inquiry = inquiry;
    estimate = inquiry.first();
    current = new Examination(inquiry, estimate);
  }

  /** The session of a method that only names meters. */
  public static BadDataScheme.Session naming(Settings settings, Method method) {
    boolean review = settings.get(REVIEW);
    return inquiry -> new Procedure(inquiry).run(method, review, false);
  }

  /** The session of a method that corrects readings, and so also reports the lost ones rebuilt. */
  public static BadDataScheme.Session correcting(Settings settings, Method method) {
    boolean review = settings.get(REVIEW);
    return inquiry -> new Procedure(inquiry).run(method, review, true);
  }

  private Identification run(Method method, boolean review, boolean rebuilds) {
    Set<Set<Integer>> tried = new HashSet<>();
    int passes = review ? PASSES : 1;
    while (tried.size() < passes && detects() && tried.add(Set.copyOf(named.keySet()))) {
      setAside(method.accuse(current));
      boolean again = review;
      while (again) {
        again = takeBack();
      }
    }
    if (review) {
      releaseEchoes();
    }
    List<Rivals> contested = review ? contested() : List.of();
    spare(contested);
    List<Finding> findings = new ArrayList<>();
    Remarks remarks = new Remarks(current, named.keySet());
    findings.addAll(remarks.onAmbiguity(contested));
    findings.addAll(remarks.onRemainingErrors(contested));
    if (rebuilds) {
      findings.addAll(remarks.onLostReadings());
    }
    return new Identification(estimate, named.values().stream().map(this::bad).toList(), findings);
  }

  /** Among thousands of meters one error is lost in the objective, so both tests are made. */
  private boolean detects() {
    Residuals residuals = estimate.residuals();
    int freedom = residuals.degreesOfFreedom();
    return freedom > 0 && residuals.objective() > Significance.chiSquareLimit(freedom)
        || current.checkedMeters().anyMatch(i -> current.size(i) > inquiry.threshold());
  }

  private void setAside(List<Accusation> accusations) {
    Map<Integer, Accusation> byMeter = new HashMap<>();
    accusations.forEach(accusation -> byMeter.put(accusation.meter(), accusation));
    int[] ranked =
        current
            .worstFirst(current.checkedMeters().filter(byMeter::containsKey))
            .limit(Examination.MOST_SUSPECTS)
            .toArray();
    int[] spareable = Separable.among(estimate.residuals(), ranked, Separable.BARELY).meters();
    for (int count = spareable.length; count > 0; count /= 2) {
      Map<Integer, Accusation> wider = new TreeMap<>(named);
      IntStream.of(spareable).limit(count).forEach(i -> wider.put(i, byMeter.get(i)));
      if (adopt(wider)) {
        return;
      }
    }
  }

  /**
   * Takes back the meters that agree with the cleaned estimate, and says whether there were any.
   */
  private boolean takeBack() {
    int[] fitting =
        namedMeters()
            .filter(i -> current.size(i) <= inquiry.threshold())
            .limit(Examination.MOST_SUSPECTS)
            .toArray();
    JointErrors errors = JointErrors.ofMetersSetAside(estimate.residuals(), fitting);
    errors.refine(inquiry.threshold());
    Set<Integer> cleared = IntStream.of(fitting).boxed().collect(Collectors.toSet());
    errors.doubted().forEach(error -> cleared.remove(error.meter()));
    return release(cleared);
  }

  /** Takes back the meters that look bad only because of errors that the method cannot name. */
  private void releaseEchoes() {
    int[] left = current.remainingErrors().stream().mapToInt(Integer::intValue).toArray();
    if (left.length == 0 || named.isEmpty()) {
      return;
    }
    Examination all = new Examination(inquiry, inquiry.first());
    all.estimateWithout(IntStream.concat(namedMeters(), IntStream.of(left)).toArray())
        .or(() -> all.estimateWithout(left))
        .map(Estimate::residuals)
        .ifPresent(
            clean ->
                release(
                    namedMeters()
                        .filter(i -> Math.abs(clean.normalized(i)) <= inquiry.threshold())
                        .boxed()
                        .toList()));
  }

  private List<Rivals> contested() {
    return current
        .worstFirst(namedMeters())
        .limit(Examination.MOST_SUSPECTS)
        .mapToObj(meter -> Rivals.of(current, meter))
        .filter(rivals -> !rivals.others().isEmpty())
        .toList();
  }

  /** A guess would pass the chi-square test, and hide an error that is still in the state. */
  private void spare(List<Rivals> contested) {
    Set<Integer> spared = new HashSet<>();
    Map<Integer, List<Integer>> byRival = new TreeMap<>();
    for (Rivals rivals : contested) {
      if (rivals.acquits()) {
        spared.add(rivals.accused());
      }
      rivals
          .others()
          .forEach(i -> byRival.computeIfAbsent(i, k -> new ArrayList<>()).add(rivals.accused()));
    }
    byRival.forEach(
        (rival, accused) -> {
          if (accused.size() > 1 && !spared.containsAll(accused) && explainsAlone(rival, accused)) {
            spared.addAll(accused);
          }
        });
    release(spared);
  }

  /**
   * Whether one error is likelier than several, as a bad flow is than bad injections at its ends.
   */
  private boolean explainsAlone(int rival, List<Integer> accused) {
    int[] swapped =
        IntStream.concat(namedMeters().filter(i -> !accused.contains(i)), IntStream.of(rival))
            .toArray();
    double saved = (accused.size() - 1) * inquiry.threshold() * inquiry.threshold();
    return new Examination(inquiry, inquiry.first())
        .estimateWithout(swapped)
        .filter(other -> other.residuals().objective() < estimate.residuals().objective() + saved)
        .isPresent();
  }

  private boolean release(Collection<Integer> meters) {
    Map<Integer, Accusation> fewer = new TreeMap<>(named);
    return fewer.keySet().removeAll(meters) && adopt(fewer);
  }

  /** Makes these the named meters, if the rest can be solved. */
  private boolean adopt(Map<Integer, Accusation> proposed) {
    int[] meters = proposed.keySet().stream().mapToInt(Integer::intValue).toArray();
    Optional<Estimate> found =
        meters.length == 0
            ? Optional.of(inquiry.first())
            : new Examination(inquiry, inquiry.first()).estimateWithout(meters);
    if (found.isPresent()) {
      named = proposed;
      estimate = found.get();
      current = new Examination(inquiry, estimate);
    }
    return found.isPresent();
  }

  private IntStream namedMeters() {
    return named.keySet().stream().mapToInt(Integer::intValue);
  }

  private BadMeter bad(Accusation accusation) {
    double shouldRead = estimate.residuals().shouldRead(accusation.meter());
    return new BadMeter(
        accusation.meter(), accusation.statistic(), accusation.evidence(), shouldRead);
  }
}
