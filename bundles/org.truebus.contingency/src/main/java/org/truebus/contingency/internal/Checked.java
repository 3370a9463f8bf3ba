package org.truebus.contingency.internal;

import java.util.List;
import java.util.function.Predicate;
import org.truebus.contingency.Breach;
import org.truebus.contingency.Contingency;
import org.truebus.contingency.Security;
import org.truebus.core.grid.State;

/**
 * One case with its outages.
 *
 * @param label what a table calls it
 * @param load MW that has supply; NaN if the case has no solution
 * @param outages how many were solved
 * @param ranking their results, the worst first
 */
record Checked(
    String label,
    double load,
    double shortfall,
    List<Breach> violations,
    List<Breach> possible,
    int outages,
    List<Contingency> ranking) {

  static Checked of(String label, Security security, List<Contingency> results) {
    State state = security.state();
    double load =
        security.grid().loads().stream()
            .filter(each -> state.topology().isLive(each.bus()))
            .mapToDouble(each -> each.pAt(state.vm(each.bus())))
            .sum();
    return new Checked(
        label,
        load * security.grid().baseMva(),
        security.shortfall(),
        security.violations(),
        security.possible(),
        results.size(),
        results.stream().sorted(Contingency.WORST_FIRST).toList());
  }

  static Checked unsolved(String label) {
    return new Checked(label, Double.NaN, 0, List.of(), List.of(), 0, List.of());
  }

  boolean isSolved() {
    return !Double.isNaN(load);
  }

  String status() {
    return (isSolved() ? Contingency.Status.SOLVED : Contingency.Status.DIVERGED).code();
  }

  /** Whether it breaks no limit, and no outage does. */
  boolean isSecure() {
    return isSolved() && violations.isEmpty() && shortfall == 0 && insecure() == 0;
  }

  long count(Predicate<Contingency> which) {
    return ranking.stream().filter(which).count();
  }

  long insecure() {
    return count(each -> !each.isSecure());
  }

  /** With the insecure outages alone, and without their standing violations. */
  Checked brief() {
    List<Contingency> kept =
        ranking.stream()
            .filter(each -> !each.isSecure())
            .map(each -> brief(each, List.of()))
            .toList();
    return new Checked(label, load, shortfall, violations, possible, outages, kept);
  }

  static Contingency brief(Contingency whole, List<Breach> possible) {
    return new Contingency(
        whole.outage(),
        whole.status(),
        caused(whole.violations()),
        possible,
        whole.lostGeneration(),
        whole.shortfall());
  }

  /** The new and the worse ones. */
  static List<Breach> caused(List<Breach> violations) {
    return violations.stream().filter(each -> each.trend() != Breach.Trend.STANDING).toList();
  }
}
