package org.truebus.format.pandapower.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.Problem;
import org.truebus.io.ProblemLog;
import org.truebus.io.importer.Entry;
import org.truebus.io.importer.Importer;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Line;
import org.truebus.model.Network;
import org.truebus.model.Switch;
import org.truebus.model.SwitchType;
import org.truebus.model.support.Elements;

/** Builds a network from pandapower's tables: here its buses, lines and switches. */
final class NetReader {
  /** The rise of a line's resistance for each degree above 20 °C, unless its row gives another. */
  private static final double ALPHA = 4e-3;

  private final SavedOptions options;
  private final Net net;
  private final ProblemLog log;
  private final Importer importer;
  private final Network network;

  /** The branches that each row became: three for a transformer of three windings. */
  private final Map<String, List<Branch>> branches = new HashMap<>();

  NetReader(Net net, Input input) throws InputException {
    this.net = net;
    this.options = net.options();
    this.log = input.log();
    String name = net.text("name").isBlank() ? input.baseName() : net.text("name");
    this.importer = new Importer(name, net.positive("sn_mva", 1), log);
    this.network = importer.network();
  }

  Network read() throws InputException {
    options.check();
    readBuses();
    network.setFrequency(net.positive("f_hz", 50));
    double omega = 2 * Math.PI * network.getFrequency();
    for (Entry row : net.take("line")) {
      readLine(row, omega);
    }
    Transformers transformers = new Transformers(importer, net);
    for (Entry row : net.take("trafo")) {
      register(row, List.of(transformers.addTwoWindings(row)));
    }
    for (Entry row : net.take("trafo3w")) {
      register(row, transformers.addThreeWindings(row));
    }
    for (Entry row : net.take("impedance")) {
      readImpedance(row);
    }
    for (Entry row : net.take("switch")) {
      readSwitch(row);
    }
    for (Entry row : net.take("tcsc")) {
      if (row.flag("in_service", true)) {
        row.error(
            "TrueBus cannot represent a controlled series capacitor; replace it by an impedance");
      }
    }
    new Injections(importer, net).read();
    new Measurements(importer, branches).read(net);
    if (!net.rest().isEmpty()) {
      log.warn(Problem.WHOLE_FILE, "these tables are not imported: " + ProblemLog.some(net.rest()));
    }
    return importer.finish();
  }

  private void readBuses() throws InputException {
    for (Entry row : net.take("bus")) {
      Bus bus = Net.describe(importer.addBus(row, Net.INDEX, row.positive("vn_kv")), row);
      bus.setInService(row.flag("in_service", true));
      bus.setVmMin(row.number("min_vm_pu", bus.getVmMin()));
      bus.setVmMax(row.number("max_vm_pu", bus.getVmMax()));
    }
    for (Entry row : net.take("res_bus")) {
      Optional<Bus> bus = importer.findBus(row, Net.INDEX);
      if (bus.isPresent()) {
        bus.get().setVm(row.number("vm_pu", 1));
        bus.get().setVa(row.number("va_degree", 0));
      }
    }
  }

  private void register(Entry row, List<Branch> made) throws InputException {
    for (Branch branch : made) {
      Elements.setClosed(Net.describe(branch, row), row.flag("in_service", true));
    }
    branches.put(Net.id(row), made);
  }

  private Line addLine(Entry row, String fromField, String toField) throws InputException {
    Bus from = importer.bus(row, fromField);
    Bus to = importer.farEnd(row, Net.id(row), from, importer.bus(row, toField));
    Line line = Elements.addLine(network, Net.id(row), from, to);
    register(row, List.of(line));
    return line;
  }

  private double baseOhms(Branch branch) {
    return Math.pow(branch.getFrom().getBaseKv(), 2) / network.getBaseMva();
  }

