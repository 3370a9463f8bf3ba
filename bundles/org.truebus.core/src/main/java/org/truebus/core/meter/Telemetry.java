package org.truebus.core.meter;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Shunt;

/**
 * Holds the statuses, taps and section counts of a series from scan to scan, and gives the network
 * that they describe. Use it from one thread.
 */
public final class Telemetry {
  /** What an indication sets. Taps are applied in this order. */
  private enum Property {
    FROM_END,
    TO_END,
    POSITION,
    RATIO,
    SHIFT,
    IN_SERVICE,
    SECTIONS
  }

  /** One property of a branch or of equipment. */
  private record Target(Property property, int branch, Optional<EquipmentId> equipment) {}

  /** A switching state. Equal ones give equal grids, so it can be the key of a cache. */
  public static final class Switching {
    private final Map<Target, Double> values;

    private Switching(Map<Target, Double> values) {
      this.values = Map.copyOf(values);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Switching that && values.equals(that.values);
    }

    @Override
    public int hashCode() {
      return values.hashCode();
    }
  }

  private final Grid recorded;
  private final Map<EquipmentId, Equipment> equipment = new HashMap<>();
  private final Map<Target, Double> held = new HashMap<>();
  private final Map<Integer, String> statusPoints = new HashMap<>();
  private List<Indication> last = List.of();
  private List<String> faults = List.of();
  private Switching state = new Switching(Map.of());
  private Optional<Grid> network = Optional.empty();

  /** Starts from the network on record. */
  public Telemetry(Grid recorded) {
    this.recorded = recorded;
  }

  /** Takes in the indications of the next scan. */
  public Switching update(List<Indication> indications) {
    if (indications == last) {
      return state;
    }
    last = indications;
    Map<Target, Double> reported = new HashMap<>();
    List<String> found = new ArrayList<>();
    for (Indication indication : indications) {
      fault(indication)
          .ifPresentOrElse(
              cause -> found.add(ignored(indication, cause)), () -> collect(indication, reported));
    }
    faults = List.copyOf(found);
    for (Target target : reported.keySet()) {
      if (target.property() == Property.POSITION) {
        held.remove(onBranch(Property.RATIO, target.branch()));
        held.remove(onBranch(Property.SHIFT, target.branch()));
      }
    }
    reported.forEach(this::hold);
    if (!held.equals(state.values)) {
      state = new Switching(held);
      network = Optional.empty();
    }
    return state;
  }

  /** A sentence for each of the last indications that cannot be true, and was ignored. */
  public List<String> faults() {
    return faults;
  }

  /** The point that last gave the status of a branch. */
  public Optional<String> statusPoint(int branch) {
    return Optional.ofNullable(statusPoints.get(branch));
  }

  /** Indications that bring a new telemetry to the present state. */
  public List<Indication> held() {
    List<Indication> all = new ArrayList<>();
    statusPoints.forEach(
        (branch, point) -> {
          Branch now = grid().branch(branch);
          all.add(Indication.ofEnd(point, branch, now.from(), now.fromClosed()));
          all.add(Indication.ofEnd(point, branch, now.to(), now.toClosed()));
        });
    held.forEach(
        (target, value) -> {
          if (target.property() != Property.FROM_END && target.property() != Property.TO_END) {
            Indication.Kind kind = kind(target.property());
            all.add(
                new Indication(
                    "", kind, target.branch(), Indication.NONE, target.equipment(), value));
          }
        });
    return all;
  }

  private static Indication.Kind kind(Property property) {
    return switch (property) {
      case FROM_END, TO_END, IN_SERVICE -> Indication.Kind.STATUS;
      case POSITION -> Indication.Kind.TAP_POSITION;
      case RATIO -> Indication.Kind.TAP_RATIO;
      case SHIFT -> Indication.Kind.TAP_SHIFT;
      case SECTIONS -> Indication.Kind.SECTIONS;
    };
  }

  private Optional<String> fault(Indication indication) {
    if (indication.equipment().isEmpty()) {
      return indication.branch() >= 0 && indication.branch() < recorded.branchCount()
          ? indication.faultOn(recorded.branch(indication.branch()))
          : Optional.of("the network has no such branch");
    }
    if (equipment.isEmpty()) {
      recorded.equipment().forEach(each -> equipment.putIfAbsent(each.key(), each));
    }
    EquipmentId key = indication.equipment().get();
    return equipment.containsKey(key)
        ? indication.faultOn(equipment.get(key))
        : Optional.of("the network has no " + key);
  }

