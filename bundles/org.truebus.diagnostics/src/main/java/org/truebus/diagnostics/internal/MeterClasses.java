package org.truebus.diagnostics.internal;

import java.util.List;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Diagnostic;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.estimation.MeterEquations;

/** Whole classes of readings, such as all P injections, that have the wrong sign or unit. */
public final class MeterClasses implements Diagnostic {
  @Override
  public List<Hypothesis> inspect(Case given, MeterEquations equations) {
    return new ClassMistakes(equations, given.scan()).found();
  }
}
