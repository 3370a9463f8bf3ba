package org.truebus.engine.internal.explain;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;

/**
 * Neighbouring meters that do not fit, and the buses at which their cause may lie.
 *
 * @param size the largest normalized residual among the meters
 */
record Cluster(List<Integer> meters, List<Integer> buses, double size) {
  /** One cause seldom disturbs more. Where trouble is everywhere, this divides it. */
  private static final int MOST_METERS = 24;

  private static final int FEW = 4;

  /**
   * A residual of this share of the threshold is a hint. One alone is noise, but two together may
   * have a cause.
   */
  private static final double HINT = 0.7;

  /**
   * Where meters are few, a fault shows several buses away. So many are searched, for one cluster
   * and for all together.
   */
  private static final int REACH = 36;

  private static final int REACH_OF_ALL = 600;

  /** The equivalent of an external network can have thousands among a few buses. */
  private static final int MOST_BRANCH_ENDS = 200;

  /** A bus with more branches than this, or a node with more buses, is searched only in part. */
  private static final int HUGE = 200;

  /** The worst so many stand for the meters of one bus. */
  private static final int MOST_AT_A_BUS = 4 * MOST_METERS;

  /** A fault can spread residuals of this share of its own to any distance. */
  private static final double ECHO = 0.3;

  /** The clusters of a solved account, the worst first. */
  static List<Cluster> in(Trial trial, Terms terms) {
    double threshold = terms.threshold();
    Problem all = trial.fit().all();
    Residuals residuals = trial.residuals();
    Map<Integer, Double> sizes = new TreeMap<>();
    IntStream.concat(trial.bad().stream(), residuals.above(HINT * threshold))
        .forEach(i -> sizes.put(i, Math.abs(residuals.normalized(i))));
    Referee.onIdleEquipment(all)
        .filter(i -> Referee.size(all, i) > threshold)
        .forEach(i -> sizes.put(i, Referee.size(all, i)));
    Map<Integer, List<Integer>> unclaimed = new HashMap<>();
    sizes
        .keySet()
        .forEach(
            i -> unclaimed.computeIfAbsent(all.meter(i).bus(), bus -> new ArrayList<>()).add(i));
    for (List<Integer> atBus : unclaimed.values()) {
      if (atBus.size() > MOST_AT_A_BUS) {
        atBus.sort(Comparator.comparingDouble(i -> -sizes.get(i)));
        atBus.subList(MOST_AT_A_BUS, atBus.size()).clear();
      }
    }
    List<List<Integer>> groups = new ArrayList<>();
    for (int seed :
        sizes.keySet().stream().sorted(Comparator.comparingDouble(i -> -sizes.get(i))).toList()) {
      List<Integer> meters = grow(all, all.meter(seed).bus(), unclaimed);
      if (meters.size() > 1 || meters.size() == 1 && sizes.get(seed) > threshold) {
        groups.add(meters);
      }
    }
    int reach = Math.min(REACH, REACH_OF_ALL / Math.max(1, groups.size()));
    int recorded = trial.account().given().grid().busCount();
    return groups.stream()
        .map(
            meters ->
                new Cluster(
                    meters,
                    around(
                            all,
                            meters,
                            meters.stream().filter(i -> sizes.get(i) > threshold).count() > 1
                                ? reach
                                : 0,
                            width(meters, reach, terms))
                        .stream()
                        .filter(bus -> bus < recorded)
                        .toList(),
                    meters.stream().mapToDouble(sizes::get).max().orElseThrow()))
        .toList();
  }

  /** Which neighbours of a cluster's own buses are searched. */
  private enum Width {
    NONE,
    /** Those that join two of them. */
    BETWEEN,
    ALL
  }

  private static Width width(List<Integer> meters, int reach, Terms terms) {
    if (meters.size() > 1 && reach == REACH) {
      return Width.ALL;
    }
    if (meters.size() == 1 || terms.markup() > 1) {
      return Width.NONE;
    }
    return meters.size() > FEW ? Width.ALL : Width.BETWEEN;
  }

