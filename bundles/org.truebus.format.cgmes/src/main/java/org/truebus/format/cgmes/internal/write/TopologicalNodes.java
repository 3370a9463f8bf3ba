package org.truebus.format.cgmes.internal.write;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import javax.xml.stream.XMLStreamException;
import org.truebus.format.cgmes.internal.rdf.Resource;
import org.truebus.format.cgmes.internal.rdf.Version;
import org.truebus.format.cgmes.internal.read.Nodes;
import org.truebus.io.importer.Groups;
import org.truebus.io.text.Decimals;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Switch;

/** The new TP. A topological node keeps its mRID for as long as it keeps one of its nodes. */
final class TopologicalNodes {
  private final Solution solution;
  private final Nodes nodes;
  private final Groups<Bus> groups = new Groups<>();
  private final Map<Bus, Resource> sources = new LinkedHashMap<>();
  private final Map<Bus, Node> byGroup = new LinkedHashMap<>();

  /**
   * A topological node.
   *
   * @param bus one of its buses
   * @param old what it was in the source, unless it is new
   */
  record Node(String uri, Bus bus, Optional<Resource> old) {
    /** Whether the boundary set defines it, so that TP must not. */
    boolean isBoundary() {
      return old.filter(Resource::isBoundary).isPresent();
    }
  }

  TopologicalNodes(Solution solution) {
    this.solution = solution;
    nodes = solution.source().nodes();
    nodes.buses().forEach((node, bus) -> sources.put(solution.now(bus, Bus.class), node));
    for (Branch branch : solution.network().getBranches()) {
      if (branch instanceof Switch device
          && !device.isRetained()
          && device.isFromClosed()
          && device.isToClosed()
          && merges(device.getFrom())
          && merges(device.getTo())) {
        groups.join(device.getFrom(), device.getTo());
      }
    }
    Set<Resource> claimed = new HashSet<>();
    List<Bus> buses =
        solution.network().getBuses().stream()
            .filter(
                bus ->
                    !bus.isStarPoint()
                        && !(sources.containsKey(bus) && sources.get(bus).is("Terminal")))
            .sorted(Comparator.comparing(bus -> !bus.isBusbar()))
            .toList();
    for (Bus bus : buses) {
      Optional<Resource> old =
          Optional.ofNullable(sources.get(bus)).flatMap(nodes::topologicalNode);
      if (!byGroup.containsKey(groups.find(bus)) && old.isPresent() && claimed.add(old.get())) {
        byGroup.put(groups.find(bus), new Node(old.get().uri(), bus, old));
      }
    }
    for (Bus bus : buses) {
      byGroup.computeIfAbsent(
          groups.find(bus), group -> new Node(fresh(bus), bus, Optional.empty()));
    }
  }

  private boolean merges(Bus bus) {
    return sources.containsKey(bus)
        && sources.get(bus).is("ConnectivityNode")
        && !sources.get(bus).isBoundary();
  }

  /** An earlier solved case may have used the first choice. */
  private String fresh(Bus bus) {
    String id = RdfWriter.mrid(bus.getId());
    while (solution.model().find(id).isPresent()) {
      id = RdfWriter.mrid(id);
    }
    return "#_" + id;
  }

  Collection<Node> all() {
    return byGroup.values();
  }

  Optional<Node> of(Bus bus) {
    return Optional.ofNullable(byGroup.get(groups.find(bus)));
  }

  void write(RdfWriter out) throws XMLStreamException {
    for (Node node : all()) {
      if (!node.isBoundary()) {
        define(node, out);
      }
    }
    for (Map.Entry<Bus, Resource> entry : sources.entrySet()) {
      Optional<Node> node = of(entry.getKey()).filter(it -> !it.isBoundary());
      if (entry.getValue().is("ConnectivityNode") && node.isPresent()) {
        assign(entry.getValue(), node.get(), out);
      }
    }
    for (Resource terminal : solution.model().all("Terminal")) {
      Optional<Node> node =
          Optional.of(terminal).filter(nodes::hasNode).map(solution::bus).flatMap(this::of);
      if (node.isPresent() && !terminal.isBoundary()) {
        assign(terminal, node.get(), out);
      }
    }
  }

  private static void assign(Resource object, Node node, RdfWriter out) throws XMLStreamException {
    out.describe(object.type(), object.uri());
    out.link(object.type() + ".TopologicalNode", node.uri());
    out.end();
  }

  private void define(Node node, RdfWriter out) throws XMLStreamException {
    Bus bus = node.bus();
    Optional<Resource> level =
        Optional.ofNullable(bus.getVoltageLevel()).flatMap(it -> solution.model().find(it.getId()));
    Optional<Resource> own = node.old().or(() -> Optional.ofNullable(sources.get(bus)));
    Optional<Resource> container =
        level.or(() -> own.flatMap(it -> it.known("ConnectivityNodeContainer")));
    Optional<Resource> base =
        own.flatMap(it -> it.known("BaseVoltage"))
            .or(() -> level.flatMap(it -> it.known("BaseVoltage")))
            .or(
                () ->
                    solution.model().all("BaseVoltage").stream()
                        .filter(it -> Decimals.parse(it.text("nominalVoltage")) == bus.getBaseKv())
                        .findFirst());
    out.define("TopologicalNode", node.uri());
    out.put(
        "IdentifiedObject.name",
        node.old().map(Resource::name).orElse(Objects.requireNonNullElse(bus.getName(), "")));
    if (out.version() == Version.V3) {
      out.put("IdentifiedObject.mRID", Resource.idOf(node.uri()));
    }
    if (base.isPresent()) {
      out.link("TopologicalNode.BaseVoltage", base.get().uri());
    }
    if (container.isPresent()) {
      out.link("TopologicalNode.ConnectivityNodeContainer", container.get().uri());
    }
    out.end();
  }
}
