package org.truebus.studies.internal.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.Topology;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Phrases;
import org.truebus.core.plugin.RefusalException;

/** Shares each island's load among its generators. The reference bus also supplies the losses. */
final class Dispatch {
  static final Option<String> RULE =
      Option.choice(
          "dispatch",
          List.of("proportional", "economic", "reference"),
          "proportional: generators follow the load from the case's outputs. economic: at least cost within their limits, losses aside. reference: the reference bus takes every change");

  private static final int BISECTIONS = 200;

  /** A trace of curvature lets units of one price share the margin. */
  private static final double LEAST_CURVATURE = 1e-7;

  private final Topology topology;
  private final Grid grid;
  private final String rule;

  Dispatch(Topology topology, String rule) {
    this.topology = topology;
    this.rule = rule;
    grid = topology.grid();
    if (rule.equals("economic")
        && grid.generators().stream()
            .allMatch(unit -> unit.linearCost() == 0 && unit.quadraticCost() == 0)) {
      throw new RefusalException(
          "an economic dispatch needs generator costs, and the network has none");
    }
  }

  /** The generators, in the grid's order, at their outputs for the given loads. */
  List<Generator> serve(List<Load> loads) {
    List<Generator> units = new ArrayList<>(grid.generators());
    double[] demand = byIsland(loads);
    double[] original = byIsland(grid.loads());
    for (int island = 0; island < demand.length && !rule.equals("reference"); island++) {
      int here = island;
      Predicate<Generator> inIsland = unit -> island(unit.bus()) == here;
      double growth = original[island] > 0 ? demand[island] / original[island] : 1;
      ToDoubleFunction<Generator> output =
          rule.equals("economic")
              ? economic(units.stream().filter(inIsland).toList(), demand[island])
              : unit -> growth * unit.p();
      units.replaceAll(
          unit ->
              inIsland.test(unit) ? unit.withOutput(output.applyAsDouble(unit), unit.q()) : unit);
    }
    return units;
  }

  private double[] byIsland(List<Load> loads) {
    double[] sums = new double[topology.islandCount()];
    loads.stream()
        .filter(load -> topology.isLive(load.bus()))
        .forEach(load -> sums[island(load.bus())] += load.p());
    return sums;
  }

  private int island(int bus) {
    return topology.isLive(bus) ? topology.island(topology.node(bus)) : Topology.NONE;
  }

  /** Every unit that is not on a limit runs at one marginal cost, which is found by bisection. */
  private ToDoubleFunction<Generator> economic(List<Generator> units, double demand) {
    double least = units.stream().mapToDouble(Generator::minP).sum();
    double most = units.stream().mapToDouble(Generator::maxP).sum();
    if (!units.isEmpty() && (demand < least || demand > most)) {
      throw new RefusalException(
          "a load of %s MW cannot be dispatched: the generators' limits allow %s to %s MW"
              .formatted(megawatts(demand), megawatts(least), megawatts(most)));
    }
    double curvature =
        LEAST_CURVATURE
            * units.stream().mapToDouble(unit -> Math.abs(unit.linearCost())).reduce(1, Math::max);
    double low = -1e15;
    double high = 1e15;
    for (int k = 0; k < BISECTIONS; k++) {
      double price = (low + high) / 2;
      if (units.stream().mapToDouble(unit -> output(unit, price, curvature)).sum() < demand) {
        low = price;
      } else {
        high = price;
      }
    }
    double price = high;
    return unit -> output(unit, price, curvature);
  }

  private static double output(Generator unit, double price, double leastCurvature) {
    double free =
        (price - unit.linearCost()) / (2 * Math.max(unit.quadraticCost(), leastCurvature));
    return Math.max(unit.minP(), Math.min(unit.maxP(), free));
  }

  private String megawatts(double perUnit) {
    return Phrases.rounded(perUnit * grid.baseMva(), 6);
  }
}
