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
    List<Violation> violations,
    List<EquipmentResult> equipment,
    Totals totals) {
  /** A result without equipment or totals. */
  public PowerFlowResult(
      Status status,
      int iterations,
      List<BusResult> buses,
      List<BranchResult> branches,
      List<Finding> findings,
      List<Violation> violations) {
    this(status, iterations, buses, branches, findings, violations, List.of(), Totals.UNKNOWN);
  }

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
