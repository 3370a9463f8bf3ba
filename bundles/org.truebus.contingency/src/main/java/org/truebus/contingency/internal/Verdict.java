package org.truebus.contingency.internal;

import static org.truebus.report.table.Numbers.count;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.truebus.contingency.Breach;
import org.truebus.contingency.Contingency;
import org.truebus.contingency.Contingency.Status;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Phrases;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.SolvedCase;
import org.truebus.engine.result.Violation.Kind;

/** The sentences at the head of the report. */
final class Verdict {
  private static final int MOST_NAMED = 3;

  private Verdict() {}

  /** Where the case comes from, and what lessens the trust in it. */
  static String source(Optional<ScanResult> estimate, Optional<SolvedCase> solved) {
    if (estimate.isEmpty()) {
      return "The case is the load flow of the network's own schedule.";
    }
    ScanResult result = estimate.get();
    String time = result.scan().time();
    List<String> sentences = new ArrayList<>();
    sentences.add(
        "The case is the estimate" + (time.isEmpty() ? "." : " for the time " + time + "."));
    if (!result.badMeters().isEmpty()) {
      sentences.add("It leaves out " + count(result.badMeters().size(), "bad meter") + ".");
    }
    if (!result.changes().isEmpty()) {
      sentences.add(
          "Its network has " + count(result.changes().size(), "change") + " from the record.");
    }
    result.findings().stream()
        .filter(finding -> finding.kind() == Finding.Kind.TOPOLOGY)
        .limit(MOST_NAMED)
        .forEach(finding -> sentences.add(finding.message()));
    if (result.modelError() > 0) {
      String error = Phrases.rounded(result.modelError(), 2);
      sentences.add("The probabilities allow for impedances that are " + error + "% off.");
    }
    if (result.chiSquare().filter(test -> !test.passed()).isPresent()) {
      sentences.add(
          "The estimate fails the chi-square test, so the probabilities may be too sure; 'truebus estimate' says why.");
    }
    List<String> filled = solved.map(SolvedCase::filledBuses).orElse(List.of());
    if (!filled.isEmpty()) {
      String buses = Phrases.named("bus", "buses", filled, MOST_NAMED);
      sentences.add("The schedules fill in for the meters at unobservable " + buses + ".");
    }
    return String.join(" ", sentences);
  }

  static String outages(Checked checked, Words words) {
    if (checked.outages() == 0) {
      return "No outage was checked.";
    }
    if (checked.insecure() == 0) {
      return checked.outages() == 1
          ? "The outage breaks no new limit."
          : "None of the " + checked.outages() + " outages breaks a new limit.";
    }
    List<String> kinds = new ArrayList<>();
    add(kinds, checked.count(each -> each.status() == Status.DIVERGED), "without a solution");
    add(kinds, checked.count(each -> each.lostLoad() > 0), "with load lost");
    add(kinds, checked.count(each -> each.shortfall() > 0), "short of generation");
    add(kinds, checked.count(Verdict::breaksLimit), "with a new or worse overload or voltage");
    Contingency worst = checked.ranking().get(0);
    return "%d of %s %s insecure: %s. The worst is %s: %s."
        .formatted(
            checked.insecure(),
            count(checked.outages(), "outage"),
            checked.insecure() == 1 ? "is" : "are",
            Phrases.listed(kinds, kinds.size()),
            words.name(worst.outage()),
            Words.effect(worst));
  }

  private static boolean breaksLimit(Contingency result) {
    return Checked.caused(result.violations()).stream()
        .anyMatch(each -> each.limit().kind() != Kind.UNSUPPLIED);
  }

  private static void add(List<String> kinds, long number, String what) {
    if (number > 0) {
      kinds.add(number + " " + what);
    }
  }

  static String standing(Checked checked) {
    List<Breach> all = checked.violations();
    return all.isEmpty()
        ? "With no outage, no limit is broken."
        : "With no outage, it already breaks " + count(all.size(), "limit") + ": " + named(all);
  }

  private static String named(List<Breach> breaches) {
    return Phrases.listed(breaches.stream().map(Words::brief).toList(), MOST_NAMED) + ".";
  }

  /** Silence on overloads must not pass for a verdict on them. */
  static Optional<String> unrated(Grid grid) {
    return Optional.of("No branch has a rating, so no overload can be found.")
        .filter(any -> grid.branches().stream().noneMatch(branch -> branch.rating() > 0));
  }

  static Optional<String> doubts(Checked checked) {
    long unsure = checked.count(each -> each.isSecure() && !each.possible().isEmpty());
    return Optional.of(
            count(unsure, "outage")
                + " that the estimate shows as secure may not be, with a probability of 5% or more.")
        .filter(any -> unsure > 0);
  }

  static String action(List<String> actions, Checked before, Checked after) {
    String subject = "After '" + String.join("; ", actions) + "'";
    if (!after.isSolved()) {
      return subject + " the load flow has no solution. The network may be unable to carry that.";
    }
    List<Breach> caused = Checked.caused(after.violations());
    List<String> sentences = new ArrayList<>();
    sentences.add(
        "%s the case breaks %s, against %d before."
            .formatted(
                subject, count(after.violations().size(), "limit"), before.violations().size()));
    if (!caused.isEmpty()) {
      sentences.add("New or worse: " + named(caused));
    }
    if (after.shortfall() > 0) {
      sentences.add("Generation is " + Words.megawatts(after.shortfall()) + " short.");
    }
    if (after.outages() > 0) {
      sentences.add(
          "Insecure outages go from " + before.insecure() + " to " + after.insecure() + ".");
    }
    return String.join(" ", sentences);
  }

  static String forecast(List<Checked> steps) {
    List<String> unsolved = times(steps.stream().filter(each -> !each.isSolved()).toList());
    List<String> broken =
        times(
            steps.stream()
                .filter(each -> !each.violations().isEmpty() || each.shortfall() > 0)
                .toList());
    long insecure = steps.stream().filter(each -> each.insecure() > 0).count();
    return "Of the forecast's "
        + count(steps.size(), "time")
        + ", "
        + broken.size()
        + " would break a limit with no outage"
        + (broken.isEmpty() ? "" : " (first " + broken.get(0) + ")")
        + (steps.stream().anyMatch(each -> each.outages() > 0)
            ? ", and " + insecure + " would have an insecure outage."
            : ".")
        + (unsolved.isEmpty()
            ? ""
            : " There is no solution for " + Phrases.listed(unsolved, MOST_NAMED) + ".");
  }

  private static List<String> times(List<Checked> steps) {
    return steps.stream().map(Checked::label).toList();
  }
}