  private void readLine(Entry row, double omega) throws InputException {
    Line line = addLine(row, "from_bus", "to_bus");
    line.setNameplate(Nameplates.line(row));
    double km = row.number("length_km");
    double parallel = row.number("parallel", 1);
    double series = km / parallel / baseOhms(line);
    double shunt = km * parallel * baseOhms(line);
    line.setR(row.number("r_ohm_per_km") * series);
    if (options.heatsLines()) {
      double rise = row.number("temperature_degree_celsius", 20) - 20;
      line.setR(line.getR() * (1 + row.number("alpha", ALPHA) * rise));
    }
    line.setX(row.number("x_ohm_per_km") * series);
    line.setG(row.number("g_us_per_km", 0) * 1e-6 * shunt);
    line.setB(row.number("c_nf_per_km", 0) * 1e-9 * omega * shunt);
    double kiloamperes = row.number("max_i_ka", 0) * row.number("df", 1) * parallel;
    line.setRating(
        Double.isFinite(kiloamperes) ? Math.sqrt(3) * line.getFrom().getBaseKv() * kiloamperes : 0);
    if (line.getFrom().isInService() != line.getTo().isInService()) {
      // pandapower keeps such a line charged from its live end.
      boolean fromDead = line.getTo().isInService();
      Bus end =
          importer.addInnerBus(row, line.getId() + "end", fromDead ? line.getTo() : line.getFrom());
      if (fromDead) {
        line.setFrom(end);
      } else {
        line.setTo(end);
      }
    }
  }

  private void readImpedance(Entry row) throws InputException {
    Line line = addLine(row, "from_bus", "to_bus");
    double rebase = network.getBaseMva() / row.positive("sn_mva");
    double r = row.number("rft_pu");
    double x = row.number("xft_pu");
    if (line.isFromClosed() && (r != row.number("rtf_pu", r) || x != row.number("xtf_pu", x))) {
      row.error("TrueBus cannot represent an impedance that differs between its two directions");
    }
    line.setR(r * rebase);
    line.setX(x * rebase);
    line.setGFrom(row.number("gf_pu", 0) / rebase);
    line.setBFrom(row.number("bf_pu", 0) / rebase);
    line.setGTo(row.number("gt_pu", 0) / rebase);
    line.setBTo(row.number("bt_pu", 0) / rebase);
  }

  private void readSwitch(Entry row) throws InputException {
    switch (row.text("et")) {
      case "b" -> readCoupler(row);
      case "l" -> switchEnd(row, "line");
      case "t" -> switchEnd(row, "trafo");
      case "t3" -> switchEnd(row, "trafo3w");
      default -> row.error("et " + ProblemLog.quote(row.text("et")) + " is not one of b, l, t, t3");
    }
  }

  private void readCoupler(Entry row) throws InputException {
    double ohms = row.number("z_ohm", 0);
    Branch coupler;
    if (ohms > 0) {
      Line line = addLine(row, "bus", "element");
      line.setX(ohms / baseOhms(line) / Math.hypot(1, options.switchRx()));
      line.setR(options.switchRx() * line.getX());
      coupler = line;
    } else {
      Bus from = importer.bus(row, "bus");
      Bus to = importer.farEnd(row, Net.id(row), from, importer.bus(row, "element"));
      Switch device = Elements.addSwitch(network, Net.id(row), from, to);
      device.setSwitchType(
          switch (row.text("type")) {
            case "CB" -> SwitchType.BREAKER;
            case "DS" -> SwitchType.DISCONNECTOR;
            case "LS", "LBS" -> SwitchType.LOAD_BREAK;
            default -> SwitchType.UNSPECIFIED;
          });
      coupler = device;
      register(row, List.of(coupler));
    }
    Elements.setClosed(coupler, row.flag("closed", true));
  }

  private void switchEnd(Entry row, String table) throws InputException {
    Bus bus = importer.bus(row, "bus");
    boolean found = !bus.isInService();
    for (Branch branch : branches.getOrDefault(table + row.text("element"), List.of())) {
      if (bus.equals(branch.getFrom())) {
        branch.setFromClosed(branch.isFromClosed() && row.flag("closed", true));
        found = true;
      } else if (bus.equals(branch.getTo())) {
        branch.setToClosed(branch.isToClosed() && row.flag("closed", true));
        found = true;
      }
      if (options.dropsHalfOpenBranches() && branch.isFromClosed() != branch.isToClosed()) {
        Elements.setClosed(branch, false);
      }
    }
    if (!found && !row.isFaulty()) {
      row.error("no " + table + " " + row.text("element") + " ends at bus " + bus.getId());
    }
  }
}
