package org.truebus.format.pandapower.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.math3.complex.Complex;
import org.truebus.io.InputException;
import org.truebus.io.importer.Entry;
import org.truebus.io.importer.Importer;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.CostModel;
import org.truebus.model.Equipment;
import org.truebus.model.Generator;
import org.truebus.model.Line;
import org.truebus.model.Load;
import org.truebus.model.Network;
import org.truebus.model.Shunt;
import org.truebus.model.support.Banks;
import org.truebus.model.support.Elements;
import org.truebus.model.support.Islands;

/** Reads all that hangs on one bus: loads, generators, shunts, equivalents and converters. */
final class Injections {
  private final Importer importer;
  private final Network network;
  private final Net net;
  private final Characteristics steps;
  private final Map<String, Generator> generators = new HashMap<>();

  @FunctionalInterface
  private interface RowReader {
    void read(Entry row) throws InputException;
  }

  Injections(Importer importer, Net net) {
    this.net = net;
    this.steps = new Characteristics(net, "shunt_characteristic_table", "step_dependency_table");
    this.importer = importer;
    this.network = importer.network();
  }

  void read() throws InputException {
    Islands.requireReference(network);
    each("ext_grid", this::readExternalGrid);
    each("gen", this::readGenerator);
    each("sgen", row -> addGenerator(row, "", scaled(row, "p_mw"), scaled(row, "q_mvar")));
    each(
        "asymmetric_sgen",
        row -> addGenerator(row, "", phases(row, "p_%s_mw"), phases(row, "q_%s_mvar")));
    each("load", this::readLoad);
    each("storage", row -> addLoad(row, scaled(row, "p_mw"), scaled(row, "q_mvar")));
    each("asymmetric_load", row -> addLoad(row, phases(row, "p_%s_mw"), phases(row, "q_%s_mvar")));
    each("motor", this::readMotor);
    each("shunt", this::readShunt);
    each("ward", this::readWard);
    each("xward", this::readExtendedWard);
    each("dcline", this::readDcLine);
    for (String table : List.of("svc", "ssc", "vsc")) {
      each(table, this::readController);
    }
    each("poly_cost", this::readCost);
  }

  private void each(String table, RowReader reader) throws InputException {
    for (Entry row : net.take(table)) {
      reader.read(row);
    }
  }

  private static double scaled(Entry row, String field) throws InputException {
    return row.number(field, 0) * row.number("scaling", 1);
  }

  private double phases(Entry row, String field) throws InputException {
    importer.losses().add("unbalanced, and imported as the sum of its phases", row.label());
    return scaled(row, field.formatted("a"))
        + scaled(row, field.formatted("b"))
        + scaled(row, field.formatted("c"));
  }

  private static <T extends Equipment> T connect(T equipment, Entry row) throws InputException {
    Net.describe(equipment, row).setInService(row.flag("in_service", true));
    return equipment;
  }

  private Load addLoad(Entry row, double p, double q) throws InputException {
    return connect(Elements.addLoad(network, Net.id(row), importer.bus(row, "bus"), p, q), row);
  }

  private Shunt addShunt(Entry row, double p, double q) throws InputException {
    return connect(
        Elements.addShunt(network, Net.id(row), importer.bus(row, "bus"), p, 0 - q), row);
  }

  /** The end is empty but for a DC line. */
  private Generator addGenerator(Entry row, String end, double p, double q) throws InputException {
    Bus bus = importer.bus(row, end.isEmpty() ? "bus" : end + "_bus");
    Generator generator =
        connect(Elements.addGenerator(network, Net.id(row) + end, bus, p, q), row);
    generator.setPMin(row.number("min_p_mw", generator.getPMin()));
    generator.setPMax(row.number("max_p_mw", generator.getPMax()));
    generator.setQMin(row.number("min_q_mvar", generator.getQMin()));
    generator.setQMax(row.number("max_q_mvar", generator.getQMax()));
    generator.setBaseMva(row.number("sn_mva", 0));

    generators.put(Net.id(row), generator);
    return generator;
  }

  private void readExternalGrid(Entry row) throws InputException {
    Generator grid = addGenerator(row, "", 0, 0);
    importer.regulate(grid, row.number("vm_pu", 1), BusType.REFERENCE);
    if (grid.isInService()) {
      grid.getBus().setVa(net.options().keepsAngles() ? row.number("va_degree", 0) : 0);
    }
  }

  private void readGenerator(Entry row) throws InputException {
    BusType type = row.flag("slack", false) ? BusType.REFERENCE : BusType.PV;
    importer.regulate(addGenerator(row, "", scaled(row, "p_mw"), 0), row.number("vm_pu", 1), type);
  }

  private void readLoad(Entry row) throws InputException {
    double p = scaled(row, "p_mw");
    double q = scaled(row, "q_mvar");
    Load load = addLoad(row, p, q);
    if (!net.options().loadsDependOnVoltage()) {
      return;
    }
    load.setPImpedance(p * share(row, "z", "p"));
    load.setQImpedance(q * share(row, "z", "q"));
    load.setPCurrent(p * share(row, "i", "p"));
    load.setQCurrent(q * share(row, "i", "q"));
    load.setP(p - load.getPImpedance() - load.getPCurrent());
    load.setQ(q - load.getQImpedance() - load.getQCurrent());
  }

  /** Before version 3.1, one share held for both powers. */
  private static double share(Entry row, String part, String power) throws InputException {
    return row.number(
            "const_" + part + "_" + power + "_percent", row.number("const_" + part + "_percent", 0))
        / 100;
  }

