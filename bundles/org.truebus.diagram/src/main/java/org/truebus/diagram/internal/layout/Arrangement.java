package org.truebus.diagram.internal.layout;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.truebus.diagram.internal.scene.Moves;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.edit.internal.Edit;
import org.truebus.model.edit.internal.Parts;

/** The outcome of a layout: places for buses, and bends for the branches that have any. */
public final class Arrangement {
  private final Map<Bus, Vec> positions = new IdentityHashMap<>();
  private final Map<Bus, Double> lengths = new IdentityHashMap<>();
  private final Map<Branch, List<Vec>> bends = new IdentityHashMap<>();

  void place(Bus bus, Vec position, double barLength) {
    positions.put(bus, position);
    lengths.put(bus, barLength);
  }

  void route(Branch branch, List<Vec> corners) {
    bends.put(branch, corners);
  }

  /** Adds the whole new drawing to an edit. */
  public Edit addTo(Edit edit) {
    for (Element element : Parts.all(edit.network()).toList()) {
      if (element instanceof Bus bus && positions.containsKey(bus)) {
        edit.set(bus, Literals.BUS__POSITION, positions.get(bus).toPoint());
        edit.set(bus, Literals.BUS__BAR_LENGTH, lengths.get(bus));
        edit.set(bus, Literals.BUS__VERTICAL, false);
      } else if (element instanceof Branch branch && bends.containsKey(branch)) {
        Moves.bend(edit, branch, bends.get(branch));
      } else {
        Moves.straighten(edit, List.of(element));
      }
    }
    return edit;
  }
}
