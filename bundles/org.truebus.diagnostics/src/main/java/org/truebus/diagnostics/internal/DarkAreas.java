package org.truebus.diagnostics.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.truebus.core.diagnosis.CaseSchedule;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;

/** Finds the areas around the voltmeters that read zero, and the branches that feed them. */
final class DarkAreas {
  /** In sigmas. A reading within this of zero is idle, even in the largest networks. */
  private static final double IDLE = 5.5;

  /** A load of this many sigmas cannot hide in an idle reading. */
  private static final double MISSED = 8;

  private final MeterEquations equations;
  private final Topology topology;
  private final Grid grid;
  private final Scan scan;
  private final CaseSchedule schedule;

  /** The buses with a voltage, or with power flowing in or out. */
  private final BitSet lit = new BitSet();

  private DarkAreas(MeterEquations equations, Scan scan) {
    this.equations = equations;
    this.scan = scan;
    topology = equations.topology();
    grid = topology.grid();
    schedule = new CaseSchedule(grid);
    IntStream.range(0, scan.size()).filter(this::isRead).forEach(this::light);
  }

  /** The areas around the voltmeters that read zero, each as small as its readings allow. */
  static List<DarkArea> in(MeterEquations equations, Scan scan) {
    BitSet off = new BitSet();
    equations
        .metersOf(MeterType.V)
        .filter(i -> scan.showsNoVoltage(i) && equations.isEnergized(i))
        .forEach(i -> off.set(scan.meter(i).bus()));
    return off.isEmpty() ? List.of() : new DarkAreas(equations, scan).around(off);
  }

  private boolean isRead(int meter) {
    return !scan.isLost(meter)
        && equations.isEnergized(meter)
        && !scan.meter(meter).type().isAngle();
  }

  private void light(int index) {
    Meter meter = scan.meter(index);
    if (Math.abs(scan.value(index)) > IDLE * scan.sigma(index) && !scan.showsNoVoltage(index)) {
      lit.set(meter.bus());
      // A line that is open at its far end still draws reactive power, but no active.
      if (meter.isFlow() && meter.type() == MeterType.P && joins(meter.branch())) {
        lit.set(grid.branch(meter.branch()).farBus(meter.bus()));
      }
    }
  }

  private List<DarkArea> around(BitSet off) {
    BitSet unlit = (BitSet) lit.clone();
    unlit.flip(0, grid.busCount());
    off.and(unlit);
    List<DarkArea> areas = new ArrayList<>();
    while (!off.isEmpty()) {
      BitSet seed = new BitSet();
      seed.set(off.nextSetBit(0));
      BitSet widest = reached(seed, unlit);
      off.andNot(widest);
      BitSet nearest = atBreakers(narrowed(widest), widest);
      // A feeder with a breaker at each end may have opened at either.
      BitSet farthest = atBreakers(widest, widest);
      boolean twoEnded = !farthest.equals(widest) && !farthest.equals(nearest);
      for (BitSet area : twoEnded ? List.of(nearest, farthest) : List.of(nearest)) {
        List<Integer> feeds = feeds(area);
        if (!feeds.isEmpty() && isIdle(area, feeds)) {
          areas.add(describe(area, feeds, widest));
        }
      }
    }
    return areas;
  }

  /** Moves an area's edge from each disconnector to the breaker in series with it. */
  private BitSet atBreakers(BitSet area, BitSet widest) {
    BitSet moved = (BitSet) area.clone();
    for (int feed : feeds(area)) {
      Branch branch = grid.branch(feed);
      for (int end :
          branch.disconnector() ? List.of(branch.from(), branch.to()) : List.<Integer>of()) {
        List<Integer> junctions = Bays.upToBreaker(topology, feed, end);
        if (!junctions.isEmpty() && junctions.stream().allMatch(widest::get)) {
          junctions.forEach(bus -> moved.set(bus, !area.get(end)));
          break;
        }
      }
    }
    return moved;
  }

