package org.truebus.core.diagnosis;

import java.util.List;
import org.truebus.core.estimation.MeterEquations;

/**
 * Proposes explanations for readings that do not fit, on the extension point {@code
 * org.truebus.engine.diagnostics}. It has a public constructor without arguments and no state. It
 * decides nothing: the engine prices every proposal in the same way, and keeps the cheapest.
 */
public interface Diagnostic {
  /**
   * What could cause one cluster of large residuals. Many proposals are fine if each has an {@link
   * Hypothesis#effect}.
   */
  default List<Hypothesis> propose(Trouble trouble) {
    return List.of();
  }

  /**
   * What the readings suggest on their face, before any estimate. It is asked of every scan, so it
   * should be quick, and each proposal is solved on the whole network. {@code check} reports these
   * too.
   */
  default List<Hypothesis> inspect(Case given, MeterEquations equations) {
    return List.of();
  }
}
