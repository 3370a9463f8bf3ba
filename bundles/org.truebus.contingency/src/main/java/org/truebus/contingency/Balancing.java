package org.truebus.contingency;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.loadflow.Controls;

/**
 * A changed grid, with the power of each island brought back into balance. The units of an island
 * share its deficit. One that has lost its reference bus sheds the load that they cannot carry.
 */
final class Balancing {
  /** In pu; less is round-off. */
  private static final double NOTHING = 1e-7;

  private final State base;
  private final Topology before;
  private final Change change;

  /** As it is switched, before the balancing. */
  private final Topology switched;

  /** By island. */
  private final double[] deficit;

  private final BitSet rescheduled = new BitSet();

  /** For an island that was parted from others, the island that they were. */
  private final Map<Integer, Integer> parents = new HashMap<>();

  private final Map<Equipment, Equipment> balanced = new HashMap<>();

  final Topology topology;
  final Transfer transfer;

  /** The load that was switched off at live buses. */
  final List<Load> shed = new ArrayList<>();

  double lostGeneration;
  double shortfall;

  Balancing(State base, Change change, Rules.Sharing sharing) {
    this.base = base;
    this.change = change;
    before = base.topology();
    switched = withoutUnfed(before.changedTo(change.grid()));
    deficit = new double[switched.islandCount()];
    transfer = new Transfer(switched);
    change.edits().forEach(this::count);
    change.switchedBranches().forEach(this::count);
    countRevivedAndLost();
    for (int island = 0; island < deficit.length; island++) {
      // Load that is cut off falls to the reference bus, as it does in a plain load flow.
      boolean shared = deficit[island] > 0 || rescheduled.get(island) || isAdrift(island);
      if (sharing == Rules.Sharing.CAPACITY && shared && Math.abs(deficit[island]) > NOTHING) {
        balance(island);
      }
    }
    topology = balanced.isEmpty() ? switched : switched.changedTo(balancedGrid());
  }

  /** The island of a bus, or {@link Topology#NONE}. */
  static int island(Topology topology, int bus) {
    return topology.isLive(bus) ? topology.island(topology.node(bus)) : Topology.NONE;
  }

  /** Whether any bus has lost its connection to another. */
  boolean isIslanded() {
    return !parents.isEmpty()
        || IntStream.range(0, before.nodeCount()).map(before::bus).anyMatch(this::hasDied);
  }

  private boolean hasDied(int bus) {
    return before.isLive(bus) && !switched.isLive(bus);
  }

  /** A topology takes a grid without any proper source for a drawing, and for live. */
  private Topology withoutUnfed(Topology found) {
    if (!isFed(before.grid()) || isFed(found.grid())) {
      return found;
    }
    List<Bus> dead = found.grid().buses().stream().map(Change::dead).toList();
    return Topology.of(found.grid().withBuses(dead));
  }

  private static boolean isFed(Grid grid) {
    return grid.generators().stream().anyMatch(Generator::gridForming)
        || grid.buses().stream().anyMatch(bus -> bus.role() == Bus.Role.REFERENCE);
  }

  private void count(Change.Edit edit) {
    Equipment unit = edit.equipment();
    Equipment original = change.names().equipment(unit.key().toString());
    int bus = unit.bus();
    double was =
        before.isLive(bus) && change.names().isInService(original) ? Change.power(original) : 0;
    double now = edit.inService() ? Change.power(unit) : 0;
    transfer.keep(unit, edit.kept());
    if (before.isLive(bus) && switched.isLive(bus)) {
      deficit[island(switched, bus)] += was - now;
      rescheduled.set(island(switched, bus));
    }
    if (unit instanceof Generator && !edit.inService()) {
      lostGeneration += Math.max(0, was);
    }
  }

  /** An island lacks what came to it through a branch that now leads elsewhere. */
  private void count(int index) {
    Branch branch = before.grid().branch(index);
    int from = island(switched, branch.from());
    int to = island(switched, branch.to());
    if (from != to && branch.closed() && before.isLive(branch.from())) {
      BranchFlow flow = base.flow(index);
      int parent = island(before, branch.from());
      addInflow(from, parent, -flow.pFrom());
      addInflow(to, parent, -flow.pTo());
    }
  }

  private void addInflow(int island, int parent, double power) {
    if (island != Topology.NONE) {
      deficit[island] += power;
      parents.put(island, parent);
    }
  }

