package org.truebus.format.cgmes.internal.read;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.truebus.format.cgmes.internal.rdf.Fault;
import org.truebus.format.cgmes.internal.rdf.Model;
import org.truebus.format.cgmes.internal.rdf.Resource;
import org.truebus.io.InputException;
import org.truebus.io.Problem;
import org.truebus.io.ProblemLog;
import org.truebus.io.importer.Importer;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Network;
import org.truebus.model.SwitchType;
import org.truebus.model.Transformer;
import org.truebus.model.support.Elements;

/** A network made of a CIM model, which remembers the element at each terminal. */
public final class Conversion {
  static final double BASE_MVA = 100;

  /** What has terminals, but no part in the positive sequence. */
  static final Set<String> PASSIVE =
      Set.of("BusbarSection", "Junction", "Ground", "GroundingImpedance", "PetersenCoil");

  private final Model model;
  private final Importer importer;
  private final Nodes nodes;
  private final Map<Resource, Attachment> attachments = new LinkedHashMap<>();
  private final Map<Transformer, Resource> tapChangers = new LinkedHashMap<>();
  private final Map<Resource, Double> tapPositions = new LinkedHashMap<>();

  /**
   * What a terminal has become.
   *
   * @param element a branch, or equipment
   * @param atFrom whether it is the from end of a branch
   */
  public record Attachment(Element element, boolean atFrom) {}

  private Conversion(Model model, String name, ProblemLog log) throws InputException {
    this.model = model;
    importer = new Importer(name, BASE_MVA, log);
    model.each(model.all("EquivalentInjection"), this::doWithoutBoundary);
    nodes = new Nodes(model, importer.network());
    if (!nodes.heedsService()) {
      log.warn(
          Problem.WHOLE_FILE,
          "SSH has every branch out of service, but SV has voltages, so inService is ignored");
    }
  }

  /** A boundary node that exchanges no power need not be known. */
  private void doWithoutBoundary(Resource equivalent) {
    if (equivalent.number("p", 1) != 0 || equivalent.number("q", 1) != 0) {
      return;
    }
    String reason =
        "%s needs a boundary set, which --format-option boundary=PATH adds; nodes that exchange no power are assumed";
    for (Resource terminal : model.referring("Terminal", "ConductingEquipment", equivalent)) {
      for (String kind : List.of("ConnectivityNode", "TopologicalNode")) {
        model
            .standIn(terminal, kind)
            .ifPresent(node -> note(reason.formatted(node.document().part().fileName()), node));
      }
    }
  }

  /** Converts a model, and tells the log what is left out. */
  public static Conversion of(Model model, String name, ProblemLog log) throws InputException {
    try {
      Conversion conversion = new Conversion(model, name, log);
      conversion.run();
      return conversion;
    } catch (Fault fault) {
      InputException failure = fault.alone();
      failure.initCause(fault);
      throw failure;
    }
  }

  private void run() throws InputException {
    new Branches(this).read();
    new Transformers(this).read();
    nodes.guessVoltages();
    new Injections(this).read();
    new Shunts(this).read();
    new Regulation(this, importer).read();
    new Limits(this).read();
    new Measurements(this).read();
    new Geography(this).read();
    new Diagrams(this).read();
    for (Resource terminal : model.all("Terminal")) {
      Resource equipment = terminal.link("ConductingEquipment");
      if (!attachments.containsKey(terminal)
          && !PASSIVE.contains(equipment.type())
          && !List.of(Branches.SWITCHES).contains(equipment.type())) {
        note("left out", equipment);
      }
    }
    for (Resource stray : model.strays()) {
      String file = stray.document().part().fileName();
      importer
          .losses()
          .add(
              file
                  + " mentions objects that no file defines; add their file, or they are passed over",
              stray.id());
    }
    importer.finish();
  }

  public Model model() {
    return model;
  }

  public Network network() {
    return importer.network();
  }

  public Nodes nodes() {
    return nodes;
  }

  /** The elements by their terminals. */
  public Map<Resource, Attachment> attachments() {
    return attachments;
  }

  /** For each transformer that has any, the tap changer whose position is its own. */
  public Map<Transformer, Resource> tapChangers() {
    return tapChangers;
  }

  /** The position of every tap changer. */
  public Map<Resource, Double> tapPositions() {
    return tapPositions;
  }

  /** Notes that something was changed or left out. */
  void note(String reason, Resource object) {
    importer
        .losses()
        .add(reason, object.type() + " " + (object.name().isEmpty() ? object.id() : object.name()));
  }

  /** Records that a branch runs between two terminals, and closes the ends that are connected. */
  void attach(Branch branch, Resource from, Resource to) {
    branch.setName(from.link("ConductingEquipment").name());
    branch.setFromClosed(nodes.isConnected(from));
    branch.setToClosed(nodes.isConnected(to));
    attachments.put(from, new Attachment(branch, true));
    attachments.put(to, new Attachment(branch, false));
  }

  /** Records what a piece of equipment with one terminal has become. */
  <E extends Equipment> E attach(E equipment, Resource object) {
    Resource terminal = nodes.terminals(object, 1).get(0);
    equipment.setName(object.name());
    equipment.setInService(nodes.isConnected(terminal));
    attachments.put(terminal, new Attachment(equipment, true));
    return equipment;
  }

  /** The bus for a branch's to end: an added one if both ends are at the same node. */
  Bus farEnd(Resource from, Resource to) {
    Bus bus = nodes.bus(to);
    if (!bus.equals(nodes.bus(from))) {
      return bus;
    }
    note("a branch from a node to itself ends at an added node", to.link("ConductingEquipment"));
    Bus inner = addInnerBus(to.id(), bus.getBaseKv(), bus);
    Elements.addSwitch(network(), to.id(), inner, bus).setSwitchType(SwitchType.JUMPER);
    return inner;
  }

  /** Adds a node inside a piece of equipment, at which nothing is injected. */
  Bus addInnerBus(String id, double kv, Bus like) {
    Bus inner = Elements.addBus(network(), id, kv);
    inner.setStarPoint(true);
    inner.setBusbar(false);
    inner.setVm(like.getVm());
    inner.setVa(like.getVa());
    inner.setVoltageLevel(like.getVoltageLevel());
    return inner;
  }

  /**
   * The setting of a tap changer or a bank. SV has it as the controls left it, and that is what
   * agrees with the stored voltages.
   */
  double setting(Resource device, double assumed, double solved) {
    if (solved != assumed) {
      note("SV and SSH differ, and the setting in SV is used", device);
    }
    return solved;
  }
}
