package org.truebus.core.internal.observability;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.truebus.core.grid.Topology;
import org.truebus.core.internal.equations.PortLayout;
import org.truebus.core.meter.Meter;
import org.truebus.sparse.internal.PrimeField;
import org.truebus.sparse.internal.RowSpace;

/**
 * Which meters check each other. A dependency among the meter equations is a test that the readings
 * must pass. A meter that is in no dependency is critical. Meters that are in every dependency in
 * the same proportion form a critical set.
 *
 * <p>Active and reactive power are taken apart here: a voltmeter checks an active flow only through
 * the branch's resistance, which is too weak to show an error.
 */
public final class Redundancy {
  private final PortLayout layout;
  private final BitSet inUse;
  private final Evidence evidence;
  private final BitSet critical = new BitSet();
  private final List<List<Integer>> sets;

  /** Analyses the meters with the given indices. */
  public Redundancy(Topology topology, List<Meter> meters, BitSet inUse) {
    layout = new PortLayout(topology, meters);
    this.inUse = inUse;
    evidence = new Evidence(layout, inUse);
    Equalities states = new Equalities(layout, new BitSet(), references(), Coupling.NONE);
    RowSpace space = rows(states).analyse();
    long[] first = space.dependency();
    long[] second = space.dependency();
    long[] inverses = PrimeField.inverses(first);
    Map<Long, List<Integer>> byProportion = new LinkedHashMap<>();
    int row = 0;
    for (int i = inUse.nextSetBit(0); i >= 0; i = inUse.nextSetBit(i + 1), row++) {
      if (first[row] == 0) {
        critical.set(i);
      } else {
        long proportion = PrimeField.multiply(second[row], inverses[row]);
        byProportion.computeIfAbsent(proportion, key -> new ArrayList<>(1)).add(i);
      }
    }
    sets = byProportion.values().stream().filter(set -> set.size() > 1).toList();
  }

  /** The reference angles, less those that a current's angle replaces. */
  private BitSet references() {
    BitSet references = (BitSet) evidence.references.clone();
    Topology topology = layout.topology();
    evidence.checking.stream()
        .filter(layout::isAngle)
        .map(channel -> topology.island(layout.node(channel / 2)))
        .forEach(island -> references.clear(topology.angleIndex(topology.referenceBus(island))));
    return references;
  }

  /** One row for each meter in use, in order. */
  private StructuralRows rows(Equalities states) {
    StructuralRows rows = new StructuralRows(layout.topology(), states, Coupling.NONE);
    for (int i = inUse.nextSetBit(0); i >= 0; i = inUse.nextSetBit(i + 1)) {
      int channel = layout.channel(i);
      rows.addChannel(layout, channel, 1);
      if (evidence.checking.get(channel) && layout.kind(channel / 2) == PortLayout.Kind.CURRENT) {
        // Half a current phasor sees a blend of active and reactive power.
        rows.addChannel(layout, channel ^ 1, PrimeField.random(new SplittableRandom(channel)));
        if (layout.isAngle(channel)) {
          rows.addState(2 * layout.node(channel / 2), 1);
        }
      }
      rows.endRow();
    }
    return rows;
  }

  /** The meters without which something would be undetermined. */
  public BitSet criticalMeters() {
    return (BitSet) critical.clone();
  }

  /** Sets of meters of which any one can be spared, but no two. */
  public List<List<Integer>> criticalSets() {
    return sets;
  }

  /** A short list of new meters with which none of the given critical meters is critical. */
  public List<Meter> reinforcements(List<Meter> meters, BitSet toCheck) {
    if (toCheck.isEmpty()) {
      return List.of();
    }
    // What the other meters settle cannot move with a critical meter's error.
    BitSet checked = new BitSet();
    inUse.stream().filter(i -> !critical.get(i)).map(layout::channel).forEach(checked::set);
    checked.and(evidence.decisive);
    Equalities groups = new Equalities(layout, checked, references(), Coupling.NONE);
    return new Reinforcement(layout.topology(), meters, inUse, toCheck)
        .choose(rows(groups), groups.columns());
  }
}
