package org.truebus.core.internal.observability;

import java.util.BitSet;
import org.truebus.core.grid.Topology;
import org.truebus.core.internal.equations.PortLayout;
import org.truebus.core.internal.equations.PortLayout.Kind;

/**
 * The largest problem that can be solved with some meters. A meter whose value depends on an
 * undetermined voltage is dropped, since fitting it would take a guess; that can uncover more, so
 * the analysis is repeated until none is left.
 */
public final class ObservablePart {
  private final PortLayout layout;
  private final BitSet usable;
  private final Determined determined;
  private final BitSet fixed;

  public ObservablePart(PortLayout layout, BitSet meters, Coupling coupling) {
    this.layout = layout;
    usable = (BitSet) meters.clone();
    Evidence evidence;
    Determined found;
    do {
      evidence = new Evidence(layout, usable);
      found = new Determined(layout, evidence, coupling);
    } while (dropBlindMeters(evidence, found));
    determined = found;
    fixed = determined.freeStates();
    fixed.or(evidence.references);
    freeReferences(evidence);
  }

  /** Says whether any decisive meter was dropped. */
  private boolean dropBlindMeters(Evidence evidence, Determined found) {
    boolean dropped = false;
    for (int i = usable.nextSetBit(0); i >= 0; i = usable.nextSetBit(i + 1)) {
      int channel = layout.channel(i);
      if (channel == PortLayout.NONE) {
        usable.clear(i);
      } else if (!(found.isComplete() && evidence.decisive.get(channel))
          && !found.channel(layout, channel)) {
        usable.clear(i);
        dropped |= evidence.decisive.get(channel);
      }
    }
    return dropped;
  }

  /** The angle of a known current puts its island on the meters' clock. */
  private void freeReferences(Evidence evidence) {
    Topology topology = layout.topology();
    for (int i = usable.nextSetBit(0);
        i >= 0 && !evidence.checking.isEmpty();
        i = usable.nextSetBit(i + 1)) {
      int channel = layout.channel(i);
      if (layout.kind(channel / 2) == Kind.CURRENT && layout.isAngle(channel)) {
        int island = topology.island(layout.node(channel / 2));
        int reference = topology.angleIndex(topology.referenceBus(island));
        if (evidence.references.get(reference)) {
          fixed.clear(reference);
        }
      }
    }
  }

  public BitSet usableMeters() {
    return usable;
  }

  public BitSet fixedStates() {
    return fixed;
  }

  public Determined determined() {
    return determined;
  }
}
