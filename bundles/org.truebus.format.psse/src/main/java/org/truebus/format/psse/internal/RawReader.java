package org.truebus.format.psse.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;
import org.truebus.io.importer.Entry;
import org.truebus.io.importer.Importer;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Generator;
import org.truebus.model.Line;
import org.truebus.model.Load;
import org.truebus.model.Network;
import org.truebus.model.Shunt;
import org.truebus.model.Switch;
import org.truebus.model.support.Elements;

/** Builds a network from the records of a RAW or RAWX file. */
final class RawReader {
  /** PSS/E's default threshold, in pu, up to which a reactance counts as none. */
  private static final double NO_REACTANCE = 1e-4;

  private static final int ISOLATED = 4;

  private final double threshold;
  private final Map<String, Double> ratingSets = new HashMap<>();
  private final Sections sections;
  private final Importer importer;
  private final Network network;
  private final Substations stations;
  private final Ids branchIds = new Ids();
  private final Ids loadIds = new Ids();
  private final Ids generatorIds = new Ids();
  private final Ids shuntIds = new Ids();

  RawReader(Sections sections, Input input) throws InputException {
    Entry header = sections.of(Section.CASEID).list().get(0);
    if (header.flag("ic", false)) {
      requireWholeCase(sections, input.log(), header.line());
    }
    List<Entry> settings = sections.of(Section.GENERAL).list();
    this.threshold =
        settings.isEmpty() ? NO_REACTANCE : settings.get(0).number("thrshz", NO_REACTANCE);
    this.sections = sections;
    this.importer =
        new Importer(
            input.baseName(), header.has("sbase") ? header.positive("sbase") : 100, input.log());
    this.network = importer.network();
    if (header.remark("basfrq", 0) > 0) {
      network.setFrequency(header.remark("basfrq", 0));
    }
    importer.ignoreSigns();
    for (Entry bus : sections.of(Section.BUS)) {
      readBus(bus);
    }
    this.stations = new Substations(importer, sections, input.settings().get(Nodes.DETAIL));
  }

  /** Whole cases are published with IC set too. What tells them from changes is a swing bus. */
  private static void requireWholeCase(Sections sections, ProblemLog log, int line)
      throws InputException {
    if (sections.of(Section.BUS).list().stream().noneMatch(bus -> bus.remark("ide", 1) == 3)) {
      throw log.fatal(line, "this file holds changes to a case (IC is 1), not a whole case");
    }
    log.warn(line, "IC is 1, which marks changes to a case; it is read as a whole case");
  }

  Network read() throws InputException {
    for (Entry load : sections.of(Section.LOAD)) {
      readLoad(load);
    }
    for (Entry generator : sections.of(Section.GENERATOR)) {
      readGenerator(generator);
    }
    // Up to version 30, a bus's record holds its fixed shunt.
    for (Entry bus : sections.of(Section.BUS)) {
      if (bus.number("gl", 0) != 0 || bus.number("bl", 0) != 0) {
        readShunt(bus, "F", "", bus.number("gl", 0), bus.number("bl", 0));
      }
    }
    for (Entry shunt : sections.of(Section.FIXSHUNT)) {
      readShunt(shunt, "F", "", shunt.number("gl", 0), shunt.number("bl", 0));
    }
    for (Entry shunt : sections.of(Section.SWSHUNT)) {
      SwitchedShunts.addBlocks(shunt, readShunt(shunt, "S", "sw", 0, shunt.number("binit", 0)));
    }
    for (Entry line : sections.of(Section.ACLINE)) {
      readBranch(line, false);
    }
    for (Entry set : sections.of(Section.RATINGSET)) {
      ratingSets.put(set.text("name"), set.remark("rate1", 0));
    }
    for (Entry device : sections.of(Section.SYSSWD)) {
      readBranch(device, Math.abs(device.number("xpu", 0)) <= Math.max(NO_REACTANCE, threshold));
    }
    Transformers transformers =
        new Transformers(importer, stations, branchIds, sections.of(Section.IMPCOR));
    for (Entry transformer : sections.of(Section.TRANSFORMER)) {
      transformers.read(transformer);
    }
    new Converters(importer, stations).read(sections);
    stations.addSwitches();
    for (Entry control : sections.of(Section.VLTDROOP)) {
      importer
          .losses()
          .add("not imported, so its generators hold their set-points", control.label());
    }
    return importer.finish();
  }

