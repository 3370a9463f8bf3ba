package org.truebus.diagnostics.internal;

import java.util.List;
import org.truebus.core.diagnosis.Diagnostic;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.diagnosis.Trouble;
import org.truebus.core.grid.Branch;

/** Transformers whose ratio or phase shift has moved. */
public final class Taps implements Diagnostic {
  @Override
  public List<Hypothesis> propose(Trouble trouble) {
    return BranchParameter.near(
        trouble,
        branch -> branch.kind() == Branch.Kind.TRANSFORMER,
        BranchParameter.Kind.RATIO,
        BranchParameter.Kind.SHIFT);
  }
}