  private void readMotor(Entry row) throws InputException {
    double p =
        scaled(row, "pn_mech_mw")
            * row.number("loading_percent", 100)
            / row.number("efficiency_percent", 100);
    addLoad(row, p, p * Math.tan(Math.acos(row.number("cos_phi", 1))));
  }

  private void readShunt(Entry row) throws InputException {
    Shunt shunt = addShunt(row, row.number("p_mw", 0), row.number("q_mvar", 0));
    double kv = shunt.getBus().getBaseKv();
    double step = row.number("step", 1);
    double rebase = Math.pow(kv / row.number("vn_kv", kv), 2);
    if (steps.governs(row)) {
      setFromTable(row, shunt, step, rebase);
      return;
    }
    // A step may exceed max_step, which only controllers heed.
    double sections = Math.ceil(Math.max(step, row.remark("max_step", 1)));
    if (sections <= Banks.MAX_SECTIONS && (sections > 1 || sections == 1 && step != 1)) {
      Banks.addBlock(shunt, (int) sections, shunt.getG() * rebase, shunt.getB() * rebase);
      shunt.setSectionsInService((int) Math.round(step));
    }
    double factor = step * rebase;
    shunt.setG(shunt.getG() * factor);
    shunt.setB(shunt.getB() * factor);
  }

  /** The table has the whole bank's power at each step, so a section is the rise between two. */
  private void setFromTable(Entry row, Shunt bank, double step, double rebase)
      throws InputException {
    if (step != 0) {
      steps.require(row, step);
    }
    Complex before = admittance(row, 0, rebase);
    boolean stepped = before.abs() == 0;
    for (int k = 1; stepped && k <= Banks.MAX_SECTIONS && steps.find(row, k).isPresent(); k++) {
      Complex after = admittance(row, k, rebase);
      Complex section = after.subtract(before);
      Banks.addBlock(bank, 1, section.getReal(), section.getImaginary());
      before = after;
    }
    if (step < 0 || step > bank.getBlocks().size()) {
      bank.getBlocks().clear();
    } else if (!bank.getBlocks().isEmpty()) {
      bank.setSectionsInService((int) step);
    }
    bank.setG(admittance(row, step, rebase).getReal());
    bank.setB(admittance(row, step, rebase).getImaginary());
  }

  private Complex admittance(Entry row, double step, double rebase) throws InputException {
    Optional<Entry> at = steps.find(row, step);
    return at.isEmpty()
        ? Complex.ZERO
        : new Complex(at.get().number("p_mw", 0), 0 - at.get().number("q_mvar", 0))
            .multiply(rebase);
  }

  private Load readWard(Entry row) throws InputException {
    addShunt(row, row.number("pz_mw", 0), row.number("qz_mvar", 0));
    return addLoad(row, row.number("ps_mw", 0), row.number("qs_mvar", 0));
  }

  /** Its voltage source stands behind an impedance, at a bus of its own. */
  private void readExtendedWard(Entry row) throws InputException {
    Bus bus = readWard(row).getBus();
    Bus inner = importer.addInnerBus(row, Net.id(row), bus);
    inner.setStarPoint(false);
    Line line = Net.describe(Elements.addLine(network, Net.id(row), bus, inner), row);
    double ohms = Math.pow(bus.getBaseKv(), 2) / network.getBaseMva();
    line.setR(row.number("r_ohm") / ohms);
    line.setX(row.number("x_ohm") / ohms);
    Generator source = connect(Elements.addGenerator(network, Net.id(row), inner, 0, 0), row);
    Elements.setClosed(line, source.isInService());
    importer.regulate(source, row.number("vm_pu", 1), BusType.PV);
  }

  private void readDcLine(Entry row) throws InputException {
    double sent = Math.abs(row.number("p_mw", 0));
    double received = sent * (1 - row.number("loss_percent", 0) / 100) - row.number("loss_mw", 0);
    boolean forwards = row.number("p_mw", 0) >= 0;
    importer.regulate(
        addGenerator(row, "from", forwards ? -sent : received, 0),
        row.number("vm_from_pu", 1),
        BusType.PV);
    importer.regulate(
        addGenerator(row, "to", forwards ? received : -sent, 0),
        row.number("vm_to_pu", 1),
        BusType.PV);
    importer.losses().add("imported as a generator at each end", row.label());
  }

  /** To an estimate it is an injection like any other. */
  private void readController(Entry row) throws InputException {
    Generator generator = addGenerator(row, "", 0, 0);
    if (row.has("set_vm_pu") && row.flag("controllable", true)) {
      importer.regulate(generator, row.number("set_vm_pu"), BusType.PV);
    }
    importer
        .losses()
        .add("imported as an injection whose power the load flow only approximates", row.label());
  }

  private void readCost(Entry row) throws InputException {
    Generator generator = generators.get(row.text("et") + row.text("element"));
    if (generator == null
        || row.number("cq1_eur_per_mvar", 0) != 0
        || row.number("cq2_eur_per_mvar2", 0) != 0) {
      importer.losses().add("only generators' costs of active power are imported", row.label());
    }
    if (generator != null) {
      generator.setCostModel(CostModel.POLYNOMIAL);
      generator.getCostTerms().clear();
      for (String term : List.of("cp2_eur_per_mw2", "cp1_eur_per_mw", "cp0_eur")) {
        generator.getCostTerms().add(row.number(term, 0));
      }
    }
  }
}
