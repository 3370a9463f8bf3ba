package org.truebus.format.psse.internal;

import java.util.Optional;
import org.truebus.io.InputException;
import org.truebus.io.importer.Entry;
import org.truebus.io.importer.Importer;
import org.truebus.io.importer.Windings;
import org.truebus.io.text.Losses;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Generator;
import org.truebus.model.Load;
import org.truebus.model.Network;
import org.truebus.model.support.Elements;

/**
 * Imports DC lines, FACTS devices and induction machines as what they are to an estimate:
 * injections at their buses. Their scheduled powers serve the load flow.
 */
final class Converters {
  /** The no-load DC voltage of a six-pulse bridge, over its AC voltage. */
  private static final double BRIDGE = 3 * Math.sqrt(2) / Math.PI;

  /** The share of its voltage that a converter of a solved case may seem to lack. */
  private static final double ROUNDING = 1e-3;

  /** Losses are a small share of the power, so a few rounds settle them. */
  private static final int ROUNDS = 8;

  private static final String FIXED = "imported as fixed injections at its buses";

  private final Importer importer;
  private final Network network;
  private final Losses losses;
  private final Substations stations;
  private final Ids ids = new Ids();

  Converters(Importer importer, Substations stations) {
    this.importer = importer;
    this.network = importer.network();
    this.losses = importer.losses();
    this.stations = stations;
  }

  void read(Sections sections) throws InputException {
    for (Entry line : sections.of(Section.TWOTERMDC)) {
      readLineCommutated(line);
    }
    for (Entry line : sections.of(Section.VSCDC)) {
      readVoltageSourced(line, "1", "2");
      readVoltageSourced(line, "2", "1");
    }
    for (Entry device : sections.of(Section.FACTS)) {
      readFacts(device);
    }
    for (Entry converter : sections.of(Section.NTERMDCCONV)) {
      addUnscheduled(converter, "ib", 0, converter.flag("stat", true));
    }
    for (Entry machine : sections.of(Section.INDMACH)) {
      addUnscheduled(machine, "ibus", machine.number("pset", 0), machine.flag("stat", true));
    }
    for (Entry device : sections.of(Section.GNE)) {
      losses.add("not imported, as its equations are not in the file", device.label());
    }
  }

  private Load addLoad(Entry entry, String field, Bus bus, double p, double q) {
    String id = ids.next(entry, entry.kind().replace(' ', '-'), field);
    Load load = entry.locate(Elements.addLoad(network, id, bus, p, q));
    load.setName(entry.text("name"));
    return load;
  }

  private Generator addGenerator(Entry entry, String field, Bus bus, double p, boolean on) {
    String id = ids.next(entry, entry.kind().replace(' ', '-'), field);
    Generator generator = entry.locate(Elements.addGenerator(network, id, bus, p, 0));
    generator.setName(entry.text("name"));
    generator.setInService(on);
    losses.add(FIXED, entry.label());
    return generator;
  }

  private void addUnscheduled(Entry entry, String field, double p, boolean on)
      throws InputException {
    Optional<Bus> bus = importer.findBus(entry, field);
    String what = entry.label() + " at bus " + entry.text(field);
    if (bus.isPresent()) {
      addLoad(entry, field, bus.get(), p, 0).setInService(on);
      losses.add("imported as a load of which the load flow lacks the full power", what);
    } else {
      losses.add("not imported, as its bus is not in the file", what);
    }
  }

  /** In kV and kA. The scheduled voltage holds at RCOMP ohms from the inverter. */
  private void readLineCommutated(Entry entry) throws InputException {
    int mode = entry.code("mdc", 0, 2, 0);
    double resistance = entry.number("rdc", 0);
    double compounding = entry.number("rcomp", 0);
    double scheduled = entry.number("vschd", 0);
    double demand = entry.number("setvl", 0);
    double current = Math.abs(demand) / 1e3;
    if (mode == 1) {
      // A positive demand is the power at the rectifier, a negative one that at the inverter.
      double ohms = (demand > 0 ? resistance : 0) - compounding;
      current =
          2
              * Math.abs(demand)
              / (scheduled + Math.sqrt(scheduled * scheduled + 4 * ohms * Math.abs(demand)));
    }
    current = mode == 0 || !Double.isFinite(current) ? 0 : current;
    double inverter = scheduled - compounding * current;
    addBridges(entry, "r", inverter + resistance * current, current).setInService(mode != 0);
    addBridges(entry, "i", -inverter, current).setInService(mode != 0);
    losses.add(FIXED, entry.label());
  }

