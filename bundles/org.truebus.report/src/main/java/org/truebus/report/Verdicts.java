package org.truebus.report;

import static org.truebus.report.table.Numbers.count;
import static org.truebus.report.table.Numbers.fixed;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Phrases;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.CheckResult;
import org.truebus.engine.result.ChiSquare;
import org.truebus.engine.result.MeterResult;
import org.truebus.engine.result.PowerFlowResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.result.Totals;

/** The sentences with which a report begins. */
public final class Verdicts {
  private Verdicts() {}

  /** How an estimate ended. */
  public static String outcome(ScanResult result) {
    String how = " by " + result.estimator() + " in " + count(result.iterations(), "iteration");
    int estimated = buses(result, bus -> bus.state() == BusResult.State.ESTIMATED).size();
    return switch (result.status()) {
      case SOLVED -> "Solved: " + count(estimated, "bus") + " estimated" + how + ".";
      case PARTIAL ->
          "Partly solved: "
              + estimated
              + " of "
              + count(result.buses().size(), "bus")
              + " estimated"
              + how
              + ".";
      case UNOBSERVABLE -> "Unobservable: these readings determine no bus's voltage.";
      case DIVERGED ->
          "Diverged: "
              + result.estimator()
              + " found no state in "
              + count(result.iterations(), "iteration")
              + ".";
    };
  }

  /** How a load flow ended. */
  public static String outcome(PowerFlowResult result) {
    String iterations = count(result.iterations(), "iteration");
    long dead = result.buses().stream().filter(bus -> bus.state() == BusResult.State.DEAD).count();
    return switch (result.status()) {
      case SOLVED ->
          "Solved: "
              + count(result.buses().size() - dead, "bus")
              + " in "
              + iterations
              + "."
              + (dead == 0
                  ? ""
                  : " " + count(dead, "bus") + (dead == 1 ? " is dead." : " are dead."));
      case PARTIAL -> "Partly solved: some islands have no load flow.";
      case UNOBSERVABLE -> "Not solved: no island has a source.";
      case DIVERGED -> "Diverged: no load flow was found in " + iterations + ".";
    };
  }

  /** The system's totals, as far as they are known. */
  public static Optional<String> totals(Totals totals) {
    List<String> parts = new ArrayList<>();
    addPower(parts, "generation", totals.pGeneration(), totals.qGeneration());
    addPower(parts, "load", totals.pLoad(), totals.qLoad());
    if (totals.pShunt() != 0 || totals.qShunt() != 0) {
      addPower(parts, "shunts", totals.pShunt(), totals.qShunt());
    }
    addPower(parts, "losses", totals.pLoss(), totals.qLoss());
    return parts.isEmpty()
        ? Optional.empty()
        : Optional.of("Totals: " + String.join("; ", parts) + ".");
  }

  private static void addPower(List<String> parts, String name, double mw, double mvar) {
    if (!Double.isNaN(mw)) {
      parts.add(name + " " + fixed(mw, 3) + " MW, " + fixed(mvar, 3) + " Mvar");
    }
  }

  /** What a check found. */
  public static String outcome(CheckResult result) {
    return result.observable()
        ? "Observable: the meters determine the voltage of every live bus."
        : "Not observable: the meters leave "
            + count(result.unobservableBuses().size(), "bus")
            + " undetermined.";
  }

  /** Whether the readings agree, for an estimate that {@link #hasState}. */
  public static String agreement(ScanResult result) {
    if (result.chiSquare().isEmpty()) {
      return "No reading checks another, so a bad meter cannot be seen.";
    }
    ChiSquare test = result.chiSquare().get();
    if (test.poorState()) {
      return "The estimate does NOT fit the readings: its chi-square is "
          + fixed(test.statistic(), 2)
          + ", and another state fits far better.";
    }
    return (result.badMeters().isEmpty() ? "The readings " : "The other readings ")
        + (test.passed() ? "agree" : "do NOT agree")
        + ": chi-square "
        + fixed(test.statistic(), 2)
        + (test.passed() ? " is within its limit of " : " is above its limit of ")
        + fixed(test.limit(), 2)
        + " ("
        + count(result.degreesOfFreedom(), "degree")
        + " of freedom).";
  }

  /** How far the impedances were taken to be off, unless they were taken as exact. */
  public static Optional<String> modelError(ScanResult result) {
    return Optional.of(result.modelError())
        .filter(percent -> percent > 0)
        .map(percent -> "A model error of " + Phrases.rounded(percent, 2) + "% is allowed for.");
  }

  /** A scan's findings, less the one on the model's error, which a series states once. */
  public static List<Finding> ownFindings(ScanResult result) {
    return result.findings().stream()
        .filter(
            finding ->
                finding.subject() != Finding.Subject.NETWORK
                    || finding.value() != result.modelError())
        .toList();
  }

  /** How many meters played each part. */
  public static String meters(ScanResult result) {
    int[] counts = new int[MeterResult.State.values().length];
    result.meters().forEach(meter -> counts[meter.status().ordinal()]++);
    StringBuilder text = new StringBuilder(count(result.scan().size(), "meter")).append(':');
    for (MeterResult.State state : MeterResult.State.values()) {
      if (counts[state.ordinal()] > 0 || state == MeterResult.State.BAD) {
        text.append(' ')
            .append(counts[state.ordinal()])
            .append(' ')
            .append(state.code())
            .append(',');
      }
    }
    text.setCharAt(text.length() - 1, '.');
    return text.toString();
  }

  /** Whether any bus was estimated. */
  public static boolean hasState(ScanResult result) {
    return result.status() == Status.SOLVED || result.status() == Status.PARTIAL;
  }

  static List<String> buses(ScanResult result, Predicate<BusResult> test) {
    return result.buses().stream().filter(test).map(BusResult::id).toList();
  }
}
