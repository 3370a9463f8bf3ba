package org.truebus.engine.internal.solved;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Observability;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Injections;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.grid.Units;
import org.truebus.core.loadflow.Controls;
import org.truebus.core.meter.MeterType;

/**
 * Divides the injection of each bus among its loads and generators. A unit whose power is known
 * keeps it. The others start from their schedules, and share what is left.
 */
final class Dispatch {
  /** In pu. A load flow would not notice less. */
  private static final double NOTHING = 5e-10;

  /** Stands in for a reactive range without limits, in pu. */
  private static final double WIDEST_RANGE = 1e3;

  /** The P or Q that a unit's meter would read; NaN if that is not known. */
  @FunctionalInterface
  interface Known {
    double power(Equipment unit, MeterType type);

    static Known from(State estimate, Observability seen) {
      Injections injections = estimate.injections();
      int[] units = new int[estimate.topology().grid().busCount()];
      estimate.topology().grid().loads().forEach(unit -> units[unit.bus()]++);
      estimate.topology().grid().generators().forEach(unit -> units[unit.bus()]++);
      return (unit, type) -> {
        int bus = unit.bus();
        if (units[bus] == 1 && estimate.topology().isLive(bus) && seen.knowsInjection(bus, type)) {
          return Units.sign(unit) * (type == MeterType.P ? injections.p(bus) : injections.q(bus));
        }
        if (estimate.topology().units().find(bus, unit.key()).isEmpty()
            || !seen.knowsPower(unit, type)) {
          return Double.NaN;
        }
        return type == MeterType.P ? estimate.p(unit) : estimate.q(unit);
      };
    }
  }

  /** A unit, and what it injects. */
  private static final class Share {
    final Equipment unit;
    final int bus;
    final double scheduledP;
    final double scheduledQ;
    final double knownP;
    final double knownQ;
    double p;
    double q;

    /** The one before it at its bus; null for the first. */
    Share previous;

    Share(Equipment unit, double p, double q, Known known) {
      knownP = Units.sign(unit) * known.power(unit, MeterType.P);
      knownQ = Units.sign(unit) * known.power(unit, MeterType.Q);
      this.unit = unit;
      bus = unit.bus();
      scheduledP = Units.sign(unit) * p;
      scheduledQ = Units.sign(unit) * q;
    }
  }

  private final State state;
  private final Injections injections;
  private final Controls controls;

  private final List<Share> shares = new ArrayList<>();

  /** The buses that have an injection, but no unit to account for it. */
  private final BitSet mismatched = new BitSet();

  Dispatch(State state, Known known) {
    this.state = state;
    injections = state.injections();

    Topology topology = state.topology();
    controls = Controls.of(topology);
    for (Load load : topology.grid().loads()) {
      Load now = topology.isLive(load.bus()) ? load.statedAt(state.vm(load.bus())) : load;
      shares.add(new Share(now, now.p(), now.q(), known));
    }
    topology
        .grid()
        .generators()
        .forEach(unit -> shares.add(new Share(unit, unit.p(), unit.q(), known)));
    Share[] lastAt = new Share[topology.grid().busCount()];
    for (Share share : shares) {
      share.previous = lastAt[share.bus];
      lastAt[share.bus] = share;
    }
    double level = level();
    for (int bus = 0; bus < lastAt.length; bus++) {
      if (topology.isLive(bus) && lastAt[bus] != null) {
        divide(lastAt[bus], bus, level);
      } else if (topology.isLive(bus) && isSomething(injections.p(bus), injections.q(bus))) {
        mismatched.set(bus);
      }
    }
  }

  private static boolean isSomething(double p, double q) {
    return p * p + q * q > NOTHING * NOTHING;
  }

  /** The P or Q of all live generators. */
  double generation(MeterType type) {
    return sum(Generator.class, type).getSum();
  }

  /** The P or Q of all live loads, with those that {@link #grid} adds. */
  double load(MeterType type) {
    DoubleSummaryStatistics sum = sum(Load.class, type);
    for (int bus = mismatched.nextSetBit(0); bus >= 0; bus = mismatched.nextSetBit(bus + 1)) {
      sum.accept(type == MeterType.P ? injections.p(bus) : injections.q(bus));
    }
    return 0 - sum.getSum();
  }

  private DoubleSummaryStatistics sum(Class<? extends Equipment> kind, MeterType type) {
    DoubleSummaryStatistics sum = new DoubleSummaryStatistics();
    for (Share share : shares) {
      if (kind.isInstance(share.unit) && state.topology().isLive(share.bus)) {
        sum.accept(type == MeterType.P ? share.p : share.q);
      }
    }
    return sum;
  }

  /**
   * The grid with these powers, and with a load for each injection that no unit can account for.
   */
  Grid grid(Notes notes) {
    Topology topology = state.topology();
    Grid grid = topology.grid();
    List<Load> added = new ArrayList<>();
    for (int bus : mismatched.stream().toArray()) {
      added.add(
          new Load(bus, -injections.p(bus), -injections.q(bus), "mismatch-" + grid.bus(bus).id()));
      notes.add(
          "A load is added for the power that is left over at %s, where the case has no load or generator. If there is none, use zero injections.",
          grid.bus(bus));
    }
    List<Load> loads = new ArrayList<>();
    List<Generator> generators = new ArrayList<>();
    for (Share share : shares) {
      boolean live = topology.isLive(share.bus);
      if (share.unit instanceof Load load) {
        loads.add(live ? load.withPower(0 - share.p, 0 - share.q) : load);
      } else if (share.unit instanceof Generator unit) {
        generators.add(live ? unit.withOutput(share.p, share.q) : unit);
      }
    }
    loads.addAll(added);
    return grid.withSchedule(loads, generators);
  }

