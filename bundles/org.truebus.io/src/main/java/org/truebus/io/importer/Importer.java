package org.truebus.io.importer;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;
import org.truebus.io.text.Losses;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Generator;
import org.truebus.model.Meter;
import org.truebus.model.MeterType;
import org.truebus.model.Network;
import org.truebus.model.support.Elements;

/** A network under construction from the records of a file. */
public final class Importer {
  /** The reason given for a generator that regulates another bus than its own. */
  public static final String REMOTE_CONTROL =
      "regulates a remote bus, so the load flow holds its own bus at the stored voltage";

  private final Network network;
  private final ProblemLog log;
  private final Losses losses;
  private final Map<String, Bus> buses = new HashMap<>();
  private final Map<Bus, Double> setpoints = new HashMap<>();
  private final Set<Generator> regulating = new HashSet<>();
  private boolean signed;

  /** Starts an empty network, whose faults and warnings go to a log. */
  public Importer(String name, double baseMva, ProblemLog log) {
    this.network = Elements.network(name, baseMva);
    this.log = log;
    this.losses = Losses.of(log);
  }

  /** The network so far, to which the reader adds its elements. */
  public Network network() {
    return network;
  }

  /** What is changed or left out; the user is told when the network is finished. */
  public Losses losses() {
    return losses;
  }

  /** Adds a bus to which other records refer by the value of this field. */
  public Bus addBus(Entry entry, String field, double baseKv) throws InputException {
    String id = Integer.toString(id(entry, field));
    Bus bus = entry.locate(Elements.addBus(network, id, baseKv));
    if (buses.putIfAbsent(id, bus) != null) {
      entry.error("bus " + id + " is defined twice");
    }
    return bus;
  }

  /** From now on a minus before the number of a bus, which marks a metered end, plays no part. */
  public void ignoreSigns() {
    signed = true;
  }

  private Bus numbered(int number) {
    return buses.get(Integer.toString(signed ? Math.abs(number) : number));
  }

  private static int id(Entry entry, String field) throws InputException {
    if (!entry.has(field)) {
      entry.error(field + " is missing");
    }
    return entry.integer(field, 0);
  }

  /** The bus to which a field refers, if there is one. */
  public Optional<Bus> findBus(Entry entry, String field) throws InputException {
    return Optional.ofNullable(numbered(entry.integer(field, 0))).filter(bus -> entry.has(field));
  }

  /** The bus to which a field refers. For an unknown one, logs an error and gives a stand-in. */
  public Bus bus(Entry entry, String field) throws InputException {
    boolean faulty = entry.isFaulty();
    int number = id(entry, field);
    boolean readable = faulty == entry.isFaulty();
    Bus bus = numbered(number);
    if (bus == null && readable) {
      entry.error("unknown bus " + number);
    }
    return bus == null ? Elements.addBus(network, "?" + network.getBuses().size(), 1) : bus;
  }

  /** Adds a node inside a piece of equipment, at which nothing is injected. */
  public Bus addInnerBus(Entry entry, String id, Bus like) {
    Bus inner = entry.locate(Elements.addBus(network, id, like.getBaseKv()));
    inner.setStarPoint(true);
    inner.setVm(like.getVm());
    inner.setVa(like.getVa());
    inner.setArea(like.getArea());
    inner.setZone(like.getZone());
    inner.setVoltageLevel(like.getVoltageLevel());
    return inner;
  }

  /**
   * The bus for a branch's to end. A meter could not tell the ends of a branch from a bus to itself
   * apart, so its to end gets an inner node, tied to the bus by a switch.
   */
  public Bus farEnd(Entry entry, String branchId, Bus from, Bus to) {
    if (!from.equals(to)) {
      return to;
    }
    losses.add(
        "a branch from a bus to itself ends at an added node",
        entry.label() + " at bus " + to.getId());
    Bus inner = addInnerBus(entry, branchId + "end", to);
    entry.locate(Elements.addSwitch(network, branchId + "end", inner, to));
    return inner;
  }

  /** Makes a generator hold the voltage of its bus, which becomes of this type or a higher one. */
  public void regulate(Generator generator, double setpoint, BusType type) {
    Bus bus = generator.getBus();
    generator.setVoltageSetpoint(setpoint);
    regulating.add(generator);
    if (generator.isInService()) {
      setpoints.putIfAbsent(bus, setpoint);
      bus.setType(type.compareTo(bus.getType()) > 0 ? type : bus.getType());
    }
  }

  /** Adds an exact meter that says that a bus injects no P, or no Q. */
  public void addZeroInjection(MeterType type, Bus bus) {
    Meter meter = Elements.addMeter(network, "zero." + type + "@" + bus.getId(), type, bus);
    meter.setValue(0);
    meter.setSigma(0);
  }

  /** Throws the file's errors, or else gives the warnings and the network. */
  public Network finish() throws InputException {
    log.failOnErrors(network);
    // A generator of fixed output must not take over from a regulating one beside it.
    for (Generator generator : network.getGenerators()) {
      if (!regulating.contains(generator) && setpoints.containsKey(generator.getBus())) {
        generator.setVoltageSetpoint(setpoints.get(generator.getBus()));
        generator.setQMin(generator.getQ());
        generator.setQMax(generator.getQ());
      }
    }
    losses.report();
    return network;
  }
}
