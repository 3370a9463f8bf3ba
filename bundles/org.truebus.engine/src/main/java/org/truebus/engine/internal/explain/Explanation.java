package org.truebus.engine.internal.explain;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.internal.solve.Solver;

/**
 * The cheapest account of a scan.
 *
 * @param task the corrected case, to be solved again; empty if the last solution stands
 * @param adopted each hypothesis of the account, with what it says
 * @param rivalMeters for some of those, the meters that could be bad instead
 * @param suspicions what the readings suggest on their face, but the account does not have
 * @param effects of each fitted amount on the readings
 * @param isCutShort whether some trouble was left unexamined
 */
public record Explanation(
    Optional<Solver.Task> task,
    Map<Hypothesis, Finding> adopted,
    List<Rival> rivals,
    Map<Hypothesis, BitSet> rivalMeters,
    List<Finding> suspicions,
    List<double[]> effects,
    boolean isCutShort) {
  /**
   * Whether a mistake in a whole class of readings was found or suspected, which would trip every
   * other test.
   */
  public boolean concernsAllReadings() {
    return Stream.concat(adopted.values().stream(), suspicions.stream())
        .anyMatch(finding -> finding.subject() == Finding.Subject.NETWORK);
  }

  /** This explanation as suspicions alone, for a result that could not take it up. */
  public Explanation unapplied() {
    return new Explanation(
        Optional.empty(),
        Map.of(),
        List.of(),
        Map.of(),
        Stream.concat(adopted.values().stream(), suspicions.stream()).toList(),
        List.of(),
        isCutShort);
  }
}