  /** How the loads that are known compare with their schedules. The others are taken to follow. */
  private double level() {
    double found = 0;
    double scheduled = 0;
    for (Share share : shares) {
      if (share.unit instanceof Load && share.scheduledP < 0 && isKnown(share, MeterType.P)) {
        found -= share.knownP;
        scheduled -= share.scheduledP;
      }
    }
    return found > 0 ? found / scheduled : 1;
  }

  private static boolean isKnown(Share share, MeterType type) {
    return !Double.isNaN(type == MeterType.P ? share.knownP : share.knownQ);
  }

  /** The units whose power is open; if there is none, round-off is left to all. */
  private static List<Share> open(List<Share> units, MeterType type) {
    return orAll(units, share -> !isKnown(share, type));
  }

  private static List<Share> orAll(List<Share> units, Predicate<Share> preferred) {
    return units.stream().anyMatch(preferred) ? units.stream().filter(preferred).toList() : units;
  }

  /** A unit that is alone at its bus takes all, and its schedule plays no part. */
  private void divide(Share last, int bus, double level) {
    if (last.previous == null && !Double.isNaN(last.knownP + last.knownQ)) {
      last.p = injections.p(bus);
      last.q = injections.q(bus);
      return;
    }
    List<Share> units = new ArrayList<>();
    for (Share share = last; share != null; share = share.previous) {
      units.add(share);
    }
    Collections.reverse(units);
    divideP(units, bus, level);
    divideQ(units, bus);
  }

  private void divideP(List<Share> units, int bus, double level) {
    for (Share share : units) {
      share.p = isKnown(share, MeterType.P) ? share.knownP : level * share.scheduledP;
    }
    List<Share> open = new ArrayList<>(open(units, MeterType.P));
    // The first generator of a slack is the one that balances, as in other programs.
    open.stream()
        .filter(share -> share.unit instanceof Generator && controls.balances(bus))
        .findFirst()
        .ifPresent(first -> open.retainAll(List.of(first)));
    while (true) {
      double left = left(injections.p(bus), units, share -> share.p);
      double[] parts = parts(open, share -> share.scheduledP * share.scheduledP);
      IntStream.range(0, parts.length).forEach(k -> open.get(k).p += parts[k] * left);
      // A load does not turn into a generator, nor the reverse, while another unit can take over.
      List<Share> reversed = open.stream().filter(share -> share.p * share.scheduledP < 0).toList();
      if (reversed.isEmpty() || reversed.size() == open.size()) {
        return;
      }
      reversed.forEach(share -> share.p = 0);
      open.removeAll(reversed);
    }
  }

  private void divideQ(List<Share> units, int bus) {
    for (Share share : units) {
      share.q = isKnown(share, MeterType.Q) ? share.knownQ : expectedQ(share);
    }
    List<Share> open = orAll(open(units, MeterType.Q), this::regulates);
    double left = left(injections.q(bus), units, share -> share.q);
    double[] parts = parts(open, this::reactiveWeight);
    IntStream.range(0, parts.length).forEach(k -> open.get(k).q += parts[k] * left);
  }

  /**
   * Regulating units start mid-range and share by range, so that they reach their limits together.
   */
  private double expectedQ(Share share) {
    if (share.unit instanceof Generator unit) {
      if (!regulates(share)) {
        return unit.q();
      }
      double middle = (unit.minQ() + unit.maxQ()) / 2;
      return Double.isFinite(middle) ? middle : Math.max(unit.minQ(), Math.min(unit.maxQ(), 0));
    }
    return share.scheduledQ * (share.p * share.scheduledP > 0 ? share.p / share.scheduledP : 1);
  }

  private double reactiveWeight(Share share) {
    return share.unit instanceof Generator unit && regulates(share)
        ? Math.max(0, Math.min(WIDEST_RANGE, unit.maxQ() - unit.minQ()))
        : share.scheduledP * share.scheduledP + share.scheduledQ * share.scheduledQ;
  }

  private boolean regulates(Share share) {
    return share.unit instanceof Generator unit && controls.regulates(unit);
  }

  /** What some units leave of an injection, unless that is round-off. */
  private static double left(double injection, List<Share> units, ToDoubleFunction<Share> power) {
    double left = injection - units.stream().mapToDouble(power).sum();
    return Math.abs(left) > NOTHING ? left : 0;
  }

  /** Fractions that add up to one; equal ones if no unit has any weight. */
  private static double[] parts(List<Share> units, ToDoubleFunction<Share> weight) {
    double sum = units.stream().mapToDouble(weight).sum();
    return units.stream()
        .mapToDouble(share -> sum > 0 ? weight.applyAsDouble(share) / sum : 1.0 / units.size())
        .toArray();
  }
}
