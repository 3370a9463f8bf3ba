package org.truebus.core.grid;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** What the lists of a {@link Grid} must keep to. An empty id names nothing, and may repeat. */
final class GridRules {
  /**
   * For each kind, the ids that last proved unique. Most grids are changed copies of the one
   * before, and hashing every id again would be most of the cost of making them.
   */
  private static final Map<String, String[]> LAST_UNIQUE = new ConcurrentHashMap<>();

  /** So few ids are soon hashed, and may be those of an area cut from a grid that comes again. */
  private static final int FEW = 1000;

  private GridRules() {}

  static void check(List<Bus> buses, List<Branch> branches, List<Equipment> equipment) {
    requireUnique(buses, Bus::id, "buses");
    requireUnique(branches, Branch::id, "branches");
    for (Branch branch : branches) {
      if (!isBus(branch.from(), buses) || !isBus(branch.to(), buses)) {
        int wrong = isBus(branch.from(), buses) ? branch.to() : branch.from();
        throw noSuchBus("branch '" + branch.id() + "'", wrong, buses);
      }
    }
    for (Equipment unit : equipment) {
      if (!isBus(unit.bus(), buses)) {
        throw noSuchBus(name(unit, equipment), unit.bus(), buses);
      }
    }
    for (EquipmentId.Kind kind : EquipmentId.Kind.values()) {
      requireUnique(equipment, unit -> unit.kind() == kind ? unit.id() : "", kind.code() + "s");
    }
  }

  private static <T> void requireUnique(List<T> elements, Function<T, String> idOf, String kind) {
    String[] ids = new String[elements.size()];
    Arrays.setAll(ids, k -> idOf.apply(elements.get(k)));
    if (Arrays.equals(ids, LAST_UNIQUE.get(kind))) {
      return;
    }
    Set<String> seen = new HashSet<>(2 * ids.length);
    for (String id : ids) {
      if (!id.isEmpty() && !seen.add(id)) {
        throw twice(kind, id);
      }
    }
    if (ids.length > FEW) {
      LAST_UNIQUE.put(kind, ids);
    }
  }

  private static boolean isBus(int index, List<Bus> buses) {
    return index >= 0 && index < buses.size();
  }

  private static String name(Equipment unit, List<Equipment> all) {
    if (!unit.id().isEmpty()) {
      return unit.kind().code() + " '" + unit.id() + "'";
    }
    int place = all.stream().filter(each -> each.kind() == unit.kind()).toList().indexOf(unit);
    return "the " + unit.kind().code() + " at index " + place;
  }

  private static IllegalArgumentException twice(String kind, String id) {
    return new IllegalArgumentException("two " + kind + " have the id '" + id + "'");
  }

  private static IllegalArgumentException noSuchBus(String element, int index, List<Bus> buses) {
    return new IllegalArgumentException(
        "%s names the bus at index %d, but the grid has %d, counted from 0"
            .formatted(element, index, buses.size()));
  }
}
