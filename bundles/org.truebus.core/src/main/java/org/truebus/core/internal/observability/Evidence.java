package org.truebus.core.internal.observability;

import java.util.BitSet;
import org.truebus.core.grid.Topology;
import org.truebus.core.internal.equations.EquipmentTerms;
import org.truebus.core.internal.equations.PortLayout;
import org.truebus.core.internal.equations.PortLayout.Kind;

/**
 * Sorts the channels that some meters read by what they can prove. Voltages and powers are
 * <em>decisive</em>, and so is a whole current phasor in an island that has a voltage-angle meter.
 * Any other current reading fits more than one state, so it can only check what the rest determine.
 * So can the power of a bank, which is too poor a voltmeter to set a level.
 */
final class Evidence {
  final BitSet decisive = new BitSet();
  final BitSet checking = new BitSet();

  /**
   * The states that are held and not estimated: the reference angles of the islands without a
   * voltage-angle meter and, in the DC model, all magnitudes and reactive powers.
   */
  final BitSet references = new BitSet();

  Evidence(PortLayout layout, BitSet meters) {
    Topology topology = layout.topology();
    BitSet clocked = new BitSet();
    for (int i = meters.nextSetBit(0); i >= 0; i = meters.nextSetBit(i + 1)) {
      int channel = layout.channel(i);
      if (channel == PortLayout.NONE) {
        continue;
      }
      Kind kind = layout.kind(channel / 2);
      boolean onBank = layout.equipment(channel / 2).filter(EquipmentTerms::isBank).isPresent();
      (kind == Kind.CURRENT || onBank ? checking : decisive).set(channel);
      if (kind == Kind.VOLTAGE && channel % 2 == 0) {
        clocked.set(topology.island(layout.node(channel / 2)));
      }
    }
    for (int c = checking.nextSetBit(0); c >= 0; c = checking.nextSetBit(c + 1)) {
      if (layout.kind(c / 2) == Kind.CURRENT
          && checking.get(c ^ 1)
          && clocked.get(topology.island(layout.node(c / 2)))) {
        decisive.set(c);
      }
    }
    checking.andNot(decisive);
    for (int k = 1; k < topology.stateCount() && topology.flowModel().isDc(); k += 2) {
      references.set(k);
    }
    for (int island = 0; island < topology.islandCount(); island++) {
      if (!clocked.get(island)) {
        references.set(topology.angleIndex(topology.referenceBus(island)));
      }
    }
  }
}
