package org.truebus.format.meters.internal;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.io.ProblemLog;
import org.truebus.io.importer.Groups;
import org.truebus.io.text.Decimals;

/** Finds the buses, branches and equipment that a meter file names. */
final class Places {
  private static final int SHARED = -1;
  private static final Pattern BLANKS = Pattern.compile("\\s+");

  private static final Map<String, EquipmentId.Kind> KINDS =
      Map.of(
          "generator", EquipmentId.Kind.GENERATOR,
          "gen", EquipmentId.Kind.GENERATOR,
          "load", EquipmentId.Kind.LOAD,
          "shunt", EquipmentId.Kind.SHUNT,
          "bank", EquipmentId.Kind.SHUNT);

  private final Grid grid;
  private final Index buses;
  private final Index branches;
  private final Map<List<Integer>, List<Integer>> between = new HashMap<>();
  private final Groups<Integer> yards = new Groups<>();
  private final Map<EquipmentId.Kind, Fleet> fleets = new EnumMap<>(EquipmentId.Kind.class);

  /** The equipment of one kind, in service or not. */
  private record Fleet(List<Equipment> units, Index index) {}

  Places(Grid grid) {
    this.grid = grid;
    buses = new Index("bus", grid.busCount(), i -> grid.bus(i).id(), i -> grid.bus(i).name());
    branches =
        new Index(
            "branch", grid.branchCount(), i -> grid.branch(i).id(), i -> grid.branch(i).name());
    grid.branches().stream().filter(this::isInBay).forEach(bay -> yards.join(bay.from(), bay.to()));
  }

  private boolean isInBay(Branch branch) {
    Bus from = grid.bus(branch.from());
    Bus to = grid.bus(branch.to());
    return branch.kind() == Branch.Kind.SWITCH
        && branch.closed()
        && !from.substation().isEmpty()
        && (from.role() == Bus.Role.STAR_POINT || to.role() == Bus.Role.STAR_POINT);
  }

  /** Whether two buses are one, or are joined by the closed switches of bays. */
  boolean areJoined(int bus, int other) {
    return yards.find(bus).equals(yards.find(other));
  }

  /** The end of a branch that a bus stands for: the bus itself, unless a bay lies between them. */
  int end(int index, int bus) {
    Branch branch = grid.branch(index);
    boolean from = areJoined(branch.from(), bus);
    if (from == areJoined(branch.to(), bus)) {
      return bus;
    }
    return from ? branch.from() : branch.to();
  }

  int bus(String text) throws RowFault {
    return buses.find(text);
  }

  boolean isBus(String text) {
    return buses.has(text);
  }

  boolean isBranch(String text) {
    return branches.has(text);
  }

  /** The generator, load or bank that a text such as {@code shunt:5} names. */
  Equipment equipment(String text) throws RowFault {
    int colon = text.indexOf(':');
    EquipmentId.Kind kind = KINDS.get(fold(text.substring(0, Math.max(colon, 0))));
    if (kind == null) {
      throw new RowFault(
          "equipment " + ProblemLog.quote(text) + " is not generator:ID, load:ID or shunt:ID");
    }
    Fleet fleet = fleets.computeIfAbsent(kind, this::fleet);
    return fleet.units().get(fleet.index().find(text.substring(colon + 1).strip()));
  }

  private Fleet fleet(EquipmentId.Kind kind) {
    List<Equipment> units = grid.equipment().stream().filter(unit -> unit.kind() == kind).toList();
    return new Fleet(units, new Index(kind.code(), units.size(), i -> units.get(i).id(), i -> ""));
  }

  int branch(String text) throws RowFault {
    return branches.find(text);
  }

  /** The branch with this id or name, which must touch the bus. */
  int branch(String text, int bus) throws RowFault {
    int index = branches.find(text);
    Branch branch = grid.branch(index);
    int end = end(index, bus);
    if (branch.from() != end && branch.to() != end) {
      throw new RowFault(
          "branch %s does not touch bus %s: it joins %s"
              .formatted(branch.id(), grid.bus(bus).id(), pair(branch.from(), branch.to())));
    }
    return index;
  }

