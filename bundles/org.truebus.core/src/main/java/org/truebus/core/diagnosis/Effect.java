package org.truebus.core.diagnosis;

import java.util.List;
import java.util.stream.Stream;

/**
 * A hypothesis to first order: what the meters would read, at the same state, if it were true.
 *
 * @param fixed a change whose size is known
 * @param free changes whose sizes are fitted. The first is per unit of the hypothesis's amount, if
 *     it has one.
 * @param conditions flows that the hypothesis dictates
 */
public record Effect(Change fixed, List<Change> free, List<Condition> conditions) {
  /** The power into some branch ends adds up to {@code p + jq}. */
  public record Condition(List<BranchEnd> ends, double p, double q) {}

  /** Copies the lists, so that the effect cannot change. */
  public Effect {
    free = List.copyOf(free);
    conditions = List.copyOf(conditions);
  }

  /** An effect of changes whose sizes are all fitted. */
  public static Effect free(List<Change> changes) {
    return new Effect(Change.NONE, changes, List.of());
  }

  /** This effect with one more condition. */
  public Effect where(List<BranchEnd> ends, double p, double q) {
    return new Effect(
        fixed,
        free,
        Stream.concat(conditions.stream(), Stream.of(new Condition(ends, p, q))).toList());
  }
}
