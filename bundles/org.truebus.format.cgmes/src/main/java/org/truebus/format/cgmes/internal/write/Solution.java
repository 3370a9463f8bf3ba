package org.truebus.format.cgmes.internal.write;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.State;
import org.truebus.core.plugin.RefusalException;
import org.truebus.format.cgmes.internal.rdf.Model;
import org.truebus.format.cgmes.internal.rdf.Resource;
import org.truebus.format.cgmes.internal.read.Conversion;
import org.truebus.format.cgmes.internal.read.Conversion.Attachment;
import org.truebus.io.SolvedNetwork;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Generator;
import org.truebus.model.Load;
import org.truebus.model.Network;
import org.truebus.model.Shunt;
import org.truebus.model.support.Elements;

/** A solved case, seen through the objects of the set that it was read from. */
final class Solution {
  private final Conversion source;
  private final SolvedNetwork solved;
  private final Map<String, Element> byKey = new HashMap<>();
  private final Map<Element, Integer> indices = new HashMap<>();

  Solution(Conversion source, SolvedNetwork solved) {
    this.source = source;
    this.solved = solved;
    Network network = solved.network();
    Stream.<List<? extends Element>>of(
            network.getBuses(),
            network.getBranches(),
            network.getLoads(),
            network.getGenerators(),
            network.getShunts())
        .forEach(this::index);
    Stream.concat(
            source.nodes().buses().values().stream(),
            source.attachments().values().stream().map(Attachment::element))
        .filter(element -> !byKey.containsKey(key(element)))
        .findFirst()
        .ifPresent(
            lost -> {
              throw new RefusalException(
                  Elements.label(lost)
                      + " is in the source's EQ but not in the case; write it in another format");
            });
  }

  private void index(List<? extends Element> elements) {
    for (int k = 0; k < elements.size(); k++) {
      byKey.put(key(elements.get(k)), elements.get(k));
      indices.put(elements.get(k), k);
    }
  }

  private static String key(Element element) {
    return (element instanceof Branch ? "Branch" : element.eClass().getName())
        + " "
        + element.getId();
  }

  Conversion source() {
    return source;
  }

  Model model() {
    return source.model();
  }

  Network network() {
    return solved.network();
  }

  State state() {
    return solved.state();
  }

  /** What has become of an element of the source. */
  <E extends Element> E now(Element recorded, Class<E> type) {
    return type.cast(byKey.get(key(recorded)));
  }

  int index(Element element) {
    return indices.get(element);
  }

  /** The bus at which a terminal now is. A split bus has moved some. */
  Bus bus(Resource terminal) {
    Bus own = now(source.nodes().bus(terminal), Bus.class);
    Attachment at = source.attachments().get(terminal);
    if (at == null) {
      return own;
    } else if (at.element() instanceof Equipment) {
      return now(at.element(), Equipment.class).getBus();
    }
    Branch branch = now(at.element(), Branch.class);
    Bus end = at.atFrom() ? branch.getFrom() : branch.getTo();
    return end.isStarPoint() ? own : end;
  }

  boolean isLive(Bus bus) {
    return state().topology().isLive(index(bus));
  }

  double kv(Bus bus) {
    return state().vm(index(bus)) * bus.getBaseKv();
  }

  /** The power into equipment, in MW and Mvar. */
  Complex power(Equipment equipment) {
    if (!equipment.isInService() || !isLive(equipment.getBus())) {
      return Complex.ZERO;
    }
    double v = state().vm(index(equipment.getBus()));
    if (equipment instanceof Load load) {
      return demand(load, v);
    } else if (equipment instanceof Generator unit) {
      return new Complex(-unit.getP(), -unit.getQ());
    }
    Shunt bank = (Shunt) equipment;
    return new Complex(bank.getG(), -bank.getB()).multiply(v * v);
  }

  static Complex demand(Load load, double v) {
    return new Complex(
        load.getP() + v * (load.getPCurrent() + v * load.getPImpedance()),
        load.getQ() + v * (load.getQCurrent() + v * load.getQImpedance()));
  }

  /** The power into a terminal, in MW and Mvar. */
  Complex power(Attachment at) {
    if (at.element() instanceof Equipment) {
      return power(now(at.element(), Equipment.class));
    }
    BranchFlow flow = state().flow(index(now(at.element(), Branch.class)));
    return (at.atFrom()
            ? new Complex(flow.pFrom(), flow.qFrom())
            : new Complex(flow.pTo(), flow.qTo()))
        .multiply(network().getBaseMva());
  }

  /** Whether a terminal of the source is connected, as its element shows. */
  static boolean isClosed(Element element, boolean atFrom) {
    if (element instanceof Branch branch) {
      return atFrom ? branch.isFromClosed() : branch.isToClosed();
    }
    return ((Equipment) element).isInService();
  }

  /** The loads, generators and shunts that EQ does not have. */
  List<Equipment> added() {
    Set<String> known =
        source.attachments().values().stream()
            .map(it -> key(it.element()))
            .collect(Collectors.toSet());
    return Stream.of(network().getLoads(), network().getGenerators(), network().getShunts())
        .<Equipment>flatMap(List::stream)
        .filter(unit -> !known.contains(key(unit)))
        .toList();
  }
}