  private void readBus(Entry entry) throws InputException {
    Bus bus = importer.addBus(entry, "ibus", entry.number("baskv", 0));
    int type = entry.code("ide", 1, ISOLATED, 1);
    bus.setName(entry.text("name"));
    bus.setType(type == 3 ? BusType.REFERENCE : type == 2 ? BusType.PV : BusType.PQ);
    bus.setInService(type != ISOLATED);
    bus.setArea(entry.integer("area", 1));
    bus.setZone(entry.integer("zone", 1));
    bus.setVm(entry.number("vm", 1));
    bus.setVa(entry.number("va", 0));
    bus.setVmMax(entry.number("nvhi", bus.getVmMax()));
    bus.setVmMin(entry.number("nvlo", bus.getVmMin()));
  }

  private void readLoad(Entry entry) throws InputException {
    String id = Ids.identifier(entry, "loadid");
    double generating = entry.flag("dgenm", false) ? 1 : 0;
    Load load =
        Elements.addLoad(
            network,
            loadIds.next(entry, id, "ibus"),
            stations.bus(entry, "ibus", "L", id),
            entry.number("pl", 0) - generating * entry.number("dgenp", 0),
            entry.number("ql", 0) - generating * entry.number("dgenq", 0));
    entry.locate(load).setInService(entry.flag("stat", true));
    load.setPCurrent(entry.number("ip", 0));
    load.setQCurrent(entry.number("iq", 0));
    load.setPImpedance(entry.number("yp", 0));
    // YQ is an admittance, so it is negative for an inductive load.
    load.setQImpedance(0 - entry.number("yq", 0));
  }

  private void readGenerator(Entry entry) throws InputException {
    String id = Ids.identifier(entry, "machid");
    Bus bus = stations.bus(entry, "ibus", "M", id);
    Generator generator =
        Elements.addGenerator(
            network,
            generatorIds.next(entry, id, "ibus"),
            bus,
            entry.number("pg", 0),
            entry.number("qg", 0));
    entry.locate(generator).setInService(entry.flag("stat", true));
    generator.setQMax(entry.number("qt", generator.getQMax()));
    generator.setQMin(entry.number("qb", generator.getQMin()));
    generator.setPMax(entry.number("pt", generator.getPMax()));
    generator.setPMin(entry.number("pb", generator.getPMin()));
    generator.setBaseMva(entry.number("mbase", network.getBaseMva()));
    double setpoint = entry.number("vs", 1);
    Optional<Bus> remote = importer.findBus(entry, "ireg");
    if (remote.isPresent() && !remote.equals(importer.findBus(entry, "ibus"))) {
      generator.setRegulatedBus(remote.get());
      setpoint = bus.getVm() > 0 ? bus.getVm() : 1;
      importer.losses().add(Importer.REMOTE_CONTROL, generator);
    }
    // The type of its bus says whether it regulates.
    importer.regulate(generator, setpoint, bus.getType());
  }

  private Shunt readShunt(Entry entry, String type, String prefix, double g, double b)
      throws InputException {
    String id = Ids.identifier(entry, "shntid");
    Bus bus = stations.bus(entry, "ibus", type, id);
    Shunt shunt = Elements.addShunt(network, shuntIds.next(entry, prefix + id, "ibus"), bus, g, b);
    entry.locate(shunt).setInService(entry.flag("stat", true));
    return shunt;
  }

  private void readBranch(Entry entry, boolean isSwitch) throws InputException {
    String circuit = Ids.identifier(entry, "ckt");
    String id = branchIds.next(entry, circuit, "ibus", "jbus");
    Bus from = stations.bus(entry, "ibus", "B", circuit, "jbus");
    Bus to = importer.farEnd(entry, id, from, stations.bus(entry, "jbus", "B", circuit, "ibus"));
    Branch branch =
        isSwitch
            ? Elements.addSwitch(network, id, from, to)
            : Elements.addLine(network, id, from, to);
    entry.locate(branch).setCircuit(circuit);
    branch.setName(entry.text("name"));
    branch.setRating(entry.number("rate1", ratingSets.getOrDefault(entry.text("rsetnam"), 0.0)));
    Elements.setClosed(branch, entry.flag("stat", true));
    if (branch instanceof Line line) {
      line.setR(entry.number("rpu", 0));
      line.setX(entry.number("xpu"));
      if (line.getR() == 0 && line.getX() != 0 && Math.abs(line.getX()) <= threshold) {
        line.setX(0);
        importer
            .losses()
            .add("within the zero-impedance threshold, so its ends have one voltage", line);
      }
      line.setB(entry.number("bpu", 0));
      line.setGFrom(entry.number("gi", 0));
      line.setBFrom(entry.number("bi", 0));
      line.setGTo(entry.number("gj", 0));
      line.setBTo(entry.number("bj", 0));
    } else if (branch instanceof Switch device) {
      Nodes.describe(device, entry, "stype");
    }
  }
}
