package org.truebus.engine.result;

import java.util.List;
import org.truebus.core.plugin.Finding;

/** A load flow, in the order of the grid. Its buses have no sigmas. */
public record PowerFlowResult(
    Status status,
    int iterations,
    List<BusResult> buses,
    List<BranchResult> branches,
    List<Finding> findings,
    List<Violation> violations) {

  /** A result without violations. */
  public PowerFlowResult(
      Status status,
      int iterations,
      List<BusResult> buses,
      List<BranchResult> branches,
      List<Finding> findings) {
    this(status, iterations, buses, branches, findings, List.of());
  }
}
