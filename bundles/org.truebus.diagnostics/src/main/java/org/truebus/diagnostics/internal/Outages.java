package org.truebus.diagnostics.internal;

import java.util.List;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Diagnostic;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.estimation.MeterEquations;

/**
 * Parts of the network that a break has cut off. Residuals cannot show them: without load, such a
 * part fits the model at full voltage.
 */
public final class Outages implements Diagnostic {
  @Override
  public List<Hypothesis> inspect(Case given, MeterEquations equations) {
    return DarkAreas.in(equations, given.scan()).stream()
        .<Hypothesis>flatMap(area -> area.variants(given.grid()))
        .toList();
  }
}
