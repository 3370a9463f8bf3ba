package org.truebus.contingency;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.truebus.engine.result.Violation;

/**
 * What an outage does. Powers are in MW.
 *
 * @param violations all that there are after it, standing ones too, the most severe first; none if
 *     it has no solution
 * @param possible the limits that it leaves unbroken, but with a probability of 5% or more
 * @param lostGeneration the output of the units that went out or were cut off
 * @param shortfall what the reference bus had to give beyond the capacity of all the units
 */
public record Contingency(
    Outage outage,
    Status status,
    List<Breach> violations,
    List<Breach> possible,
    double lostGeneration,
    double shortfall) {

  /** Those without a solution, then by severity, then by the likeliest possible violation. */
  public static final Comparator<Contingency> WORST_FIRST =
      Comparator.comparingDouble(Contingency::severity)
          .thenComparingDouble(
              each -> each.possible.stream().mapToDouble(Breach::probability).max().orElse(0))
          .reversed();

  /** How the load flow ended. */
  public enum Status {
    SOLVED,
    /** Solved, with some buses cut off from the rest. */
    ISLANDED,
    /** No solution was found. */
    DIVERGED;

    /** Its name in JSON. */
    public String code() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Copies the lists, so that the result cannot change. */
  public Contingency {
    violations = List.copyOf(violations);
    possible = List.copyOf(possible);
  }

  /** Whether it has a solution, within the units' capacity, and no new or worse violation. */
  public boolean isSecure() {
    return severity() == 0;
  }

  /** The points that its violations gained, and one for each MW short; infinite if diverged. */
  public double severity() {
    double sum = status == Status.DIVERGED ? Double.POSITIVE_INFINITY : shortfall;
    for (Breach each : violations) {
      sum += each.severity();
    }
    return sum;
  }

  /** The load that had supply before, and has none now. */
  public double lostLoad() {
    return violations.stream()
        .filter(each -> each.limit().kind() == Violation.Kind.UNSUPPLIED)
        .mapToDouble(each -> Math.max(0, each.value() - each.before()))
        .sum();
  }
}
