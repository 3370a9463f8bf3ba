package org.truebus.core.grid;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** What the lists of a {@link Grid} must keep to. An empty id names nothing, and may repeat. */
final class GridRules {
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
    Set<EquipmentId> keys = new HashSet<>(2 * equipment.size());
    for (Equipment unit : equipment) {
      if (!isBus(unit.bus(), buses)) {
        throw noSuchBus(name(unit, equipment), unit.bus(), buses);
      }
      if (!unit.id().isEmpty() && !keys.add(unit.key())) {
        throw twice(unit.kind().code() + "s", unit.id());
      }
    }
  }

  private static <T> void requireUnique(List<T> elements, Function<T, String> idOf, String kind) {
    Set<String> ids = new HashSet<>(2 * elements.size());
    for (T element : elements) {
      String id = idOf.apply(element);
      if (!ids.add(id) && !id.isEmpty()) {
        throw twice(kind, id);
      }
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