  private static String ignored(Indication indication, String cause) {
    return "Point " + indication.id() + " is ignored: " + cause + ".";
  }

  private void collect(Indication indication, Map<Target, Double> reported) {
    int branch = indication.branch();
    List<Property> properties =
        switch (indication.kind()) {
          case STATUS ->
              indication.equipment().isPresent() ? List.of(Property.IN_SERVICE) : ends(indication);
          case TAP_POSITION -> List.of(Property.POSITION);
          case TAP_RATIO -> List.of(Property.RATIO);
          case TAP_SHIFT -> List.of(Property.SHIFT);
          case SECTIONS -> List.of(Property.SECTIONS);
        };
    boolean isStatus = indication.kind() == Indication.Kind.STATUS;
    for (Property property : properties) {
      // A breaker and a disconnector are in series, so one that is open decides.
      reported.merge(
          new Target(property, branch, indication.equipment()),
          indication.value(),
          (first, second) -> isStatus ? Math.min(first, second) : second);
    }
    if (isStatus && indication.equipment().isEmpty()) {
      statusPoints.put(branch, indication.id());
    }
  }

  private List<Property> ends(Indication status) {
    if (status.bus() == Indication.NONE) {
      return List.of(Property.FROM_END, Property.TO_END);
    }
    return List.of(
        status.bus() == recorded.branch(status.branch()).from()
            ? Property.FROM_END
            : Property.TO_END);
  }

  /** Most branch ends are as on record, and leaving those out keeps a state small. */
  private void hold(Target target, double value) {
    boolean asRecorded =
        switch (target.property()) {
          case FROM_END -> recorded.branch(target.branch()).fromClosed() == (value == 1);
          case TO_END -> recorded.branch(target.branch()).toClosed() == (value == 1);
          default -> false;
        };
    if (asRecorded) {
      held.remove(target);
    } else {
      held.put(target, value);
    }
  }

  private static Target onBranch(Property property, int branch) {
    return new Target(property, branch, Optional.empty());
  }

  /** The network in the present state: the same object, until something moves. */
  public Grid grid() {
    if (network.isEmpty()) {
      network = Optional.of(switched());
    }
    return network.get();
  }

  private Grid switched() {
    List<Branch> branches = new ArrayList<>(recorded.branches());
    state.values.keySet().stream()
        .filter(target -> target.equipment().isEmpty())
        .sorted(Comparator.comparing(Target::property))
        .forEach(
            target ->
                branches.set(
                    target.branch(),
                    set(
                        branches.get(target.branch()),
                        target.property(),
                        state.values.get(target))));
    Grid grid = recorded.withBranches(branches);
    if (!equipment.isEmpty()) {
      Set<EquipmentId> off = recorded.outOfServiceKeys();
      grid =
          grid.withEquipment(
              recorded.equipment().stream().map(this::withSections).toList(),
              each -> isInService(each, !off.contains(each.key())));
    }
    return grid.equals(recorded) ? recorded : grid;
  }

  private static Branch set(Branch branch, Property property, double value) {
    return switch (property) {
      case FROM_END -> branch.withStatus(value == 1, branch.toClosed());
      case TO_END -> branch.withStatus(branch.fromClosed(), value == 1);
      case POSITION -> branch.withTapPosition((int) value);
      case RATIO -> branch.withTapMovedTo(value, branch.shift());
      default -> branch.withTapMovedTo(branch.ratio(), value);
    };
  }

  private Optional<Double> reported(Property property, Equipment of) {
    return Optional.ofNullable(
        state.values.get(new Target(property, Indication.NONE, Optional.of(of.key()))));
  }

  private Equipment withSections(Equipment each) {
    return each instanceof Shunt bank && !bank.sections().isEmpty()
        ? reported(Property.SECTIONS, bank)
            .map(count -> bank.withSections(count.intValue()))
            .orElse(bank)
        : each;
  }

  private boolean isInService(Equipment each, boolean onRecord) {
    Optional<Boolean> status = reported(Property.IN_SERVICE, each).map(value -> value == 1);
    return reported(Property.SECTIONS, each)
        .map(count -> count > 0 && status.orElse(true))
        .or(() -> status)
        .orElse(onRecord);
  }
}
