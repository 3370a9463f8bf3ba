package org.truebus.format.pgm.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.importer.Entry;
import org.truebus.io.importer.Importer;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Equipment;
import org.truebus.model.Generator;
import org.truebus.model.ImpedanceBranch;
import org.truebus.model.Line;
import org.truebus.model.Load;
import org.truebus.model.Network;
import org.truebus.model.Shunt;
import org.truebus.model.Transformer;
import org.truebus.model.support.Elements;
import org.truebus.model.support.Islands;

/** Builds a network from components in SI units. */
final class ComponentReader {
  private static final double MEGA = 1e6;

  /** A source of this short-circuit power, in VA, has no impedance worth a word. */
  static final double STIFF = 1e20;

  private final Dataset dataset;
  private final Importer importer;
  private final Network network;
  private final double omega;
  private final Sites sites = new Sites();
  private final Map<String, Generator> generators = new HashMap<>();
  private final Map<Branch, Integer> order = new HashMap<>();

  ComponentReader(Dataset dataset, Input input) {
    this.dataset = dataset;
    this.importer = new Importer(dataset.name(), dataset.baseMva(), input.log());
    this.network = importer.network();
    network.setFrequency(input.settings().get(PgmFormat.FREQUENCY));
    Islands.requireReference(network);
    this.omega = 2 * Math.PI * network.getFrequency();
  }

  Network read() throws InputException {
    for (Entry node : dataset.take("node")) {
      Bus bus = Extras.describe(importer.addBus(node, "id", node.positive("u_rated") / 1e3), node);
      bus.setId(Extras.id(node));
      bus.setStarPoint(node.flag(Extras.STAR_POINT, false));
      sites.add(node, Terminal.NODE, bus, true);
    }
    for (Entry branch : dataset.take("line", "generic_branch", "transformer", "link")) {
      readBranch(branch);
    }
    Transformers transformers = new Transformers(importer);
    for (Entry entry : dataset.take("three_winding_transformer")) {
      List<Transformer> legs = transformers.addThreeWindings(entry);
      for (int leg = 0; leg < legs.size(); leg++) {
        sites.add(entry, Terminal.values()[Terminal.BRANCH3_1.ordinal() + leg], legs.get(leg));
      }
    }
    List<Entry> powerSensors = new ArrayList<>();
    for (Entry sensor : dataset.take("sym_power_sensor", "asym_power_sensor")) {
      if (!sensor.flag(Extras.PLACEHOLDER, false) || sensor.number("p_measured", 0) != 0) {
        powerSensors.add(sensor);
      }
    }
    readAppliances(powerSensors);
    new SensorReader(importer, sites).read(dataset, powerSensors);
    for (Entry entry : dataset.take("transformer_tap_regulator", "fault")) {
      importer.losses().add("not imported, as an estimate does not depend on it", entry.label());
    }
    for (Entry entry : dataset.rest()) {
      entry.error("TrueBus cannot represent this kind of component");
    }
    List<Branch> sorted = new ArrayList<>(network.getBranches());
    sorted.sort(Comparator.comparing(branch -> order.getOrDefault(branch, Integer.MAX_VALUE)));
    network.getBranches().clear();
    network.getBranches().addAll(sorted);
    return importer.finish();
  }

  private void readBranch(Entry entry) throws InputException {
    String id = Extras.id(entry);
    Bus from = importer.bus(entry, "from_node");
    Bus to = importer.farEnd(entry, id, from, importer.bus(entry, "to_node"));
    Branch branch =
        switch (entry.kind()) {
          case "line" -> line(entry, Elements.addLine(network, id, from, to));
          case "generic_branch" -> genericBranch(entry, from, to);
          case "link" -> Elements.addSwitch(network, id, from, to);
          default -> new Transformers(importer).addTwoWindings(entry, from, to);
        };
    Extras.describe(branch, entry).setCircuit(entry.text(Extras.CIRCUIT));
    branch.setFromClosed(entry.number("from_status") != 0);
    branch.setToClosed(entry.number("to_status") != 0);
    order.put(branch, entry.integer(Extras.ORDER, Integer.MAX_VALUE));
    sites.add(entry, Terminal.BRANCH_FROM, branch);
    sites.add(entry, Terminal.BRANCH_TO, branch);
  }

  private Branch line(Entry entry, Line line) throws InputException {
    double b = omega * entry.number("c1");
    setSection(entry, line, b * entry.number("tan1", 0), b);
    line.setRating(Math.sqrt(3) * line.getTo().getBaseKv() * entry.number("i_n", 0) / 1e3);
    return line;
  }

  private Branch genericBranch(Entry entry, Bus from, Bus to) throws InputException {
    // An impedance that was edited since we wrote it is meant.
    boolean tie =
        entry.number(Extras.STAND_IN, Double.NaN) == entry.number("x1", 0)
            && entry.number("r1", 0) == 0;
    boolean plain = !entry.has("k") && !entry.has("theta");
    if (tie && plain && entry.number("g1", 0) == 0 && entry.number("b1", 0) == 0) {
      Branch tying = Elements.addSwitch(network, Extras.id(entry), from, to);
      tying.setRating(entry.number("sn", 0) / MEGA);
      return tying;
    }
    ImpedanceBranch branch;
    if (!plain) {
      Transformer transformer = Elements.addTransformer(network, Extras.id(entry), from, to);
      transformer.setRatio(entry.number("k", 1));
      transformer.setShift(Math.toDegrees(entry.number("theta", 0)));
      branch = transformer;
    } else {
      branch = Elements.addLine(network, Extras.id(entry), from, to);
    }
    setSection(entry, branch, entry.number("g1", 0), entry.number("b1", 0));
    if (tie) {
      branch.setX(0);
    }
    branch.setRating(entry.number("sn", 0) / MEGA);
    return branch;
  }