  /** Whether its power is metered. Between two unmetered feeds, any amount could pass through. */
  private boolean isIdle(BitSet area, List<Integer> feeds) {
    List<Integer> watched =
        metersOf(area, feeds)
            .filter(this::wouldShowLoad)
            .mapToObj(i -> scan.meter(i).branch())
            .toList();
    return !watched.isEmpty() && feeds.stream().filter(feed -> !watched.contains(feed)).count() < 2;
  }

  /** Gives back the buses without evidence of their own, where that takes no further break. */
  private BitSet narrowed(BitSet widest) {
    BitSet proven = new BitSet();
    widest.stream()
        .filter(bus -> equations.metersAt(bus).anyMatch(this::showsOutage))
        .forEach(proven::set);
    BitSet area = widest;
    BitSet before;
    do {
      before = area;
      for (int feed : feeds(before)) {
        int from = grid.branch(feed).from();
        int entry = before.get(from) ? from : grid.branch(feed).to();
        if (!proven.get(entry)) {
          BitSet rest = (BitSet) area.clone();
          rest.clear(entry);
          BitSet smaller = reached(proven, rest);
          area = feeds(smaller).size() <= feeds(area).size() ? smaller : area;
        }
      }
    } while (!area.equals(before));
    return area;
  }

  private boolean showsOutage(int index) {
    Meter meter = scan.meter(index);
    return scan.showsNoVoltage(index)
        || meter.isInjection() && misses(index, schedule.injection(meter.bus(), MeterType.P));
  }

  /** Whether an idle meter would have shown this much active power. */
  private boolean misses(int meter, double power) {
    return isRead(meter) && wouldShowLoad(meter) && Math.abs(power) > MISSED * scan.sigma(meter);
  }

  private boolean wouldShowLoad(int meter) {
    MeterType type = scan.meter(meter).type();
    return type == MeterType.P || type == MeterType.I;
  }

  private DarkArea describe(BitSet area, List<Integer> feeds, BitSet widest) {
    List<Integer> voltmeters =
        metersOf(area, feeds).filter(i -> scan.showsNoVoltage(i)).boxed().toList();
    double load = area.stream().mapToDouble(bus -> schedule.injection(bus, MeterType.P)).sum();
    boolean corroborated =
        metersOf(area, feeds).filter(this::showsOutage).count() > 1
            || metersOf(area, feeds)
                .anyMatch(i -> feeds.contains(scan.meter(i).branch()) && misses(i, load));
    List<Integer> upstream = widest.stream().filter(bus -> !area.get(bus)).boxed().toList();
    return new DarkArea(
        area.stream().boxed().toList(), feeds, voltmeters, upstream, corroborated, false);
  }

  /** The readings in an area, and at the outer ends of its feeds. */
  private IntStream metersOf(BitSet area, List<Integer> feeds) {
    IntStream outer =
        feeds.stream()
            .flatMapToInt(
                feed -> {
                  int from = grid.branch(feed).from();
                  return equations
                      .metersAt(area.get(from) ? grid.branch(feed).to() : from)
                      .filter(i -> scan.meter(i).branch() == feed);
                });
    return IntStream.concat(area.stream().flatMap(equations::metersAt), outer).filter(this::isRead);
  }

  private List<Integer> feeds(BitSet area) {
    return area.stream()
        .flatMap(bus -> branches(bus).filter(k -> !area.get(grid.branch(k).farBus(bus))))
        .boxed()
        .toList();
  }

  private BitSet reached(BitSet seeds, BitSet within) {
    BitSet found = (BitSet) seeds.clone();
    Deque<Integer> waiting = new ArrayDeque<>(seeds.stream().boxed().toList());
    while (!waiting.isEmpty()) {
      int bus = waiting.pop();
      for (int far : branches(bus).map(k -> grid.branch(k).farBus(bus)).toArray()) {
        if (within.get(far) && !found.get(far)) {
          found.set(far);
          waiting.push(far);
        }
      }
    }
    return found;
  }

  private IntStream branches(int bus) {
    return IntStream.range(0, topology.degree(bus))
        .map(k -> topology.branchAt(bus, k))
        .filter(this::joins);
  }

  private boolean joins(int branch) {
    return topology.isSeries(branch) || topology.tie(branch) != Topology.NONE;
  }
}
