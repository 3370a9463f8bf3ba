package org.truebus.diagnostics.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.truebus.core.diagnosis.BranchEnd;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Change;
import org.truebus.core.diagnosis.Diagnostic;
import org.truebus.core.diagnosis.Effect;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.diagnosis.Names;
import org.truebus.core.diagnosis.Trouble;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Shunt;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Finding.Kind;
import org.truebus.core.plugin.Finding.Subject;

/** Buses whose coupler is open, so that some of their branches are on a busbar of their own. */
public final class BusSplits implements Diagnostic {
  /** Every division of so many branches is proposed. With more, the likeliest are climbed to. */
  private static final int FEW = 7;

  private static final int STARTS = 4;

  /** A bus with more branches is an equivalent, and no busbar. */
  private static final int MOST = 20;

  @Override
  public List<Hypothesis> propose(Trouble trouble) {
    Topology topology = trouble.estimate().problem().topology();
    List<Hypothesis> found = new ArrayList<>();
    for (int bus : trouble.meters().size() > 1 ? trouble.buses() : List.<Integer>of()) {
      List<Integer> branches =
          IntStream.range(0, topology.degree(bus))
              .map(k -> topology.branchAt(bus, k))
              .filter(topology::isSeries)
              .boxed()
              .toList();
      if (branches.size() < 3 || branches.size() > MOST || !couldPay(trouble, bus, branches)) {
        continue;
      }
      boolean hasUnits =
          topology.units().equipmentAt(bus).stream().anyMatch(each -> !(each instanceof Shunt));
      Set<Long> divisions =
          branches.size() <= FEW
              ? LongStream.range(1, (1L << branches.size()) - 1)
                  .boxed()
                  .collect(Collectors.toCollection(TreeSet::new))
              : climb(trouble, bus, branches);
      for (long division : divisions) {
        // One branch alone is open if its busbar is idle, and could carry anything at all if not.
        int moved = Long.bitCount(division);
        if (moved > 1) {
          found.add(split(bus, branches, division, false));
        }
        if (moved > 1 && branches.size() - moved > 1 && hasUnits) {
          found.add(split(bus, branches, division, true));
        }
      }
    }
    return found;
  }

  /** No division saves more than a busbar for each branch would. */
  private static boolean couldPay(Trouble trouble, int bus, List<Integer> branches) {
    Stream<Change> apart =
        branches.stream()
            .flatMap(
                k -> new Split(bus, List.of(k), false).apart(trouble.estimate()).free().stream());
    return trouble.saving(Effect.free(apart.toList())) > 1;
  }

  private static Split split(int bus, List<Integer> branches, long division, boolean loaded) {
    return new Split(
        bus,
        BitSet.valueOf(new long[] {division}).stream().mapToObj(branches::get).toList(),
        loaded);
  }

  /**
   * From each of the best single branches, moves one more for as long as that fits better. Gives
   * where each climb ends, the divisions beside it, and their mirror images.
   */
  private static Set<Long> climb(Trouble trouble, int bus, List<Integer> branches) {
    long all = (1L << branches.size()) - 1;
    Map<Long, Double> gains = new HashMap<>(Map.of(0L, 0.0, all, 0.0));
    Comparator<Long> byGain =
        Comparator.comparingDouble(
            division ->
                gains.computeIfAbsent(
                    division,
                    key ->
                        trouble.gain(split(bus, branches, key, true).apart(trouble.estimate()))));
    Set<Long> found = new TreeSet<>();
    for (long start :
        beside(0, branches.size()).stream().sorted(byGain.reversed()).limit(STARTS).toList()) {
      long division;
      long next = start;
      do {
        division = next;
        next = Collections.max(beside(division, branches.size()), byGain);
      } while (next != division);
      beside(division, branches.size()).forEach(each -> found.addAll(List.of(each, all ^ each)));
    }
    found.removeAll(List.of(0L, all));
    return found;
  }

