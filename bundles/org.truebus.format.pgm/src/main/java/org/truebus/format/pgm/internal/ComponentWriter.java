package org.truebus.format.pgm.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.core.grid.TwoPort;
import org.truebus.core.loadflow.Controls;
import org.truebus.format.pgm.internal.Components.Component;
import org.truebus.io.GridMapping;
import org.truebus.io.text.Losses;
import org.truebus.io.text.NativeOnly;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Generator;
import org.truebus.model.ImpedanceBranch;
import org.truebus.model.Load;
import org.truebus.model.Network;
import org.truebus.model.NetworkFactory;
import org.truebus.model.Shunt;
import org.truebus.model.Transformer;

/** Writes a network as input data, and says what the format cannot hold. */
final class ComponentWriter {
  private static final double MEGA = 1e6;

  /** In pu, for a tie that cannot be a link and has no branch beside it to give the scale. */
  private static final double LONE_REACTANCE = 1e-6;

  private final Network network;
  private final Grid grid;
  private final Ties ties;
  private final Losses losses;
  private final Components components = new Components();
  private final Map<Element, Integer> ids = new HashMap<>();

  /** The buses with a connected load, generator or source. */
  private final Set<Bus> supplied = new HashSet<>();

  ComponentWriter(Network network, Consumer<String> warnings) {
    this.network = network;
    this.grid = GridMapping.toGrid(network);
    this.ties = new Ties(grid);
    this.losses = new Losses(warnings);
  }

  /** The voltage of 1 pu, in volts. */
  static double volts(Bus bus) {
    return 1e3 * (bus.getBaseKv() > 0 ? bus.getBaseKv() : 1);
  }

  void write(OutputStream out) throws IOException {
    writeNodes();
    Set<Branch> metered = new HashSet<>();
    network.getMeters().forEach(meter -> metered.add(meter.getBranch()));
    for (int index = 0; index < grid.branchCount(); index++) {
      Branch branch = network.getBranches().get(index);
      writeBranch(branch, index, metered.contains(branch));
    }
    writeGenerators();
    network.getLoads().forEach(this::writeLoad);
    for (Shunt shunt : network.getShunts()) {
      writeShunt(appliance("shunt", shunt), shunt.getBus(), shunt.getG(), shunt.getB());
    }
    Set<Bus> passive = new HashSet<>(network.getBuses());
    passive.removeAll(supplied);
    Set<Bus> exact = new SensorWriter(network, components, ids, losses).write(grid, passive);
    for (Bus bus : network.getBuses()) {
      if (passive.contains(bus) && !exact.contains(bus) && !bus.isStarPoint()) {
        withPower(at("sym_load", bus, true), 0, 0, 0).with(Extras.PLACEHOLDER, 1);
      }
    }
    components.write(network, out);
    NativeOnly.note(network, losses);
    losses.report();
  }

  private void writeNodes() {
    Pattern number = Pattern.compile("0|[1-9]\\d{0,8}");
    boolean numbered =
        network.getBuses().stream().allMatch(bus -> number.matcher(bus.getId()).matches());
    for (Bus bus : network.getBuses()) {
      Component node =
          numbered ? components.add("node", Integer.parseInt(bus.getId())) : components.add("node");
      ids.put(bus, node.with("u_rated", volts(bus)).withNamesOf(bus).id());
      if (bus.isStarPoint()) {
        node.with(Extras.STAR_POINT, 1);
      }
      if (bus.getBaseKv() == 0) {
        losses.add("has no base voltage, and is written as 1 kV", bus);
      }
      if (!bus.isInService()) {
        losses.add("out of service, and written with everything at it switched off", bus);
      }
    }
  }

  private void writeBranch(Branch branch, int index, boolean metered) {
    boolean tie = TwoPort.isTie(grid.branch(index));
    boolean bare = !(branch instanceof ImpedanceBranch pi) || pi.getG() == 0 && pi.getB() == 0;
    boolean live = branch.getFrom().isInService() && branch.getTo().isInService();
    boolean closed = live && branch.isFromClosed() && branch.isToClosed();
    OptionalDouble standIn = ties.reactance(grid.branch(index));
    boolean upsetsEstimate = closed && standIn.isPresent() && !network.getMeters().isEmpty();
    // A link can have no sensor or shunt.
    boolean link = tie && bare && !metered && !upsetsEstimate;
    Component component =
        components
            .add(link ? "link" : "generic_branch")
            .with("from_node", ids.get(branch.getFrom()))
            .with("to_node", ids.get(branch.getTo()))
            .withStatus("from_status", live && branch.isFromClosed())
            .withStatus("to_status", live && branch.isToClosed());
    ids.put(branch, component.id());
    if (!link) {
      writeImpedances(component, branch, tie, standIn.orElse(LONE_REACTANCE));
    }
    if (tie && upsetsEstimate && !metered) {
      holdTogether(component, Ties.flowSigma(standIn.getAsDouble()));
    }
    component
        .withNamesOf(branch)
        .withText(Extras.CIRCUIT, branch.getCircuit())
        .with(Extras.ORDER, index);
    if (live && branch instanceof ImpedanceBranch line) {
      moveShunt(line, line.getFrom(), line.isFromClosed(), line.getGFrom(), line.getBFrom());
      moveShunt(line, line.getTo(), line.isToClosed(), line.getGTo(), line.getBTo());
    }
  }

