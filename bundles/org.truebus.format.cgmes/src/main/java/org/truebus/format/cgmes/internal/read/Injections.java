package org.truebus.format.cgmes.internal.read;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.truebus.format.cgmes.internal.rdf.Document;
import org.truebus.format.cgmes.internal.rdf.Model;
import org.truebus.format.cgmes.internal.rdf.Resource;
import org.truebus.io.InputException;
import org.truebus.model.Bus;
import org.truebus.model.Equipment;
import org.truebus.model.Generator;
import org.truebus.model.Load;
import org.truebus.model.support.Elements;

/** Reads loads, machines, equivalents and converters. CIM counts power into each of them. */
final class Injections {
  private static final String[] LOADS = {
    "EnergyConsumer", "ConformLoad", "NonConformLoad", "StationSupply", "AsynchronousMachine"
  };
  private static final String[] GENERATORS = {
    "SynchronousMachine",
    "ExternalNetworkInjection",
    "PowerElectronicsConnection",
    "StaticVarCompensator",
    "EnergySource"
  };

  private final Conversion conversion;
  private final Model model;
  private final Nodes nodes;

  /** For each boundary node, the areas whose branches reach it. */
  private final Map<Resource, Set<Document>> areas = new HashMap<>();

  Injections(Conversion conversion) {
    this.conversion = conversion;
    model = conversion.model();
    nodes = conversion.nodes();
  }

  void read() throws InputException {
    for (Resource terminal : conversion.attachments().keySet()) {
      if (nodes.node(terminal).isBoundary()) {
        areas
            .computeIfAbsent(nodes.node(terminal), node -> new HashSet<>())
            .add(terminal.document());
      }
    }
    model.each(model.all(LOADS), this::addLoad);
    model.each(model.all(GENERATORS), this::addGenerator);
    model.each(model.all("EquivalentInjection"), this::addEquivalent);
    model.each(model.all("VsConverter", "CsConverter"), this::addConverter);
    DcLinks.balance(conversion);
    model.each(model.all("SvInjection"), this::addRemainder);
  }

  private Resource terminal(Resource object) {
    return nodes.terminals(object, 1).get(0);
  }

  /** The power by SSH, or else by SV. What a controller sets is taken from SV first. */
  private double power(Resource object, String key) {
    String longKey = "p".equals(key) ? "activePower" : "reactivePower";
    String given = object.is("EnergySource") ? longKey : key;
    boolean controlled = object.type().endsWith("Converter") || object.is("StaticVarCompensator");
    if (object.has(given) && !controlled) {
      return object.number(given);
    }
    return model
        .referrer("SvPowerFlow", "Terminal", terminal(object))
        .map(flow -> flow.number(key, 0))
        .filter(flow -> flow != 0)
        .orElseGet(() -> object.number(given, object.number(key + "fixed", 0)));
  }

  private Load addLoad(Resource object) {
    Bus bus = nodes.bus(terminal(object));
    double p = power(object, "p");
    double q = power(object, "q");
    Load load =
        conversion.attach(Elements.addLoad(conversion.network(), object.id(), bus, p, q), object);
    object
        .optional("LoadResponse")
        .ifPresent(
            response -> {
              Shares active = Shares.of(response, "p");
              load.setPCurrent(p * active.current());
              load.setPImpedance(p * active.impedance());
              load.setP(p - load.getPCurrent() - load.getPImpedance());
              Shares reactive = Shares.of(response, "q");
              load.setQCurrent(q * reactive.current());
              load.setQImpedance(q * reactive.impedance());
              load.setQ(q - load.getQCurrent() - load.getQImpedance());
            });
    return load;
  }

  /** The parts of a load that vary with the voltage, and with its square. */
  private record Shares(double current, double impedance) {
    static Shares of(Resource response, String power) {
      if (response.flag("exponentModel", false)) {
        // The parabola with the slope and curvature of the power law at 1 pu.
        double n = response.number(power + "VoltageExponent", 0);
        return new Shares(n * (2 - n), n * (n - 1) / 2);
      }
      double current = response.number(power + "ConstantCurrent", 0);
      double impedance = response.number(power + "ConstantImpedance", 0);
      double all = current + impedance + response.number(power + "ConstantPower", 0);
      return all == 0 ? new Shares(0, 0) : new Shares(current / all, impedance / all);
    }
  }

