package org.truebus.engine.run;

import java.util.ArrayList;
import java.util.List;
import org.truebus.core.grid.Grid;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Phrases;
import org.truebus.engine.internal.assess.OperatingLimits;
import org.truebus.engine.internal.assess.StateTables;
import org.truebus.engine.internal.solved.SolvedCases;
import org.truebus.engine.result.PowerFlowResult;
import org.truebus.engine.result.SolvedCase;
import org.truebus.engine.result.Status;

/** A load flow, with its result in the user's units. */
public final class PowerFlow {
  private static final int MOST_LISTED = 10;

  private PowerFlow() {}

  /** Solves the grid's own schedule; generators keep to their reactive limits if asked to. */
  public static PowerFlowResult run(Grid grid, boolean reactiveLimits) {
    LoadFlow flow = LoadFlow.solve(grid, reactiveLimits);
    StateTables tables = StateTables.of(flow);
    return new PowerFlowResult(
        flow.converged() ? Status.SOLVED : Status.DIVERGED,
        flow.iterations(),
        tables.buses(),
        tables.branches(),
        findings(grid, flow),
        flow.converged() ? OperatingLimits.of(flow) : List.of());
  }

  /**
   * A load flow as a case that stores its own solution, with each unit's solved power.
   *
   * @throws org.truebus.core.plugin.RefusalException if it diverged
   */
  public static SolvedCase solvedCase(LoadFlow flow) {
    return SolvedCases.of(flow);
  }

  private static List<Finding> findings(Grid grid, LoadFlow flow) {
    List<Finding> findings = new ArrayList<>();
    if (!flow.converged()) {
      String bus = grid.bus(flow.worstBus()).id();
      String message =
          "The load flow found no solution; the power balance is worst at bus "
              + bus
              + ". The network may be unable to carry this load.";
      findings.add(Finding.of(Finding.Kind.CONVERGENCE, Finding.Subject.BUS, bus, message));
    }
    List<String> limited = flow.limitedBuses().mapToObj(bus -> grid.bus(bus).id()).toList();
    if (!limited.isEmpty()) {
      String message =
          "At "
              + Phrases.named("bus", "buses", limited, MOST_LISTED)
              + " the generators are on a reactive limit, and do not hold their voltage.";
      findings.add(
          Finding.of(Finding.Kind.PLAUSIBILITY, Finding.Subject.BUS, limited.get(0), message));
    }
    return List.copyOf(findings);
  }
}
