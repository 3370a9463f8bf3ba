package org.truebus.engine.run;

import java.util.List;
import org.truebus.core.grid.Grid;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.internal.assess.EquipmentTable;
import org.truebus.engine.internal.assess.OperatingLimits;
import org.truebus.engine.internal.assess.StateTables;
import org.truebus.engine.internal.solved.Balance;
import org.truebus.engine.internal.solved.SolvedCases;
import org.truebus.engine.internal.wording.LoadFlowFindings;
import org.truebus.engine.result.PowerFlowResult;
import org.truebus.engine.result.SolvedCase;
import org.truebus.engine.result.Status;

/** A load flow, with its result in the user's units. */
public final class PowerFlow {
  private PowerFlow() {}

  /** Solves the grid's own schedule; generators keep to their reactive limits if asked to. */
  public static PowerFlowResult run(Grid grid, boolean reactiveLimits) {
    return result(LoadFlow.solve(grid, reactiveLimits));
  }

  /** The tables, violations and findings of a load flow. */
  public static PowerFlowResult result(LoadFlow flow) {
    StateTables tables = StateTables.of(flow);
    List<Finding> findings = LoadFlowFindings.of(flow);
    if (!flow.converged()) {
      return new PowerFlowResult(
          Status.DIVERGED, flow.iterations(), tables.buses(), tables.branches(), findings);
    }
    SolvedCase solved = solvedCase(flow);
    return new PowerFlowResult(
        Status.SOLVED,
        flow.iterations(),
        tables.buses(),
        tables.branches(),
        findings,
        OperatingLimits.of(flow),
        EquipmentTable.rows(solved),
        Balance.of(solved.grid(), solved.state()));
  }

  /**
   * A load flow as a case that stores its own solution, with each unit's solved power.
   *
   * @throws org.truebus.core.plugin.RefusalException if it diverged
   */
  public static SolvedCase solvedCase(LoadFlow flow) {
    return SolvedCases.of(flow);
  }
}