  /** A division, and those that differ from it by one branch. */
  private static List<Long> beside(long division, int branches) {
    return LongStream.concat(
            LongStream.of(division),
            IntStream.range(0, branches).mapToLong(k -> division ^ 1L << k))
        .boxed()
        .toList();
  }

  /**
   * Some branches of a bus are on a second busbar. The voltmeters stay on the first.
   *
   * @param loaded whether some load or generation is on the second too, so that the bus's injection
   *     says nothing of either
   */
  private record Split(int bus, List<Integer> moved, boolean loaded) implements Hypothesis {
    @Override
    public List<Integer> buses() {
      return List.of(bus);
    }

    @Override
    public double price(double badMeter, double amount) {
      return badMeter + (loaded ? Prices.LOOSE_SPLIT : Prices.SPLIT);
    }

    private List<BranchEnd> ends() {
      return moved.stream().map(k -> new BranchEnd(k, bus)).toList();
    }

    Effect apart(Estimate estimate) {
      return Busbars.apart(estimate, ends(), new int[0]);
    }

    @Override
    public Optional<Effect> effect(Estimate estimate) {
      if (!loaded) {
        return Optional.of(apart(estimate).where(ends(), 0, 0));
      }
      List<Change> anyInjection = List.of(Change.ofShunt(bus, 1, 0), Change.ofShunt(bus, 0, 1));
      return Optional.of(
          Effect.free(
              Stream.concat(apart(estimate).free().stream(), anyInjection.stream()).toList()));
    }

    @Override
    public Case apply(Case before, double amount) {
      Grid grid = before.grid();
      int bar = grid.busCount();
      Bus first = grid.bus(bus);
      List<Bus> buses = new ArrayList<>(grid.buses());
      buses.add(
          new Bus(
              primed(first.id(), grid),
              first.name(),
              first.baseKv(),
              Bus.Role.PQ,
              true,
              first.vm(),
              first.va(),
              first.vmMin(),
              first.vmMax(),
              first.substation()));
      List<Branch> branches = new ArrayList<>(grid.branches());
      for (int k : moved) {
        Branch branch = grid.branch(k);
        branches.set(
            k,
            branch.withEnds(
                branch.from() == bus ? bar : branch.from(),
                branch.to() == bus ? bar : branch.to()));
      }
      return before
          .with(grid.withBuses(buses).withBranches(branches))
          .with(metered(before.scan(), bar, buses.get(bar).id()));
    }

    /** The id of the second busbar, which no bus of the grid may have. */
    private static String primed(String id, Grid grid) {
      String primed = id + "'";
      return grid.buses().stream().anyMatch(other -> other.id().equals(primed))
          ? primed(primed, grid)
          : primed;
    }

    private Scan metered(Scan scan, int bar, String id) {
      List<Meter> meters = new ArrayList<>(scan.meters());
      double[] values = scan.values();
      for (int i = 0; i < values.length; i++) {
        Meter meter = meters.get(i);
        if (meter.bus() == bus && meter.isFlow() && moved.contains(meter.branch())) {
          meters.set(i, meter.at(bar, meter.branch()));
        } else if (meter.bus() == bus && loaded && !meter.isFlow() && !meter.type().isVoltage()) {
          values[i] = Double.NaN;
        }
      }
      for (MeterType power : loaded ? List.<MeterType>of() : List.of(MeterType.P, MeterType.Q)) {
        meters.add(Meter.of("zero-" + power + "-" + id, power, bar, Meter.AT_BUS));
      }
      double[] zeros = new double[meters.size() - scan.size()];
      return scan.withValues(values).extendedTo(meters, zeros, zeros);
    }

    @Override
    public Finding finding(Case before, double amount, double sigma) {
      String id = before.grid().bus(bus).id();
      String message =
          "Bus %s looks split: the readings fit %s being on a busbar of their own%s."
              .formatted(
                  id,
                  Names.branches(before.grid(), moved),
                  loaded ? ", with some of the load or generation" : "");
      return Finding.of(Kind.TOPOLOGY, Subject.BUS, id, message);
    }
  }
}
