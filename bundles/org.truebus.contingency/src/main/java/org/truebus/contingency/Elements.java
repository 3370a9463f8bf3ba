package org.truebus.contingency;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.ProblemLog;

/** Finds the elements of a grid by the names that users write, such as {@code branch:7}. */
final class Elements {
  static final String KINDS = "branch|generator|load|shunt|bus";
  static final String BRANCH = "branch:";
  static final String BUS = "bus:";

  private final Map<String, Integer> indices = new HashMap<>();
  private final Map<String, Equipment> equipment = new HashMap<>();
  private final Set<EquipmentId> outOfService = new HashSet<>();

  Elements(Grid grid) {
    grid.outOfService().forEach(each -> outOfService.add(each.key()));
    for (int k = 0; k < grid.branchCount(); k++) {
      indices.put(BRANCH + grid.branch(k).id(), k);
    }
    for (int bus = 0; bus < grid.busCount(); bus++) {
      indices.put(BUS + grid.bus(bus).id(), bus);
    }
    grid.equipment().forEach(each -> equipment.put(each.key().toString(), each));
  }

  /**
   * A name in its one spelling.
   *
   * @throws RefusalException if the grid has no such element
   */
  String spelling(String text) {
    String[] parts = text.split(":", 2);
    String kind = parts[0].strip().toLowerCase(Locale.ROOT);
    if (parts.length < 2 || !kind.matches(KINDS)) {
      throw new RefusalException(
          ProblemLog.quote(text)
              + " names no element; write branch:ID, generator:ID, load:ID, shunt:ID or bus:ID");
    }
    String name = kind + ":" + parts[1].strip();
    if (!indices.containsKey(name) && !equipment.containsKey(name)) {
      throw new RefusalException(
          "the network has no " + kind + " " + ProblemLog.quote(parts[1].strip()));
    }
    return name;
  }

  /** The index of a branch or bus. */
  int index(String name) {
    return indices.get(name);
  }

  boolean isInService(Equipment original) {
    return !outOfService.contains(original.key());
  }

  /** Null for a branch or bus. */
  Equipment equipment(String name) {
    return equipment.get(name);
  }
}