  /** The branch between two buses. Parallel branches without circuit names count from 1. */
  int branch(int bus, int far, String circuit) throws RowFault {
    for (int i = between.isEmpty() ? 0 : grid.branchCount(); i < grid.branchCount(); i++) {
      Branch branch = grid.branch(i);
      between.computeIfAbsent(key(branch.from(), branch.to()), k -> new ArrayList<>()).add(i);
    }
    List<Integer> parallel = between.getOrDefault(key(bus, far), List.of());
    if (parallel.isEmpty()) {
      throw new RowFault("no branch joins " + pair(bus, far));
    }
    if (parallel.size() == 1 && circuit.isEmpty()) {
      return parallel.get(0);
    }
    List<String> circuits = new ArrayList<>();
    for (int index : parallel) {
      String name = grid.branch(index).circuit();
      circuits.add(name.isEmpty() ? Integer.toString(circuits.size() + 1) : fold(name));
    }
    int match = circuits.indexOf(fold(circuit));
    if (match < 0) {
      throw new RowFault(
          "between %s, 'circuit' must be one of %s"
              .formatted(pair(bus, far), ProblemLog.some(circuits)));
    }
    if (match != circuits.lastIndexOf(fold(circuit))) {
      throw new RowFault("several branches have that circuit, so give 'branch'");
    }
    return parallel.get(match);
  }

  private List<Integer> key(int one, int other) {
    boolean inOneYard = areJoined(one, other);
    int a = inOneYard ? one : yards.find(one);
    int b = inOneYard ? other : yards.find(other);
    return List.of(Math.min(a, b), Math.max(a, b));
  }

  private String pair(int a, int b) {
    return "buses " + grid.bus(a).id() + " and " + grid.bus(b).id();
  }

  /** A name without regard to case or spacing; a number as a spreadsheet may have rewritten it. */
  private static String fold(String given) {
    String text = Table.ordinary(given);
    double number = Decimals.parse(text.replace(',', '.'));
    return number == Math.rint(number)
        ? Decimals.format(number)
        : BLANKS.matcher(text.strip()).replaceAll(" ").toLowerCase(Locale.ROOT);
  }

  /** Looks for an exact id, then for a like id, then for a name. */
  private static final class Index {
    private final String kind;
    private final int size;
    private final IntFunction<String> ids;
    private final IntFunction<String> names;
    private final Map<String, Integer> exact;
    private final Map<String, Integer> likeIds = new HashMap<>();
    private final Map<String, Integer> likeNames = new HashMap<>();

    Index(String kind, int size, IntFunction<String> ids, IntFunction<String> names) {
      this.kind = kind;
      this.size = size;
      this.ids = ids;
      this.names = names;
      this.exact = new HashMap<>(2 * size);
      for (int i = 0; i < size; i++) {
        exact.put(ids.apply(i), i);
      }
    }

    int find(String text) throws RowFault {
      Integer index = exact.get(text);
      index = index == null ? exact.get(Table.unguarded(text)) : index;
      return index == null ? findLike(text) : index;
    }

    boolean has(String text) {
      indexLikes();
      return likeIds.containsKey(fold(text)) || likeNames.containsKey(fold(text));
    }

    private void indexLikes() {
      for (int i = likeIds.isEmpty() ? 0 : size; i < size; i++) {
        likeIds.merge(fold(ids.apply(i)), i, (a, b) -> SHARED);
        likeNames.merge(fold(names.apply(i)), i, (a, b) -> SHARED);
      }
    }

    private int findLike(String text) throws RowFault {
      if (text.isEmpty()) {
        throw new RowFault("the " + kind + " is missing");
      }
      indexLikes();
      String key = fold(text);
      Integer index = likeIds.containsKey(key) ? likeIds.get(key) : likeNames.get(key);
      if (index == null) {
        throw new RowFault("unknown " + kind + " " + ProblemLog.quote(text));
      }
      if (index == SHARED) {
        throw new RowFault(
            "more than one " + kind + " is named " + ProblemLog.quote(text) + ", so give its id");
      }
      return index;
    }
  }
}
