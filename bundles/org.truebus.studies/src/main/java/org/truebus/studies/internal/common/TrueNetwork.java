package org.truebus.studies.internal.common;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Shunt;
import org.truebus.core.meter.Indication;

/** A network that follows true statuses, taps and section counts. Each holds until it changes. */
public final class TrueNetwork {
  private final Grid recorded;
  private final Map<String, Indication> held = new LinkedHashMap<>();
  private Grid now;

  public TrueNetwork(Grid recorded) {
    this.recorded = recorded;
    now = recorded;
  }

  /** The network after the indications of one more scan: the same object, if nothing has moved. */
  public Grid after(List<Indication> indications) {
    boolean moved = false;
    for (Indication said : indications) {
      if (!said.equals(held.get(said.id()))) {
        held.remove(said.id());
        held.put(said.id(), said);
        moved = true;
      }
    }
    now = moved ? switched(recorded, held.values()) : now;
    return now;
  }

  /** A grid with the indications applied in turn. */
  public static Grid switched(Grid grid, Collection<Indication> indications) {
    List<Branch> branches = new ArrayList<>(grid.branches());
    List<Equipment> equipment = grid.equipment();
    Set<EquipmentId> off = new HashSet<>();
    grid.outOfService().forEach(unit -> off.add(unit.key()));
    Set<EquipmentId> emptyBanks = new HashSet<>();
    for (Indication said : indications) {
      if (said.equipment().isEmpty()) {
        branches.set(said.branch(), switched(branches.get(said.branch()), said));
        continue;
      }
      EquipmentId key = said.equipment().get();
      int count = (int) said.value();
      Set<EquipmentId> out = said.kind() == Indication.Kind.STATUS ? off : emptyBanks;
      if (count == 0) {
        out.add(key);
      } else {
        out.remove(key);
      }
      if (said.kind() == Indication.Kind.SECTIONS) {
        equipment.replaceAll(
            unit ->
                unit instanceof Shunt bank && bank.key().equals(key) && !bank.sections().isEmpty()
                    ? bank.withSections(count)
                    : unit);
      }
    }
    off.addAll(emptyBanks);
    return grid.withBranches(branches).withEquipment(equipment, unit -> !off.contains(unit.key()));
  }

  private static Branch switched(Branch branch, Indication said) {
    boolean closed = said.value() == 1;
    return switch (said.kind()) {
      case STATUS ->
          branch.withStatus(
              said.bus() == branch.to() ? branch.fromClosed() : closed,
              said.bus() == branch.from() ? branch.toClosed() : closed);
      case TAP_POSITION -> branch.withTapPosition((int) said.value());
      case TAP_RATIO -> branch.withTapMovedTo(said.value(), branch.shift());
      case TAP_SHIFT -> branch.withTapMovedTo(branch.ratio(), said.value());
      case SECTIONS -> throw new IllegalArgumentException("a branch has no sections");
    };
  }
}
