package org.truebus.replay.internal.programme;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Shunt;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Telemetry;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.MeterTable;
import org.truebus.io.PointRow;

/** The states of a simulated network: the normal one, and some with one element switched. */
final class Switching {
  /** The load falls to 70% of the case's or, if the network cannot bear that, by less. */
  private static final double[][] LEVELS = {{1, 0.925, 0.775, 0.7}, {1, 0.95, 0.9}, {1}};

  /** In pu. An operator would not switch if a voltage moved by more. */
  private static final double LARGEST_STEP = 0.06;

  private static final int TRIES_FOR_EACH = 4;

  private final MeterTable table;
  private final double[] levels;
  private final Operation normal;

  /** The network with one element, which is named, in its other state. */
  record Outage(String element, boolean opens, Operation operation) {}

  private Switching(MeterTable table, double[] levels, Operation normal) {
    this.table = table;
    this.levels = levels;
    this.normal = normal;
  }

  /** Points stand as the meter file says, and otherwise as in the network. */
  static Switching of(MeterTable table) {
    Telemetry telemetry = new Telemetry(table.grid());
    telemetry.update(table.scan().indications());
    Grid grid = telemetry.grid();
    Map<EquipmentId, Equipment> inService = new HashMap<>();
    grid.inService().forEach(unit -> inService.put(unit.key(), unit));
    List<Indication> said =
        table.points().stream()
            .map(
                point ->
                    point
                        .indication()
                        .orElseGet(
                            () -> point.indication(0).withValue(standing(point, grid, inService))))
            .toList();
    for (double[] levels : LEVELS) {
      Optional<Operation> normal = Operation.solve(table, said, levels, Optional.empty());
      if (normal.isPresent()) {
        return new Switching(table, levels, normal.get());
      }
    }
    throw new RefusalException(
        "a simulation takes its values from the load flow, which finds no solution; try 'truebus powerflow'");
  }

  private static double standing(PointRow point, Grid grid, Map<EquipmentId, Equipment> inService) {
    if (point.equipment().isPresent()) {
      Equipment unit = inService.get(point.equipment().get());
      return unit instanceof Shunt bank && point.kind() == Indication.Kind.SECTIONS
          ? sectionsIn(bank)
          : unit == null ? 0 : 1;
    }
    Branch branch = grid.branch(point.branch());
    return switch (point.kind()) {
      case TAP_POSITION -> branch.tapChanger().position();
      case TAP_RATIO -> branch.ratio();
      case TAP_SHIFT -> branch.shift();
      case STATUS, SECTIONS -> isClosed(branch, point.bus()) ? 1 : 0;
    };
  }

  private static boolean isClosed(Branch branch, int end) {
    return end == Indication.NONE
        ? branch.closed()
        : end == branch.from() ? branch.fromClosed() : branch.toClosed();
  }

  private static int sectionsIn(Shunt bank) {
    return IntStream.rangeClosed(0, bank.sections().size())
        .boxed()
        .filter(count -> !bank.sections().isEmpty())
        .min(Comparator.comparingDouble(count -> Math.abs(bank.withSections(count).b() - bank.b())))
        .orElse(1);
  }

  Operation normal() {
    return normal;
  }

  double lowestLevel() {
    return levels[levels.length - 1];
  }

  /** Up to so many, drawn among the branches and banks that have a status point. */
  List<Outage> outages(int count, Random random) {
    Map<String, List<Integer>> points = new LinkedHashMap<>();
    for (int k = 0; k < table.points().size(); k++) {
      PointRow point = table.points().get(k);
      if (point.kind() == Indication.Kind.STATUS
          && point.equipment().stream().allMatch(unit -> unit.kind() == EquipmentId.Kind.SHUNT)) {
        points.computeIfAbsent(element(point), it -> new ArrayList<>()).add(k);
      }
    }
    List<String> elements = new ArrayList<>(points.keySet());
    Collections.shuffle(elements, random);
    List<Outage> outages = new ArrayList<>();
    for (int k = 0;
        k < Math.min(elements.size(), TRIES_FOR_EACH * count) && outages.size() < count;
        k++) {
      outage(elements.get(k), points.get(elements.get(k))).ifPresent(outages::add);
    }
    return outages;
  }

  private String element(PointRow point) {
    if (point.equipment().isPresent()) {
      return "Bank " + point.equipment().get().id();
    }
    Grid grid = table.grid();
    Branch branch = grid.branch(point.branch());
    return "Branch %s (%s-%s)"
        .formatted(branch.id(), grid.bus(branch.from()).id(), grid.bus(branch.to()).id());
  }

  private Optional<Outage> outage(String element, List<Integer> points) {
    List<Indication> said = new ArrayList<>(normal.indications());
    boolean opens = points.stream().allMatch(k -> said.get(k).value() == 1);
    points.forEach(k -> said.set(k, said.get(k).withValue(opens ? 0 : 1)));
    State before = normal.peak();
    return Operation.solve(table, said, levels, Optional.of(before))
        .filter(
            after ->
                IntStream.range(0, table.grid().busCount())
                    .allMatch(
                        bus -> Math.abs(after.peak().vm(bus) - before.vm(bus)) < LARGEST_STEP))
        .map(after -> new Outage(element, opens, after));
  }
}