  private Generator addGenerator(Resource object) {
    Bus bus = nodes.bus(terminal(object));
    Generator unit =
        Elements.addGenerator(
            conversion.network(), object.id(), bus, 0 - power(object, "p"), 0 - power(object, "q"));
    unit.setBaseMva(object.number("ratedS", object.number("baseS", 0)));
    unit.setPMin(object.number("minP", unit.getPMin()));
    unit.setPMax(object.number("maxP", unit.getPMax()));
    unit.setQMin(object.number("minQ", unit.getQMin()));
    unit.setQMax(object.number("maxQ", unit.getQMax()));
    object
        .optional("GeneratingUnit")
        .ifPresent(
            plant -> {
              unit.setPMin(plant.number("minOperatingP", unit.getPMin()));
              unit.setPMax(plant.number("maxOperatingP", unit.getPMax()));
            });
    Stream.of("InitialReactiveCapabilityCurve", "ReactiveCapabilityCurve", "CapabilityCurve")
        .flatMap(key -> object.optional(key).stream())
        .forEach(curve -> limitByCurve(unit, curve));
    if (object.is("StaticVarCompensator")) {
      double square = Math.pow(nodes.kv(terminal(object)), 2);
      double inductive = Math.abs(object.number("inductiveRating", 0));
      double capacitive = Math.abs(object.number("capacitiveRating", 0));
      unit.setPMin(0);
      unit.setPMax(0);
      unit.setQMin(inductive > 0 ? -square / inductive : 0);
      unit.setQMax(capacitive > 0 ? square / capacitive : 0);
    }
    return conversion.attach(unit, object);
  }

  /** The reactive limits at the present output. */
  private void limitByCurve(Generator unit, Resource curve) {
    TreeMap<Double, Resource> points = new TreeMap<>();
    model.referring("CurveData", "Curve", curve).forEach(it -> points.put(it.number("xvalue"), it));
    if (points.isEmpty()) {
      return;
    }
    double p = Math.max(points.firstKey(), Math.min(points.lastKey(), unit.getP()));
    double below = points.floorKey(p);
    double above = points.ceilingKey(p);
    double share = above > below ? (p - below) / (above - below) : 0;
    ToDoubleFunction<String> limit =
        key ->
            (1 - share) * points.get(below).number(key, 0)
                + share * points.get(above).number(key, 0);
    unit.setQMin(limit.applyAsDouble("y1value"));
    unit.setQMax(limit.applyAsDouble("y2value"));
  }

  /** At the boundary it stands for the neighbour, and so gives way where that is in the set. */
  private void addEquivalent(Resource object) {
    Equipment equivalent =
        object.flag("regulationCapability", false) ? addGenerator(object) : addLoad(object);
    if (areas.getOrDefault(nodes.node(terminal(object)), Set.of()).size() > 1) {
      equivalent.setInService(false);
    }
  }

  private void addConverter(Resource object) {
    conversion.note("a DC link is read as the injections of its converters", object);
    if (object.is("VsConverter")) {
      Generator converter = addGenerator(object);
      if (converter.getQ() == 0 && "reactivePcc".equals(object.text("qPccControl"))) {
        converter.setQ(0 - object.number("targetQpcc", 0));
      }
    } else {
      addLoad(object);
    }
  }

  /** Power that the solution needed at a node, beyond that of its equipment. */
  private void addRemainder(Resource object) {
    double p = object.number("pInjection", 0);
    double q = object.number("qInjection", 0);
    Optional<Bus> bus = object.known("TopologicalNode").flatMap(nodes::busIn);
    if (bus.isPresent() && (p != 0 || q != 0)) {
      Elements.addLoad(conversion.network(), object.id(), bus.get(), 0 - p, 0 - q)
          .setName("SvInjection");
    }
  }
}