  private void writeImpedances(Component component, Branch branch, boolean tie, double standIn) {
    double ohms = Math.pow(volts(branch.getTo()), 2) / (MEGA * network.getBaseMva());
    ImpedanceBranch pi =
        branch instanceof ImpedanceBranch own ? own : NetworkFactory.eINSTANCE.createLine();
    component.with("r1", tie ? 0 : pi.getR() * ohms).with("x1", (tie ? standIn : pi.getX()) * ohms);
    component.with("g1", pi.getG() / ohms).with("b1", pi.getB() / ohms);
    if (tie) {
      component.with(Extras.STAND_IN, standIn * ohms);
      losses.add(
          "given a small reactance, as a link takes no sensor or shunt and upsets an estimate",
          branch);
    }
    if (branch instanceof Transformer transformer) {
      component
          .with("k", transformer.getRatio())
          .with("theta", Math.toRadians(transformer.getShift()));
    }
    if (branch.getRating() > 0) {
      component.with("sn", branch.getRating() * MEGA);
    }
  }

  /**
   * An estimate does not know that the ends of a branch share a voltage unless a sensor says so.
   */
  private void holdTogether(Component tie, double sigma) {
    double watts = sigma * MEGA * network.getBaseMva();
    components
        .add("sym_power_sensor")
        .with("measured_object", tie.id())
        .with("measured_terminal_type", Terminal.BRANCH_FROM.ordinal())
        .with("p_measured", 0.0)
        .with("p_sigma", watts)
        .with("q_measured", 0.0)
        .with("q_sigma", watts)
        .with(Extras.PLACEHOLDER, 1);
  }

  private void moveShunt(Branch branch, Bus bus, boolean closed, double g, double b) {
    if (g != 0 || b != 0) {
      losses.add(
          "the shunt at a branch's end moves to its node, changing the branch's flow", branch);
      writeShunt(at("shunt", bus, closed), bus, g * network.getBaseMva(), b * network.getBaseMva());
    }
  }

  private static void writeShunt(Component shunt, Bus bus, double mw, double mvar) {
    double siemens = MEGA / Math.pow(volts(bus), 2);
    shunt.with("g1", mw * siemens).with("b1", mvar * siemens).with("g0", 0.0).with("b0", 0.0);
  }

  private Component at(String kind, Bus bus, boolean on) {
    return components
        .add(kind)
        .with("node", ids.get(bus))
        .withStatus("status", on && bus.isInService());
  }

  private Component appliance(String kind, Equipment equipment) {
    if (equipment.isInService() && !(equipment instanceof Shunt)) {
      supplied.add(equipment.getBus());
    }
    return at(kind, equipment.getBus(), equipment.isInService()).withNamesOf(equipment);
  }

  private static Component withPower(Component appliance, int type, double mw, double mvar) {
    return appliance
        .with("type", type)
        .with("p_specified", mw * MEGA)
        .with("q_specified", mvar * MEGA);
  }

  /** Only a source makes an island live, so each slack gets one. */
  private void writeGenerators() {
    Topology topology = Topology.of(grid);
    Set<Bus> references = new LinkedHashSet<>();
    Controls.of(topology).slackBuses().forEach(bus -> references.add(network.getBuses().get(bus)));
    for (Generator generator : network.getGenerators()) {
      Bus bus = generator.getBus();
      if (generator.isInService() && references.remove(bus)) {
        writeSource(appliance("source", generator), bus, generator.getVoltageSetpoint());
      } else {
        writeGenerator(generator);
      }
      if (!generator.getCostTerms().isEmpty() || Double.isFinite(generator.getPMax())) {
        losses.add("costs and limits of active power are left out", generator);
      }
    }
    for (Bus bus : references) {
      supplied.add(bus);
      writeSource(at("source", bus, true), bus, bus.getVm() > 0 ? bus.getVm() : 1);
    }
  }

  private static void writeSource(Component source, Bus bus, double voltage) {
    source.with("u_ref", voltage).with("u_ref_angle", Math.toRadians(bus.getVa()));
    source.with("sk", ComponentReader.STIFF);
  }

  private void writeGenerator(Generator generator) {
    int id = withPower(appliance("sym_gen", generator), 0, generator.getP(), generator.getQ()).id();
    if (generator.getBus().getType() == BusType.PV && generator.isInService()) {
      Component regulator = components.add("voltage_regulator").with("regulated_object", id);
      regulator.withStatus("status", true).with("u_ref", generator.getVoltageSetpoint());
      if (Double.isFinite(generator.getQMin())) {
        regulator.with("q_min", generator.getQMin() * MEGA);
      }
      if (Double.isFinite(generator.getQMax())) {
        regulator.with("q_max", generator.getQMax() * MEGA);
      }
    }
  }

  /** A component has one type, so each part that depends on voltage is a load of its own. */
  private void writeLoad(Load load) {
    withPower(appliance("sym_load", load), 0, load.getP(), load.getQ());
    if (load.getPImpedance() != 0 || load.getQImpedance() != 0) {
      withPower(appliance("sym_load", load), 1, load.getPImpedance(), load.getQImpedance())
          .with(Extras.ID, load.getId() + ".impedance");
    }
    if (load.getPCurrent() != 0 || load.getQCurrent() != 0) {
      withPower(appliance("sym_load", load), 2, load.getPCurrent(), load.getQCurrent())
          .with(Extras.ID, load.getId() + ".current");
    }
  }
}
