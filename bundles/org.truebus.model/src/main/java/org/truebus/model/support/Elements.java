package org.truebus.model.support;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.eclipse.emf.ecore.EClass;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Generator;
import org.truebus.model.Indication;
import org.truebus.model.IndicationType;
import org.truebus.model.Line;
import org.truebus.model.Load;
import org.truebus.model.Meter;
import org.truebus.model.MeterType;
import org.truebus.model.Network;
import org.truebus.model.NetworkFactory;
import org.truebus.model.Shunt;
import org.truebus.model.Substation;
import org.truebus.model.Switch;
import org.truebus.model.ThreeWindingTransformer;
import org.truebus.model.Transformer;
import org.truebus.model.VoltageLevel;

/** Makes elements and adds them to a network, and names them in messages. */
public final class Elements {
  private static final NetworkFactory FACTORY = NetworkFactory.eINSTANCE;
  private static final Pattern WORD_BREAK = Pattern.compile("(?<=[a-z])(?=[A-Z])");

  private Elements() {}

  /** An empty network. */
  public static Network network(String name, double baseMva) {
    Network network = FACTORY.createNetwork();
    network.setName(name);
    network.setBaseMva(baseMva);
    return network;
  }

  /** Adds a PQ bus. */
  public static Bus addBus(Network network, String id, double baseKv) {
    Bus bus = add(network.getBuses(), FACTORY.createBus(), id);
    bus.setBaseKv(baseKv);
    return bus;
  }

  /** Adds a closed line, whose impedance is yet to be set. */
  public static Line addLine(Network network, String id, Bus from, Bus to) {
    return connect(add(network.getBranches(), FACTORY.createLine(), id), from, to);
  }

  /** Adds a closed transformer of ratio 1, whose impedance is yet to be set. */
  public static Transformer addTransformer(Network network, String id, Bus from, Bus to) {
    return connect(add(network.getBranches(), FACTORY.createTransformer(), id), from, to);
  }

  /** Adds a closed switch. */
  public static Switch addSwitch(Network network, String id, Bus from, Bus to) {
    return connect(add(network.getBranches(), FACTORY.createSwitch(), id), from, to);
  }

  /** Adds a load that consumes {@code p} MW and {@code q} Mvar. */
  public static Load addLoad(Network network, String id, Bus bus, double p, double q) {
    Load load = add(network.getLoads(), FACTORY.createLoad(), id);
    load.setBus(bus);
    load.setP(p);
    load.setQ(q);
    return load;
  }

  /** Adds a generator that produces {@code p} MW and {@code q} Mvar. */
  public static Generator addGenerator(Network network, String id, Bus bus, double p, double q) {
    Generator generator = add(network.getGenerators(), FACTORY.createGenerator(), id);
    generator.setBus(bus);
    generator.setP(p);
    generator.setQ(q);
    return generator;
  }

  /** Adds a shunt that, at 1 pu, consumes {@code g} MW and injects {@code b} Mvar. */
  public static Shunt addShunt(Network network, String id, Bus bus, double g, double b) {
    Shunt shunt = add(network.getShunts(), FACTORY.createShunt(), id);
    shunt.setBus(bus);
    shunt.setG(g);
    shunt.setB(b);
    return shunt;
  }

  /** Adds a meter of a bus's voltage or injection, without a reading or a sigma. */
  public static Meter addMeter(Network network, String id, MeterType type, Bus bus) {
    Meter meter = add(network.getMeters(), FACTORY.createMeter(), id);
    meter.setType(type);
    meter.setBus(bus);
    return meter;
  }

  /** Adds a status, tap or sections point, which is yet to be put on a branch or equipment. */
  public static Indication addIndication(Network network, String id, IndicationType type) {
    Indication point = add(network.getIndications(), FACTORY.createIndication(), id);
    point.setType(type);
    return point;
  }

  /** Adds a substation. */
  public static Substation addSubstation(Network network, String id) {
    return add(network.getSubstations(), FACTORY.createSubstation(), id);
  }

  /** Adds a voltage level to a substation. */
  public static VoltageLevel addVoltageLevel(
      Network network, String id, Substation substation, double nominalKv) {
    VoltageLevel level = add(network.getVoltageLevels(), FACTORY.createVoltageLevel(), id);
    level.setSubstation(substation);
    level.setNominalKv(nominalKv);
    return level;
  }

  /** Groups three legs, which are in the network already, into one transformer. */
  public static ThreeWindingTransformer addThreeWindings(
      Network network, String id, List<Transformer> legs) {
    ThreeWindingTransformer group =
        add(network.getThreeWindingTransformers(), FACTORY.createThreeWindingTransformer(), id);
    group.setFirst(legs.get(0));
    group.setSecond(legs.get(1));
    group.setThird(legs.get(2));
    return group;
  }

  /** Opens or closes both ends of a branch. */
  public static void setClosed(Branch branch, boolean closed) {
    branch.setFromClosed(closed);
    branch.setToClosed(closed);
  }

  /** How a message names an element, such as {@code transformer 7 (North T1)}. */
  public static String label(Element element) {
    String kind = kind(element.eClass());
    String name = Objects.requireNonNullElse(element.getName(), "");
    String id = Objects.requireNonNullElse(element.getId(), "");
    return (kind + " " + id).strip() + (name.isEmpty() || name.equals(id) ? "" : " (" + name + ")");
  }

  /** What a message calls the elements of a class, such as {@code voltage level}. */
  public static String kind(EClass type) {
    return WORD_BREAK.matcher(type.getName()).replaceAll(" ").toLowerCase(Locale.ROOT);
  }

  private static <E extends Element, T extends E> T add(List<E> list, T element, String id) {
    element.setId(id);
    list.add(element);
    return element;
  }

  private static <T extends Branch> T connect(T branch, Bus from, Bus to) {
    branch.setFrom(from);
    branch.setTo(to);
    return branch;
  }
}
