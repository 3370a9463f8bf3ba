package org.truebus.engine.internal.wording;

import java.util.List;
import java.util.stream.Stream;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.core.loadflow.Controls;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Finding.Kind;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.core.plugin.Phrases;

/** What a user should know of a load flow. */
public final class LoadFlowFindings {
  private static final int MOST_LISTED = 10;

  private LoadFlowFindings() {}

  public static List<Finding> of(LoadFlow flow) {
    Topology topology = flow.state().topology();
    Grid grid = topology.grid();
    List<Integer> limited = flow.limitedBuses().boxed().toList();
    if (!flow.converged()) {
      String bus = grid.bus(flow.worstBus()).id();
      String message =
          limited.isEmpty()
              ? "The load flow found no solution; the power balance is worst at bus "
                  + bus
                  + ". The network may be unable to carry this load."
              : "The load flow has a solution without reactive limits, but found none within them; the power balance is worst at bus "
                  + bus
                  + ". The generators may be unable to hold up the voltage.";
      return List.of(Finding.of(Kind.CONVERGENCE, Subject.BUS, bus, message));
    }
    List<Integer> unappointed =
        Controls.of(topology)
            .slackBuses()
            .filter(bus -> grid.bus(bus).role() != Bus.Role.REFERENCE)
            .boxed()
            .toList();
    return Stream.concat(
            about(
                grid,
                limited,
                "At %s the generators are on a reactive limit, and do not hold their voltage."),
            about(
                grid,
                unappointed,
                "An island without a reference bus is balanced at %s, whatever power that takes."))
        .toList();
  }

  private static Stream<Finding> about(Grid grid, List<Integer> buses, String sentence) {
    List<String> ids = buses.stream().map(bus -> grid.bus(bus).id()).toList();
    return ids.stream()
        .limit(1)
        .map(
            first ->
                Finding.of(
                    Kind.PLAUSIBILITY,
                    Subject.BUS,
                    first,
                    sentence.formatted(Phrases.named("bus", "buses", ids, MOST_LISTED))));
  }
}
