package org.truebus.baddata.support;

import static org.truebus.core.plugin.Phrases.rounded;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Problem;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Phrases;

/** The findings that go with a scheme's verdict. */
final class Remarks {
  private static final int MOST_LISTED = 8;
  private static final int MOST_REBUILT = 20;

  private final Examination last;
  private final Problem problem;
  private final Set<Integer> named;

  Remarks(Examination last, Set<Integer> named) {
    this.last = last;
    this.named = named;
    problem = last.problem();
  }

  /** One finding for each group of meters that are rivals of one another. */
  List<Finding> onAmbiguity(List<Rivals> contested) {
    List<Set<Integer>> groups = new ArrayList<>();
    for (Rivals rivals : contested) {
      Set<Integer> group = rivals.group();
      List<Set<Integer>> touching =
          groups.stream().filter(known -> !Collections.disjoint(known, group)).toList();
      groups.removeAll(touching);
      touching.forEach(group::addAll);
      groups.add(group);
    }
    return groups.stream().map(this::ambiguity).toList();
  }

  private Finding ambiguity(Set<Integer> group) {
    List<String> ids = ids(group);
    List<String> blamed = ids(group.stream().filter(named::contains).toList());
    String outcome =
        blamed.isEmpty()
            ? "All were kept, so the state near them is in doubt."
            : "It set aside " + Phrases.listed(blamed, MOST_LISTED) + ".";
    String message =
        "There is bad data among meters "
            + Phrases.listed(ids, MOST_LISTED)
            + ", but this scheme cannot tell which is wrong. "
            + outcome;
    return about(Finding.Kind.AMBIGUOUS, ids, message);
  }

  /** Tells of errors that the method left in the state, so that it never fails in silence. */
  List<Finding> onRemainingErrors(List<Rivals> contested) {
    Set<Integer> reported = new HashSet<>();
    contested.forEach(rivals -> reported.addAll(rivals.group()));
    List<Integer> left = last.remainingErrors();
    left.removeAll(reported);
    if (left.isEmpty()) {
      return List.of();
    }
    String message =
        "Bad data remain that this scheme did not name. The residuals point to "
            + Phrases.listed(ids(left), MOST_LISTED)
            + " (normalized residual up to "
            + rounded(last.size(left.get(0)), 3)
            + "). Try the scheme largest-residual.";
    return List.of(about(Finding.Kind.PLAUSIBILITY, ids(left), message));
  }

  List<Finding> onLostReadings() {
    List<Integer> rebuilt =
        IntStream.range(0, problem.meterCount())
            .filter(i -> problem.scan().isLost(i) && problem.equations().isEnergized(i))
            .filter(problem.observability()::knows)
            .boxed()
            .toList();
    if (rebuilt.size() <= MOST_REBUILT) {
      return rebuilt.stream().map(this::rebuilt).toList();
    }
    String message =
        rebuilt.size() + " lost readings were rebuilt. Their values are the meters' estimates.";
    return List.of(Finding.general(Finding.Kind.OBSERVABILITY, message).withMeters(ids(rebuilt)));
  }

  private Finding rebuilt(int index) {
    Meter meter = problem.meter(index);
    double value = last.residuals().shouldRead(index);
    String message =
        "The lost reading of meter " + meter.id() + " is rebuilt as " + last.amount(index, value);
    return about(Finding.Kind.OBSERVABILITY, List.of(meter.id()), message + ".")
        .withValue(value * meter.scale(problem.grid()));
  }

  private static Finding about(Finding.Kind kind, List<String> ids, String message) {
    return Finding.of(kind, Finding.Subject.METER, ids.get(0), message).withMeters(ids);
  }

  private List<String> ids(Collection<Integer> meters) {
    return meters.stream().map(i -> problem.meter(i).id()).toList();
  }
}
