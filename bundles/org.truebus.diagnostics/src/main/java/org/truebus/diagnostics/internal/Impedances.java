package org.truebus.diagnostics.internal;

import java.util.List;
import org.truebus.core.diagnosis.Diagnostic;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.diagnosis.Trouble;
import org.truebus.diagnostics.internal.BranchParameter.Kind;

/** Branches whose impedance or charging is further off than the rest of the model. */
public final class Impedances implements Diagnostic {
  @Override
  public List<Hypothesis> propose(Trouble trouble) {
    return BranchParameter.near(
        trouble, branch -> true, Kind.REACTANCE, Kind.IMPEDANCE, Kind.RESISTANCE, Kind.CHARGING);
  }
}