  private void countRevivedAndLost() {
    Grid grid = switched.grid();
    for (List<? extends Equipment> units : List.of(grid.generators(), grid.loads())) {
      for (Equipment unit : units) {
        if (switched.isLive(unit.bus()) && !before.isLive(unit.bus())) {
          deficit[island(switched, unit.bus())] -= Change.power(unit);
          rescheduled.set(island(switched, unit.bus()));
        } else if (unit instanceof Generator && hasDied(unit.bus())) {
          lostGeneration += Math.max(0, Change.power(unit));
        }
      }
    }
  }

  /** Whether an island has been parted from its reference bus, and has no other. */
  private boolean isAdrift(int island) {
    return parents.containsKey(island)
        && switched.referenceBus(island) != before.referenceBus(parents.get(island))
        && switched.grid().bus(switched.referenceBus(island)).role() != Bus.Role.REFERENCE;
  }

  private void balance(int island) {
    Controls controls = Controls.of(switched);
    boolean adrift = isAdrift(island);
    List<Generator> units =
        switched.grid().generators().stream()
            .filter(unit -> island(switched, unit.bus()) == island)
            .filter(unit -> controls.regulates(unit) || adrift && deficit[island] < 0)
            .filter(unit -> !change.isPinned(unit))
            .toList();
    // An island that is adrift trips the units that it cannot turn down far enough.
    Pickup pickup =
        new Pickup(
            units,
            deficit[island],
            unit -> adrift || !Double.isFinite(unit.minP()) ? 0 : unit.minP());
    pickup.outputs.forEach(
        (unit, output) -> {
          balanced.put(unit, unit.withOutput(output, unit.q()));
          if (adrift && output < unit.p()) {
            lostGeneration += unit.p() - output;
          }
          if (!pickup.shares.containsKey(unit)) {
            transfer.keep(unit, 0);
          }
        });
    pickup.shares.forEach(transfer::take);
    if (pickup.rest > NOTHING && !hasEndlessSupply(island, controls)) {
      shortfall += adrift ? shed(island, pickup.rest) : pickup.rest;
    }
    if (parents.containsKey(island)) {
      transferInflow(island);
    }
  }

  /** As from a neighbouring grid: a slack without a generator, or without a capacity. */
  private boolean hasEndlessSupply(int island, Controls controls) {
    return controls
        .slackBuses()
        .filter(bus -> island(switched, bus) == island)
        .anyMatch(
            bus -> {
              List<Generator> units =
                  switched.grid().generators().stream().filter(unit -> unit.bus() == bus).toList();
              return units.isEmpty()
                  || units.stream().anyMatch(unit -> !Double.isFinite(unit.maxP()));
            });
  }

  /** Takes a like share off each load of an island, and returns what is still short. */
  private double shed(int island, double power) {
    List<Load> loads =
        switched.grid().loads().stream()
            .filter(load -> load.p() > 0 && island(switched, load.bus()) == island)
            .toList();
    double total = loads.stream().mapToDouble(Load::p).sum();
    double part = Math.min(1, power / total);
    for (Load load : loads) {
      balanced.put(load, load.withPower((1 - part) * load.p(), (1 - part) * load.q()));
      shed.add(load.withPower(part * load.p(), part * load.q()));
      transfer.keep(load, 1 - part);
      transfer.take(load, load.p() / total);
    }
    return Math.max(0, power - total);
  }

  /** The inflow is what either side injected, but for its losses. The smaller side has less. */
  private void transferInflow(int island) {
    int parent = parents.get(island);
    int[] inside = buses(bus -> island(switched, bus) == island);
    int[] outside = buses(bus -> island(before, bus) == parent && island(switched, bus) != island);
    if (inside.length < outside.length) {
      transfer.inflow(island, inside, -1);
    } else {
      transfer.inflow(island, outside, 1);
    }
  }

  private int[] buses(IntPredicate which) {
    return IntStream.range(0, before.grid().busCount()).filter(which).toArray();
  }

  private Grid balancedGrid() {
    Grid grid = switched.grid();
    return grid.withSchedule(
        shed.isEmpty()
            ? grid.loads()
            : grid.loads().stream().map(load -> (Load) balanced.getOrDefault(load, load)).toList(),
        grid.generators().stream()
            .map(unit -> (Generator) balanced.getOrDefault(unit, unit))
            .toList());
  }
}
