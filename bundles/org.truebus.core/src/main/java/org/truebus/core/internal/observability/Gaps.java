package org.truebus.core.internal.observability;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.truebus.core.grid.Topology;
import org.truebus.core.internal.equations.PortLayout;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.sparse.internal.RowSpace;

/** Where a placement falls apart, and which new meters would close its gaps. */
public final class Gaps {
  private final Topology topology;
  private final PortLayout layout;
  private final Evidence evidence;

  /** Analyses the meters with the given indices. */
  public Gaps(Topology topology, List<Meter> meters, BitSet available) {
    layout = new PortLayout(topology, meters);
    this.topology = layout.topology();
    evidence = new Evidence(layout, available);
  }

  /** The live buses, in groups whose voltages are known against each other; largest first. */
  public List<List<Integer>> observableIslands() {
    Determined determined = new Determined(layout, evidence, Coupling.THROUGH_RESISTANCE);
    Map<List<Long>, List<Integer>> groups = new LinkedHashMap<>();
    for (int bus = 0; bus < topology.grid().busCount(); bus++) {
      int node = topology.node(bus);
      if (node != Topology.NONE) {
        List<Long> key = List.of((long) topology.island(node), determined.islandKey(node));
        groups.computeIfAbsent(key, k -> new ArrayList<>()).add(bus);
      }
    }
    return groups.values().stream().sorted((a, b) -> b.size() - a.size()).toList();
  }

  /** Those of the candidates, taken in order, that each determine something new. */
  private List<Meter> useful(List<Meter> candidates) {
    Equalities groups =
        new Equalities(layout, evidence.decisive, evidence.references, Coupling.NONE);
    StructuralRows rows = new StructuralRows(topology, groups, Coupling.NONE);
    rows.addRows(layout, evidence.decisive);
    int[] rowOf = new int[candidates.size()];
    for (int k = 0; k < rowOf.length; k++) {
      rows.addMeter(candidates.get(k));
      rowOf[k] = rows.endCandidate();
    }
    RowSpace space = rows.analyse();
    long[] unseen = space.nullVector();
    List<Meter> useful = new ArrayList<>();
    for (int k = 0; k < rowOf.length; k++) {
      if (space.evaluate(rowOf[k], unseen) != 0 && space.add(rowOf[k])) {
        useful.add(candidates.get(k));
      }
    }
    return useful;
  }

  /**
   * Flow meters and voltmeters that make every live bus observable. Each settles one more unknown,
   * except that a branch that gets a P meter, and has no Q meter, gets both: one transducer gives
   * the two.
   */
  public List<Meter> suggestions() {
    List<Meter> candidates = new ArrayList<>();
    for (int k = 0; k < topology.grid().branchCount(); k++) {
      if (topology.isSeries(k)) {
        candidates.add(NewMeters.flow(topology.grid(), MeterType.P, k, true));
        candidates.add(NewMeters.flow(topology.grid(), MeterType.Q, k, true));
      }
    }
    for (int island = 0; island < topology.islandCount(); island++) {
      candidates.add(NewMeters.atBus(topology.grid(), MeterType.V, topology.referenceBus(island)));
    }
    BitSet seesReactive = branchesWithReactiveMeter();
    List<Meter> paired = new ArrayList<>();
    for (Meter meter : useful(candidates)) {
      if (meter.type() == MeterType.P && !seesReactive.get(meter.branch())) {
        paired.add(meter);
        paired.add(NewMeters.flow(topology.grid(), MeterType.Q, meter.branch(), true));
      } else if (paired.isEmpty() || !meter.equals(paired.get(paired.size() - 1))) {
        paired.add(meter);
      }
    }
    return paired;
  }

  private BitSet branchesWithReactiveMeter() {
    BitSet branches = new BitSet();
    evidence.decisive.stream()
        .filter(channel -> channel % 2 == 1)
        .forEach(
            channel -> {
              for (int k = 0; k < layout.branchCount(channel / 2); k++) {
                branches.set(layout.branch(channel / 2, k));
              }
            });
    return branches;
  }
}
