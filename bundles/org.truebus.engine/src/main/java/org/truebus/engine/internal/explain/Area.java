package org.truebus.engine.internal.explain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;

/**
 * The part of a network around some trouble, as a small network of its own. Meters further off say
 * next to nothing of the cause, so a hypothesis is tried here, at a cost that does not grow with
 * the network.
 */
final class Area {
  /**
   * In pu. Sets the voltage level where the area has no voltmeter, and is too vague to matter
   * otherwise.
   */
  private static final double LEVEL_SIGMA = 0.1;

  private final Case given;
  private final BitSet buses = new BitSet();
  private final BitSet branches = new BitSet();

  /** The buses that have a branch to the outside. */
  private final BitSet border = new BitSet();

  private final int[] meters;

  private Area(Case given, MeterEquations equations, List<Integer> reached) {
    this.given = given;
    Topology topology = equations.topology();
    reached.forEach(buses::set);
    for (int bus : reached) {
      for (int k = 0; k < topology.degree(bus); k++) {
        if (buses.get(given.grid().branch(topology.branchAt(bus, k)).farBus(bus))) {
          branches.set(topology.branchAt(bus, k));
        } else if (topology.isLive(bus)) {
          border.set(bus);
        }
      }
    }
    meters =
        buses.stream()
            .flatMap(equations::metersAt)
            .filter(i -> isInside(given.scan().meter(i)))
            .sorted()
            .toArray();
  }

  /**
   * The area of so many nodes around some buses; empty if it would be about the whole network, or
   * if there are none.
   */
  static Optional<Area> around(
      List<Integer> seeds, int nodes, Case given, MeterEquations equations) {
    Topology topology = equations.topology();
    List<Integer> reached =
        seeds.stream().distinct().filter(bus -> bus < given.grid().busCount()).toList();
    int most = Nodes.count(topology, reached) + nodes;
    if (reached.isEmpty() || most >= given.grid().busCount()) {
      return Optional.empty();
    }
    for (int before = 0; before < reached.size() && Nodes.count(topology, reached) < most; ) {
      before = reached.size();
      reached = Nodes.first(topology, Nodes.widened(topology, reached), most);
    }
    return reached.size() == given.grid().busCount()
        ? Optional.empty()
        : Optional.of(new Area(given, equations, reached));
  }

  private boolean isInside(Meter meter) {
    return meter.isFlow()
        ? branches.get(meter.branch())
        : meter.type().isVoltage() || !border.get(meter.bus());
  }

  /** Some meters of the whole network, by their indices here. */
  BitSet local(BitSet ofWhole) {
    BitSet found = new BitSet();
    IntStream.range(0, meters.length).filter(i -> ofWhole.get(meters[i])).forEach(found::set);
    return found;
  }

  /** Some meters here, by their indices in the whole network. */
  BitSet whole(BitSet local) {
    BitSet found = new BitSet();
    local.stream().filter(i -> i < meters.length).forEach(i -> found.set(meters[i]));
    return found;
  }

  /** The area's part of the given case, or of one that hypotheses have made of it. */
  Case cut(Case whole) {
    Grid grid = whole.grid();
    Map<Integer, Integer> busIndex = new LinkedHashMap<>();
    IntStream ends =
        branches.stream().flatMap(k -> IntStream.of(grid.branch(k).from(), grid.branch(k).to()));
    IntStream.concat(buses.stream(), ends)
        .forEach(bus -> busIndex.putIfAbsent(bus, busIndex.size()));
    // Whatever is outside may be what feeds the area.
    List<Bus> ownBuses =
        busIndex.keySet().stream()
            .map(
                bus -> border.get(bus) ? grid.bus(bus).withRole(Bus.Role.REFERENCE) : grid.bus(bus))
            .toList();
    List<Branch> ownBranches =
        branches.stream()
            .mapToObj(grid::branch)
            .map(branch -> branch.withEnds(busIndex.get(branch.from()), busIndex.get(branch.to())))
            .toList();
    List<Equipment> equipment =
        grid.inService().stream()
            .filter(each -> buses.get(each.bus()))
            .map(each -> each.at(busIndex.get(each.bus())))
            .toList();
    Grid part =
        new Grid(
                grid.name(), grid.baseMva(), ownBuses, ownBranches, List.of(), List.of(), List.of())
            .withEquipment(equipment, each -> true);
    BitSet rejected = new BitSet();
    whole.rejected().forEach(bad -> rejected.set(bad.meter()));
    return Case.of(part, readings(whole, busIndex))
        .rejecting(local(rejected).stream().boxed().toList(), "");
  }

  private Scan readings(Case whole, Map<Integer, Integer> busIndex) {
    Scan scan = whole.scan();
    IntStream added =
        IntStream.range(given.scan().size(), scan.size())
            .filter(i -> isWhollyInside(whole.grid(), scan.meter(i).bus()));
    int[] all = IntStream.concat(IntStream.of(meters), added).toArray();
    int[] ownBranches = branches.stream().toArray();
    List<Meter> own = new ArrayList<>();
    for (int i : all) {
      Meter meter = scan.meter(i);
      own.add(
          meter.at(
              busIndex.get(meter.bus()),
              meter.isFlow() ? Arrays.binarySearch(ownBranches, meter.branch()) : Meter.AT_BUS));
    }
    double[] values =
        Arrays.copyOf(IntStream.of(all).mapToDouble(scan::value).toArray(), all.length + 1);
    double[] sigmas =
        Arrays.copyOf(IntStream.of(all).mapToDouble(scan::sigma).toArray(), all.length + 1);
    own.add(
        Meter.of(
            "",
            MeterType.V,
            border.isEmpty() ? 0 : busIndex.get(border.nextSetBit(0)),
            Meter.AT_BUS));
    values[all.length] = border.isEmpty() ? Double.NaN : 1;
    sigmas[all.length] = LEVEL_SIGMA;
    return new Scan(scan.time(), own, values, sigmas);
  }

  private boolean isWhollyInside(Grid grid, int bus) {
    int[] at =
        IntStream.range(0, grid.branchCount())
            .filter(k -> grid.branch(k).from() == bus || grid.branch(k).to() == bus)
            .toArray();
    return at.length > 0 && IntStream.of(at).allMatch(branches::get);
  }

  /** The voltages of a state of the whole network, on a topology of the area. */
  State cut(State whole, Topology part) {
    int[] own = buses.stream().toArray();
    IntPredicate isKnown = bus -> bus < own.length && whole.topology().isLive(own[bus]);
    return State.of(
        part,
        bus -> isKnown.test(bus) ? whole.vm(own[bus]) : 1,
        bus -> whole.va(own[isKnown.test(bus) ? bus : 0]));
  }
}