  /** The buses of some meters, perhaps with their neighbours, and then more up to a number. */
  private static List<Integer> around(Problem all, List<Integer> meters, int reach, Width width) {
    List<Integer> core = meters.stream().flatMap(i -> ends(all, i)).distinct().toList();
    List<Integer> buses =
        switch (width) {
          case NONE -> core;
          case BETWEEN -> Nodes.joined(all.topology(), core);
          case ALL -> Nodes.widened(all.topology(), core);
        };
    for (int before = 0; before < buses.size() && Nodes.count(all.topology(), buses) < reach; ) {
      before = buses.size();
      buses = Nodes.first(all.topology(), Nodes.widened(all.topology(), buses), reach);
    }
    buses = Nodes.thinned(all.topology(), buses, HUGE);
    List<Integer> nearest = new ArrayList<>();
    for (int k = 0, ends = 0; k < buses.size() && ends < MOST_BRANCH_ENDS; k++) {
      nearest.add(buses.get(k));
      ends += Nodes.degree(all.topology(), buses.get(k));
    }
    return nearest;
  }

  /** Claims the meters at a bus, those within two branches of it, and so on from theirs. */
  private static List<Integer> grow(Problem all, int seed, Map<Integer, List<Integer>> unclaimed) {
    List<Integer> meters = new ArrayList<>();
    Deque<Integer> waiting = new ArrayDeque<>(List.of(seed));
    while (!waiting.isEmpty() && meters.size() < MOST_METERS) {
      int bus = waiting.remove();
      if (unclaimed.containsKey(bus)) {
        meters.addAll(unclaimed.remove(bus));
        waiting.addAll(Nodes.widened(all.topology(), Nodes.widened(all.topology(), List.of(bus))));
      }
    }
    return meters;
  }

  private static Stream<Integer> ends(Problem all, int index) {
    Meter meter = all.meter(index);
    return meter.isFlow()
        ? Stream.of(meter.bus(), all.grid().branch(meter.branch()).farBus(meter.bus()))
        : Stream.of(meter.bus());
  }

  /** The branches at its buses; at a huge bus, only those that lead to one of its meters. */
  List<Integer> branches(Problem all) {
    Topology topology = all.topology();
    Set<Integer> metered = meters.stream().flatMap(i -> ends(all, i)).collect(Collectors.toSet());
    return buses.stream()
        .flatMap(
            bus ->
                IntStream.range(0, topology.degree(bus))
                    .mapToObj(k -> topology.branchAt(bus, k))
                    .filter(
                        k ->
                            topology.degree(bus) <= HUGE
                                || metered.contains(all.grid().branch(k).farBus(bus))))
        .distinct()
        .toList();
  }

  /** Whether so few meters may well have met by chance. */
  boolean isSmall() {
    return meters.size() <= FEW;
  }

  /** Whether it has several bad meters, which may have one cause. */
  boolean isShared(BitSet bad) {
    return meters.stream().filter(bad::get).count() > 1;
  }

  /** This cluster with the worst meters that another fit has at its buses. */
  Cluster asSeenBy(Trial other, double threshold) {
    Residuals residuals = other.residuals();
    Stream<Integer> worst =
        buses.stream()
            .flatMap(bus -> residuals.problem().equations().metersAt(bus).boxed())
            .filter(
                i ->
                    residuals.problem().isInUse(i) && Math.abs(residuals.normalized(i)) > threshold)
            .sorted(Comparator.comparingDouble(i -> -Math.abs(residuals.normalized(i))))
            .limit(MOST_METERS / 2);
    return new Cluster(Stream.concat(meters.stream(), worst).distinct().toList(), buses, size);
  }

  /** Whether another may be gone once this one's cause is corrected. */
  boolean overshadows(Cluster other) {
    return other.size < ECHO * size || !Collections.disjoint(buses, other.buses);
  }

  boolean touches(Hypothesis hypothesis) {
    return !Collections.disjoint(buses, hypothesis.buses());
  }

  /** The number of its bad meters, times their share of the meters at its buses. */
  double crowding(Trial trial) {
    double bad = meters.stream().filter(trial.bad()::get).count();
    return bad
        * bad
        / Math.max(1, buses.stream().flatMapToInt(trial.fit().all().equations()::metersAt).count());
  }
}