  /**
   * The load of a converter at the stored voltage of its bus; an inverter's DC voltage is negative.
   */
  private Load addBridges(Entry entry, String end, double volts, double current)
      throws InputException {
    Bus bus = stations.bus(entry, "ip" + end, "D", entry.text("name"));
    double bridges = entry.number("nb" + end, 1);
    double ac =
        bus.getVm()
            * entry.number("ebas" + end, 0)
            * entry.number("tr" + end, 1)
            / entry.number("tap" + end, 1);
    double behindLosses = volts + 2 * bridges * entry.number("rc" + end, 0) * current;
    double powerFactor = Math.abs(behindLosses) / (bridges * BRIDGE * ac);
    double halfDrop = current * entry.number("xc" + end, 0) / (Math.sqrt(2) * ac);
    // At an inverter, this is the extinction angle.
    double most = Math.cos(Math.toRadians(entry.number("anmn" + end, 0)));
    double firing = Math.acos(Math.min(most, powerFactor + halfDrop));
    if (current > 0 && powerFactor + halfDrop > most + ROUNDING) {
      losses.add(
          "the schedule cannot be met at the stored tap, so a converter is set to its least angle",
          entry.label() + " at bus " + bus.getId());
    }
    double extinct = Math.acos(Math.max(-1, Math.cos(firing) - 2 * halfDrop));
    double tangent =
        extinct > firing
            ? (2 * (extinct - firing) + Math.sin(2 * firing) - Math.sin(2 * extinct))
                / (Math.cos(2 * firing) - Math.cos(2 * extinct))
            : Math.tan(firing);
    double p = behindLosses * current;
    return addLoad(entry, "ip" + end, bus, p, Double.isFinite(tangent) ? Math.abs(p * tangent) : 0);
  }

  /** One converter sets the power, and the other holds the voltage and covers the losses. */
  private void readVoltageSourced(Entry entry, String end, String other) throws InputException {
    int type = entry.integer("type" + end, 0);
    double p = type == 2 ? entry.number("dcset" + end, 0) : 0;
    if (type == 1 && entry.integer("type" + other, 0) == 2) {
      p = -drawn(entry, end, other);
    }
    Bus bus = stations.bus(entry, "ibus" + end, "V", entry.text("name"));
    Generator converter =
        addGenerator(entry, "ibus" + end, bus, p, entry.flag("mdc", true) && type != 0);
    double setting = entry.number("acset" + end, 1);
    if (entry.integer("mode" + end, 1) == 1) {
      importer.regulate(converter, setting, BusType.PV);
    } else if (setting != 0) {
      converter.setQ(p * Windings.quadrature(1, setting) / setting);
    }
  }

  /** The MW that the converter which holds the DC voltage takes from its bus. */
  private static double drawn(Entry entry, String end, String other) throws InputException {
    double delivered = entry.number("dcset" + other, 0);
    double kv = Math.abs(entry.number("dcset" + end, 0));
    double ohms = entry.number("rdc", 0);
    double current = 0;
    for (int round = 0; round < ROUNDS; round++) {
      current = (delivered + loss(entry, other, current) + ohms * current * current) / kv;
    }
    double drawn = kv * current + loss(entry, end, current);
    return Double.isFinite(drawn) ? drawn : delivered;
  }

  /** A converter's loss in MW at a current in kA. The file has kW and amperes. */
  private static double loss(Entry entry, String end, double current) throws InputException {
    double kilowatts =
        entry.number("aloss" + end, 0) + entry.number("bloss" + end, 0) * 1e3 * Math.abs(current);
    return Math.max(kilowatts, entry.number("minloss" + end, 0)) / 1e3;
  }

  private void readFacts(Entry entry) throws InputException {
    boolean on = entry.flag("mode", true);
    boolean series = entry.integer("jbus", 0) != 0;
    double p = series ? entry.number("pdes", 0) : 0;
    Bus bus = stations.bus(entry, "ibus", "A", entry.text("name"));
    importer.regulate(
        addGenerator(entry, "ibus", bus, -p, on), entry.number("vset", 1), BusType.PV);
    if (series) {
      Bus far = stations.bus(entry, "jbus", "A", entry.text("name"));
      addGenerator(entry, "jbus", far, p, on).setQ(entry.number("qdes", 0));
    }
  }
}
