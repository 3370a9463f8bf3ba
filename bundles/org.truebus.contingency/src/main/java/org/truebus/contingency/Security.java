package org.truebus.contingency;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.State;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.loadflow.Reflow;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.run.PowerFlow;

/**
 * A solved case, whose security can be checked. Immutable and thread-safe.
 *
 * <pre>{@code
 * Security now = Security.of(Snapshot.of(result), Rules.DEFAULTS);
 * List<Contingency> ranked = now.rank(Outage.ofBranches(now.grid()), Cancellation.NEVER);
 * Optional<Security> tried = now.after(List.of("open branch:7"));
 * }</pre>
 */
public final class Security {
  /** What all the cases have in common that come of one snapshot. */
  private record Origin(Rules rules, Limits limits, Optional<Uncertainty> uncertainty) {}

  private final Origin origin;
  private final LoadFlow flow;
  private final Grid grid;
  private final Elements names;
  private final Margins margins;
  private final double shortfall;

  /** The load that the actions have cost, at live buses. */
  private final List<Load> shed;

  /** Of the actions that led here, the last first. */
  private final List<Transfer> transfers;

  private final Queue<Reflow> idle = new ConcurrentLinkedQueue<>();

  private Security(Origin origin, LoadFlow flow, Margins before, Past past) {
    this.origin = origin;
    this.flow = flow;
    grid = withSlackOutputs(flow);
    names = new Elements(grid);
    shed = past.shed();
    transfers = past.transfers();
    shortfall = past.shortfall();
    Reflow solver = solver();
    margins = judge(before, flow, solver, past, true);
    idle.add(solver);
  }

  /** What the changes since the snapshot have left behind. */
  private record Past(List<Load> shed, List<Transfer> transfers, double shortfall) {}

  /**
   * Solves a snapshot.
   *
   * @throws RefusalException if its load flow has no solution
   */
  public static Security of(Snapshot snapshot, Rules rules) {
    Grid grid = snapshot.grid();
    if (grid.equipment().stream().anyMatch(each -> each.id().isEmpty())) {
      throw new RefusalException("each generator, load and shunt needs an id");
    }
    LoadFlow flow = LoadFlow.solve(grid, rules.reactiveLimits());
    if (!flow.converged()) {
      throw new RefusalException(
          "the base case has no load-flow solution; the power balance is worst at bus "
              + grid.bus(flow.worstBus()).id());
    }
    Limits limits = new Limits(snapshot);
    Optional<Uncertainty> uncertainty =
        Optional.of(snapshot)
            .filter(Snapshot::isEstimated)
            .map(estimated -> new Uncertainty(estimated, flow.state(), limits));
    Margins start = Margins.start(limits, limits.values(flow, List.of()), uncertainty);
    return new Security(
        new Origin(rules, limits, uncertainty), flow, start, new Past(List.of(), List.of(), 0));
  }

  /** What a slack unit gives is known only from the solution. */
  private static Grid withSlackOutputs(LoadFlow flow) {
    Grid grid = flow.state().topology().grid();
    List<Generator> solved = PowerFlow.solvedCase(flow).grid().generators();
    List<Generator> units = new ArrayList<>(grid.generators());
    for (int k = 0; k < units.size(); k++) {
      units.set(k, units.get(k).withOutput(solved.get(k).p(), units.get(k).q()));
    }
    return grid.withSchedule(grid.loads(), units);
  }

  /**
   * Checks actions against a grid, without solving anything.
   *
   * @throws RefusalException if one is misspelt, or does not suit its element
   */
  public static void validate(List<String> actions, Grid grid) {
    change(actions, grid, new Elements(grid));
  }

  private static Change change(List<String> actions, Grid grid, Elements names) {
    Change change = new Change(grid, names);
    actions.forEach(action -> Action.apply(action, change));
    return change;
  }

  /** The case as it was solved, with each slack unit at its solved output. */
  public Grid grid() {
    return grid;
  }

  public State state() {
    return flow.state();
  }

  /** Those of this case itself, each with its value before the last actions. */
  public List<Breach> violations() {
    return margins.violations();
  }

  /** The limits that it does not break, but with a probability of 5% or more. */
  public List<Breach> possible() {
    return margins.possible();
  }

  /** The MW that the actions left to the reference bus, beyond the capacity of all the units. */
  public double shortfall() {
    return shortfall;
  }

  /**
   * The case after some actions, such as {@code open branch:7}; empty if it has no solution.
   *
   * @throws RefusalException if one is misspelt, or does not suit its element
   */
  public Optional<Security> after(List<String> actions) {
    Balancing changed = balance(change(actions, grid, names));
    LoadFlow solved =
        LoadFlow.solve(changed.topology.grid(), origin.rules().reactiveLimits(), state());
    return solved.converged()
        ? Optional.of(new Security(origin, solved, margins, past(changed)))
        : Optional.empty();
  }

  /**
   * Solves one outage.
   *
   * @throws RefusalException if the grid lacks one of its elements
   */
  public Contingency check(Outage outage) {
    Change change = new Change(grid, names);
    outage.elements().forEach(change::open);
    Balancing changed = balance(change);
    Reflow solver = solver();
    LoadFlow solved = solver.solve(changed.topology);
    Optional<Margins> found =
        Optional.of(solved)
            .filter(LoadFlow::converged)
            .map(after -> judge(margins, after, solver, past(changed), false));
    idle.add(solver);
    Contingency.Status status =
        changed.isIslanded() ? Contingency.Status.ISLANDED : Contingency.Status.SOLVED;
    return new Contingency(
        outage,
        found.isPresent() ? status : Contingency.Status.DIVERGED,
        found.map(Margins::violations).orElse(List.of()),
        found.map(Margins::possible).orElse(List.of()),
        changed.lostGeneration * grid.baseMva(),
        changed.shortfall * grid.baseMva());
  }

  /** Solves outages on every core, and puts the worst first. */
  public List<Contingency> rank(List<Outage> outages, Cancellation cancellation) {
    outages.forEach(outage -> outage.elements().forEach(names::spelling));
    return outages.parallelStream()
        .map(
            outage -> {
              cancellation.check();
              return check(outage);
            })
        .sorted(Contingency.WORST_FIRST)
        .toList();
  }

  private Balancing balance(Change change) {
    return new Balancing(state(), change, origin.rules().sharing());
  }

  private Past past(Balancing changed) {
    return new Past(
        Stream.concat(shed.stream(), changed.shed.stream()).toList(),
        Stream.concat(Stream.of(changed.transfer), transfers.stream()).toList(),
        shortfall + changed.shortfall * grid.baseMva());
  }

  private Reflow solver() {
    return Optional.ofNullable(idle.poll())
        .orElseGet(() -> new Reflow(flow, origin.rules().reactiveLimits()));
  }

  private Margins judge(Margins before, LoadFlow solved, Reflow solver, Past past, boolean whole) {
    double[] values = origin.limits().values(solved, past.shed());
    return origin
        .uncertainty()
        .map(
            known ->
                before.next(
                    values, known, k -> known.spread(k, solved, solver, past.transfers()), whole))
        .orElseGet(() -> before.next(values));
  }
}
