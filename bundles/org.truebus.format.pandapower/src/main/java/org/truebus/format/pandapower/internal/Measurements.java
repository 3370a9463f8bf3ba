package org.truebus.format.pandapower.internal;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;
import org.truebus.io.importer.Entry;
import org.truebus.io.importer.Groups;
import org.truebus.io.importer.Importer;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Equipment;
import org.truebus.model.Meter;
import org.truebus.model.MeterType;
import org.truebus.model.MeterUnit;
import org.truebus.model.Network;
import org.truebus.model.Switch;
import org.truebus.model.support.Elements;

/** Turns the measurement table into meters, each with its index as its id. */
final class Measurements {
  /** From this version on, the power of a bus is positive for a load. */
  private static final int LOAD_POSITIVE = 204;

  private static final Set<String> BRANCH_TABLES = Set.of("line", "trafo", "trafo3w");

  private final Importer importer;
  private final Network network;
  private final Map<String, List<Branch>> branches;

  Measurements(Importer importer, Map<String, List<Branch>> branches) {
    this.importer = importer;
    this.network = importer.network();
    this.branches = branches;
  }

  void read(Net net) throws InputException {
    int busSign = net.version() >= LOAD_POSITIVE ? -1 : 1;
    for (Entry row : net.take("measurement")) {
      MeterType type = MeterType.get(row.text("measurement_type"));
      String table = row.text("element_type");
      if (type == null) {
        row.error(
            "type "
                + ProblemLog.quote(row.text("measurement_type"))
                + " is not one of v, va, p, q, i, ia");
      } else if (BRANCH_TABLES.contains(table)) {
        readFlow(row, type, table);
      } else if ("bus".equals(table) && type != MeterType.I && type != MeterType.IA) {
        add(
            row,
            type,
            importer.bus(row, "element"),
            type == MeterType.P || type == MeterType.Q ? busSign : 1);
      } else {
        importer
            .losses()
            .add("left out, as in pandapower's own estimate", row.label() + " on a " + table);
      }
    }
    markMeteredBuses();
    completeCoupledBuses(MeterType.P);
    completeCoupledBuses(MeterType.Q);
  }

  private Meter add(Entry row, MeterType type, Bus bus, int sign) throws InputException {
    Meter meter = Net.describe(Elements.addMeter(network, row.text(Net.INDEX), type, bus), row);
    double value = row.number("value", Double.NaN);
    meter.setValue(sign > 0 ? value : 0 - value);
    meter.setSigma(row.number("std_dev"));
    meter.setUnit(type == MeterType.I ? MeterUnit.KA : MeterUnit.DEFAULT);
    return meter;
  }

  /** A side is a word, or the index of the bus at that end. */
  private void readFlow(Entry row, MeterType type, String table) throws InputException {
    List<Branch> legs = branches.get(table + row.text("element"));
    if (legs == null) {
      row.error("unknown " + table + " " + ProblemLog.quote(row.text("element")));
      return;
    }
    List<String> sides =
        switch (table) {
          case "line" -> List.of("from", "to");
          case "trafo" -> List.of("hv", "lv");
          default -> List.of("hv", "mv", "lv");
        };
    String side = row.text("side");
    for (int k = 0; k < sides.size(); k++) {
      Branch branch = legs.get(Math.min(k, legs.size() - 1));
      Bus bus = k == 0 ? branch.getFrom() : branch.getTo();
      if (side.equals(sides.get(k))
          || side.equals(bus.getId())
          || side.equals(bus.getId() + ".0")) {
        add(row, type, bus, 1).setBranch(branch);
        return;
      }
    }
    row.error(
        "side "
            + ProblemLog.quote(side)
            + " is neither "
            + String.join(", ", sides)
            + " nor a bus of the "
            + table);
  }

  private Set<Bus> equippedBuses() {
    return Stream.<Equipment>concat(network.getLoads().stream(), network.getGenerators().stream())
        .filter(Equipment::isInService)
        .map(Equipment::getBus)
        .collect(Collectors.toCollection(HashSet::new));
  }

  /**
   * Data for an estimate often have no loads. An empty one keeps a metered bus from counting as a
   * zero injection.
   */
  private void markMeteredBuses() {
    Set<Bus> equipped = equippedBuses();
    for (Meter meter : network.getMeters()) {
      boolean power = meter.getType() == MeterType.P || meter.getType() == MeterType.Q;
      if (power
          && meter.getBranch() == null
          && meter.getValue() != 0
          && equipped.add(meter.getBus())) {
        Elements.addLoad(network, "metered" + meter.getBus().getId(), meter.getBus(), 0, 0);
      }
    }
  }

  /**
   * pandapower fuses the buses of a closed coupler, and adds their readings. The same holds here
   * once the empty, unmetered buses among them are known to inject nothing.
   */
  private void completeCoupledBuses(MeterType type) {
    Groups<Bus> coupled = new Groups<>();
    for (Branch branch : network.getBranches()) {
      if (branch instanceof Switch && branch.isFromClosed()) {
        coupled.join(branch.getFrom(), branch.getTo());
      }
    }
    Set<Bus> injecting = new HashSet<>();
    Set<Bus> meteredGroups = new HashSet<>();
    for (Meter meter : network.getMeters()) {
      if (meter.getType() == type && meter.getBranch() == null) {
        injecting.add(meter.getBus());
        meteredGroups.add(coupled.find(meter.getBus()));
      }
    }
    injecting.addAll(equippedBuses());
    for (Bus bus : network.getBuses()) {
      if (!injecting.contains(bus)
          && !bus.isStarPoint()
          && meteredGroups.contains(coupled.find(bus))) {
        importer.addZeroInjection(type, bus);
      }
    }
  }
}