  private void setSection(Entry entry, ImpedanceBranch branch, double g, double b)
      throws InputException {
    double ohms = Math.pow(branch.getTo().getBaseKv(), 2) / network.getBaseMva();
    branch.setR(entry.number("r1") / ohms);
    branch.setX(entry.number("x1") / ohms);
    branch.setG(g * ohms);
    branch.setB(b * ohms);
  }

  private void readAppliances(List<Entry> powerSensors) throws InputException {
    for (Entry entry : dataset.take("source")) {
      readSource(entry);
    }
    for (Entry entry : dataset.take("sym_gen", "asym_gen")) {
      Generator generator = addGenerator(entry, Terminal.GENERATOR);
      if (entry.integer("type", 0) != 0) {
        importer.losses().add("imported as constant power", entry.label());
      }
      generators.put(entry.text("id"), generator);
    }
    for (Entry entry : dataset.take("voltage_regulator")) {
      readRegulator(entry);
    }
    for (Entry entry : dataset.take("sym_load", "asym_load")) {
      readLoad(entry);
    }
    Set<String> metered = new HashSet<>();
    powerSensors.forEach(sensor -> metered.add(sensor.text("measured_object")));
    for (Entry entry : dataset.take("shunt")) {
      readShunt(entry, metered.contains(entry.text("id")));
    }
  }

  private Generator addGenerator(Entry entry, Terminal terminal) throws InputException {
    Bus bus = importer.bus(entry, "node");
    return connect(
        Elements.addGenerator(
            network,
            Extras.id(entry),
            bus,
            power(entry, "p_specified"),
            power(entry, "q_specified")),
        entry,
        terminal);
  }

  private <T extends Equipment> T connect(T equipment, Entry entry, Terminal terminal)
      throws InputException {
    Extras.describe(equipment, entry).setInService(entry.number("status") != 0);
    sites.add(entry, terminal, equipment.getBus(), equipment.isInService());
    return equipment;
  }

  /** In MW or Mvar. Data for an estimate need not give it. */
  private double power(Entry entry, String field) throws InputException {
    double[] phases = entry.numbers(field);
    if (phases.length > 1) {
      importer.losses().add("unbalanced, and imported as the sum of its phases", entry.label());
    }
    double sum = Arrays.stream(phases).sum();
    return Double.isNaN(sum) ? 0 : sum / MEGA;
  }

  private void readSource(Entry entry) throws InputException {
    Generator source = addGenerator(entry, Terminal.SOURCE);
    importer.regulate(source, entry.number("u_ref", 1), BusType.REFERENCE);
    if (source.isInService()) {

      source.getBus().setVa(Math.toDegrees(entry.number("u_ref_angle", 0)));
    }
    if (entry.number("sk", STIFF) < STIFF) {
      importer
          .losses()
          .add(
              "the internal impedance, which only a load flow would feel, is left out",
              entry.label());
    }
  }

  private void readRegulator(Entry entry) throws InputException {
    Generator generator = generators.get(entry.text("regulated_object"));
    if (generator == null) {
      importer.losses().add("not imported, as it regulates no generator", entry.label());
      return;
    }

    generator.setQMin(entry.number("q_min", Double.NEGATIVE_INFINITY) / MEGA);
    generator.setQMax(entry.number("q_max", Double.POSITIVE_INFINITY) / MEGA);
    if (entry.flag("status", true)) {
      importer.regulate(generator, entry.number("u_ref", 1), BusType.PV);
    }
  }

  private void readLoad(Entry entry) throws InputException {
    Bus bus = importer.bus(entry, "node");
    double p = power(entry, "p_specified");
    double q = power(entry, "q_specified");
    if (entry.flag(Extras.PLACEHOLDER, false) && p == 0 && q == 0) {
      sites.add(entry, Terminal.LOAD, bus, true);
      return;
    }
    Load load =
        connect(Elements.addLoad(network, Extras.id(entry), bus, 0, 0), entry, Terminal.LOAD);
    int type = entry.integer("type", 0);
    if (type < 0 || type > 2) {
      importer.losses().add("of an unknown type, and imported as constant power", entry.label());
    }
    switch (type) {
      case 1 -> {
        load.setPImpedance(p);
        load.setQImpedance(q);
      }
      case 2 -> {
        load.setPCurrent(p);
        load.setQCurrent(q);
      }
      default -> {
        load.setP(p);
        load.setQ(q);
      }
    }
  }

  /** Our meters do not sit on shunts, so a metered shunt hangs on a switch, which is metered. */
  private void readShunt(Entry entry, boolean metered) throws InputException {
    Bus bus = importer.bus(entry, "node");
    String id = Extras.id(entry);
    double square = bus.getBaseKv() * bus.getBaseKv();
    Shunt shunt =
        Elements.addShunt(
            network, id, bus, entry.number("g1") * square, entry.number("b1") * square);
    if (connect(shunt, entry, Terminal.SHUNT).isInService() && metered) {
      shunt.setBus(importer.addInnerBus(entry, id + "shunt", bus));
      Branch lead = Elements.addSwitch(network, id + "shunt", bus, shunt.getBus());
      sites.add(entry, Terminal.SHUNT, entry.locate(lead));
    }
  }
}
