package org.truebus.core.internal.observability;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.grid.Topology;
import org.truebus.core.internal.equations.PortLayout;
import org.truebus.core.meter.Meter;

/**
 * A small set of new PMUs that makes a network observable. A {@link PmuSearch} only counts
 * equations, which twin circuits can make dependent, so its answer is put to the exact test and
 * mended.
 */
public final class PmuPlacement {
  private final Topology topology;
  private final BitSet available;
  private final PmuSites sites;
  private final List<InstalledPmu> installed;

  /** The nodes that can take a new PMU. */
  private final BitSet open = new BitSet();

  private final BitSet exposed = new BitSet();

  /** The present meters, followed by those of the new PMUs. */
  private final List<Meter> meters;

  private final int firstNew;
  private final Map<Integer, int[]> metersOfPmu = new HashMap<>();
  private final BitSet chosen = new BitSet();
  private Optional<PortLayout> layout = Optional.empty();

  /**
   * Places PMUs beside the available ones of some meters.
   *
   * @param isRedundant whether any one PMU, new or installed, may be lost
   */
  public PmuPlacement(
      Topology topology, List<Meter> present, BitSet available, boolean isRedundant) {
    this.topology = topology;
    this.available = available;
    meters = new ArrayList<>(present);
    firstNew = present.size();
    sites = new PmuSites(topology);
    installed = isRedundant ? InstalledPmu.among(present, available, topology) : List.of();
    List<int[]> sees = findSites();
    BitSet lasting = (BitSet) available.clone();
    for (InstalledPmu pmu : installed) {
      metersOfPmu.put(sees.size(), pmu.meters());
      sees.add(pmu.sees());
      IntStream.of(pmu.meters()).forEach(lasting::clear);
    }
    PmuZones zones = new PmuZones(layout(), lasting, sites);
    if (zones.count() > 0) {
      PmuSearch search = new PmuSearch(zones, sees, topology.nodeCount(), isRedundant);
      BitSet pmus = search.run();
      pmus.stream().filter(pmu -> pmu < topology.nodeCount()).forEach(this::choose);
      mend();
      if (isRedundant) {
        search.batches(pmus).forEach(this::mendLossOfEach);
      }
    }
  }

  /** What a new PMU would see at each node. None goes beside one that sees the same already. */
  private List<int[]> findSites() {
    for (int node = 0; node < topology.nodeCount(); node++) {
      open.set(node, sites.bus(node).isPresent());
    }
    for (InstalledPmu pmu : installed) {
      int[] seen = IntStream.of(pmu.sees()).sorted().toArray();
      int node = topology.node(meters.get(pmu.meters()[0]).bus());
      if (IntStream.of(sites.around(node)).allMatch(near -> Arrays.binarySearch(seen, near) >= 0)) {
        open.clear(node);
      }
    }
    List<int[]> sees = new ArrayList<>();
    for (int node = 0; node < topology.nodeCount(); node++) {
      sees.add(open.get(node) ? sites.around(node) : new int[0]);
    }
    return sees;
  }

  private void choose(int node) {
    int first = meters.size();
    meters.addAll(sites.meters(node));
    metersOfPmu.put(node, IntStream.range(first, meters.size()).toArray());
    chosen.set(node);
    open.clear(node);
    layout = Optional.empty();
  }

  private PortLayout layout() {
    layout = layout.or(() -> Optional.of(new PortLayout(topology, meters)));
    return layout.orElseThrow();
  }

  /** The exact test: the nodes that are undetermined without some PMUs. */
  private BitSet blindWithout(int... pmus) {
    BitSet inUse = (BitSet) available.clone();
    inUse.set(firstNew, meters.size());
    for (int pmu : pmus) {
      IntStream.of(metersOfPmu.get(pmu)).forEach(inUse::clear);
    }
    Determined determined =
        new Determined(layout(), new Evidence(layout(), inUse), Coupling.THROUGH_RESISTANCE);
    BitSet blind = new BitSet();
    IntStream.range(0, topology.nodeCount())
        .filter(node -> !determined.angle(node))
        .forEach(blind::set);
    return blind;
  }

  /** Adds PMUs until the network is observable without some, or none can help. */
  private void mend(int... lost) {
    BitSet blind = blindWithout(lost);
    for (Optional<Integer> site = bestFor(blind); site.isPresent(); site = bestFor(blind)) {
      choose(site.get());
      blind = blindWithout(lost);
    }
    exposed.or(blind);
  }

  private Optional<Integer> bestFor(BitSet blind) {
    return blind.stream()
        .flatMap(node -> IntStream.of(sites.around(node)))
        .filter(open::get)
        .boxed()
        .max(
            Comparator.comparingLong(
                node -> IntStream.of(sites.around(node)).filter(blind::get).count()));
  }

  /** If the loss of a whole batch blinds nothing near a PMU, nor does that of the PMU alone. */
  private void mendLossOfEach(int[] batch) {
    if (batch.length == 1) {
      mend(batch);
    } else if (batch.length > 1) {
      BitSet blind = blindWithout(batch);
      int[] suspects =
          IntStream.of(batch).filter(pmu -> !blind.isEmpty() && isNear(pmu, blind)).toArray();
      for (int half : new int[] {0, 1}) {
        mendLossOfEach(
            IntStream.range(0, suspects.length)
                .filter(k -> k % 2 == half)
                .map(k -> suspects[k])
                .toArray());
      }
    }
  }

  private boolean isNear(int pmu, BitSet nodes) {
    return IntStream.of(metersOfPmu.get(pmu))
        .map(i -> topology.node(meters.get(i).bus()))
        .distinct()
        .flatMap(node -> IntStream.of(sites.around(node)))
        .anyMatch(nodes::get);
  }

  /** The meters of each new PMU, without ids: magnitude and angle in turn, the voltage first. */
  public List<List<Meter>> pmus() {
    return chosen.stream()
        .mapToObj(node -> IntStream.of(metersOfPmu.get(node)).mapToObj(meters::get).toList())
        .toList();
  }

  /** Whether no placement keeps a bus observable, as where it is an island by itself. */
  public boolean isExposed(int bus) {
    return topology.isLive(bus) && exposed.get(topology.node(bus));
  }
}
