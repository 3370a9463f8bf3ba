package org.truebus.diagram.internal.layout;

import java.util.List;
import java.util.Objects;
import org.truebus.core.plugin.Cancellation;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Bus;
import org.truebus.model.Network;
import org.truebus.model.edit.internal.Document;

/** Lays a network out. Make one on the thread that owns the network, and run it on any. */
public final class AutoLayout {
  /** Beyond this, layers take ELK too long, and grow too wide to read. */
  private static final int MOST_LAYERED_BRANCHES = 450;

  private static final int SPARE_ROW = 8;
  private static final double SPARE_PITCH = 200;

  private final Topology topology;

  public AutoLayout(Network network) {
    topology = new Topology(network);
  }

  public Arrangement run(Cancellation cancellation) {
    if (topology.size() == 0) {
      return new Arrangement();
    }
    return Math.max(topology.size(), topology.branches.size()) <= MOST_LAYERED_BRANCHES
        ? LayeredLayout.best(topology, cancellation)
        : new LatticeLayout(topology).run(cancellation);
  }

  /** Gives a position to each bus that lacks one, in a network that is not yet being edited. */
  public static void complete(Network network, Cancellation cancellation) {
    List<Bus> missing =
        network.getBuses().stream().filter(bus -> bus.getPosition() == null).toList();
    if (2 * missing.size() > network.getBuses().size()) {
      Document scratch = new Document(network);
      scratch.apply(new AutoLayout(network).run(cancellation).addTo(scratch.edit("Lay Out")));
    } else {
      placeBelow(network, missing);
    }
  }

  /** Puts new buses in rows under the drawing. */
  public static void placeBelow(Network network, List<Bus> fresh) {
    List<Vec> placed =
        network.getBuses().stream()
            .map(Bus::getPosition)
            .filter(Objects::nonNull)
            .map(Vec::of)
            .toList();
    Vec corner =
        new Vec(
            placed.stream().mapToDouble(Vec::x).min().orElse(0),
            placed.stream().mapToDouble(Vec::y).max().orElse(0));
    for (int i = 0; i < fresh.size(); i++) {
      fresh
          .get(i)
          .setPosition(
              corner.plus(new Vec(i % SPARE_ROW, i / SPARE_ROW + 1), SPARE_PITCH).toPoint());
    }
  }
}
