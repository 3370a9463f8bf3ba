package org.truebus.format.cgmes.internal.write;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.xml.stream.XMLStreamException;
import org.apache.commons.math3.complex.Complex;
import org.truebus.core.grid.Topology;
import org.truebus.format.cgmes.internal.rdf.Resource;
import org.truebus.format.cgmes.internal.rdf.Version;
import org.truebus.format.cgmes.internal.read.Conversion.Attachment;
import org.truebus.format.cgmes.internal.write.TopologicalNodes.Node;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Shunt;
import org.truebus.model.Switch;
import org.truebus.model.Transformer;

/** Writes SV. */
final class StateVariables {
  private final Solution solution;
  private final TopologicalNodes nodes;
  private final RdfWriter out;

  StateVariables(Solution solution, TopologicalNodes nodes, RdfWriter out) {
    this.solution = solution;
    this.nodes = nodes;
    this.out = out;
  }

  void write() throws XMLStreamException {
    writeIslands();
    for (Node node : nodes.all()) {
      out.defineFor("SvVoltage", node.uri());
      out.put("SvVoltage.v", solution.kv(node.bus()));
      out.put("SvVoltage.angle", Math.toDegrees(solution.state().va(solution.index(node.bus()))));
      end("SvVoltage.TopologicalNode", node.uri());
    }
    Map<Resource, Boolean> inService = new LinkedHashMap<>();
    for (Map.Entry<Resource, Attachment> entry : solution.source().attachments().entrySet()) {
      Resource terminal = entry.getKey();
      Element now = solution.now(entry.getValue().element(), Element.class);
      writeTerminal(terminal, entry.getValue(), now);
      inService.merge(
          terminal.link("ConductingEquipment"),
          now instanceof Switch || Solution.isClosed(now, entry.getValue().atFrom()),
          Boolean::logicalOr);
    }
    for (Map.Entry<Resource, Boolean> entry : inService.entrySet()) {
      out.defineFor("SvStatus", entry.getKey().id());
      out.put("SvStatus.inService", entry.getValue());
      end("SvStatus.ConductingEquipment", entry.getKey().uri());
    }
    writeTaps();
    writeInjections();
  }

  private void end(String property, String uri) throws XMLStreamException {
    out.link(property, uri);
    out.end();
  }

  private void writeIslands() throws XMLStreamException {
    Topology topology = solution.state().topology();
    Map<Integer, List<Node>> islands = new TreeMap<>();
    for (Node node : nodes.all()) {
      if (solution.isLive(node.bus())) {
        int island = topology.island(topology.node(solution.index(node.bus())));
        islands.computeIfAbsent(island, unused -> new ArrayList<>()).add(node);
      }
    }
    for (Map.Entry<Integer, List<Node>> island : islands.entrySet()) {
      String name = "Island " + (island.getKey() + 1);
      out.defineFor("TopologicalIsland", name);
      out.put("IdentifiedObject.name", name);
      for (Node node : island.getValue()) {
        out.link("TopologicalIsland.TopologicalNodes", node.uri());
      }
      Bus reference = solution.network().getBuses().get(topology.referenceBus(island.getKey()));
      end(
          "TopologicalIsland.AngleRefTopologicalNode",
          nodes.of(reference).orElse(island.getValue().get(0)).uri());
    }
  }

  private void writeTerminal(Resource terminal, Attachment at, Element now)
      throws XMLStreamException {
    Resource object = terminal.link("ConductingEquipment");
    if (now instanceof Switch device) {
      if (at.atFrom() && out.version() == Version.V3) {
        out.defineFor("SvSwitch", object.id());
        out.put("SvSwitch.open", !device.isFromClosed() || !device.isToClosed());
        end("SvSwitch.Switch", object.uri());
      }
      return;
    }
    Complex power = solution.power(at);
    out.defineFor("SvPowerFlow", terminal.id());
    out.put("SvPowerFlow.p", power.getReal());
    out.put("SvPowerFlow.q", power.getImaginary());
    end("SvPowerFlow.Terminal", terminal.uri());
    if (now instanceof Shunt bank && !bank.getBlocks().isEmpty()) {
      out.defineFor("SvShuntCompensatorSections", object.id());
      out.put("SvShuntCompensatorSections.sections", bank.getSectionsInService());
      end("SvShuntCompensatorSections.ShuntCompensator", object.uri());
    }
  }

  private void writeTaps() throws XMLStreamException {
    Map<Resource, Double> positions = new LinkedHashMap<>(solution.source().tapPositions());
    solution
        .source()
        .tapChangers()
        .forEach(
            (recorded, changer) -> {
              Transformer unit = solution.now(recorded, Transformer.class);
              boolean stepped =
                  !unit.getTapTable().isEmpty()
                      && unit.getTapPosition() != recorded.getTapPosition();
              positions.put(changer, unit.getTapPosition() + (stepped ? 0 : unit.getTapOffset()));
            });
    for (Map.Entry<Resource, Double> tap : positions.entrySet()) {
      out.defineFor("SvTapStep", tap.getKey().id());
      out.put("SvTapStep.position", tap.getValue());
      end("SvTapStep.TapChanger", tap.getKey().uri());
    }
  }

  /** Power that the estimate has where EQ has no equipment for it. */
  private void writeInjections() throws XMLStreamException {
    Map<Node, Complex> drawn = new LinkedHashMap<>();
    for (Equipment unit : solution.added()) {
      nodes
          .of(unit.getBus())
          .ifPresent(node -> drawn.merge(node, solution.power(unit), Complex::add));
    }
    for (Map.Entry<Node, Complex> entry : drawn.entrySet()) {
      out.defineFor("SvInjection", entry.getKey().uri());
      out.put("SvInjection.pInjection", -entry.getValue().getReal());
      out.put("SvInjection.qInjection", -entry.getValue().getImaginary());
      end("SvInjection.TopologicalNode", entry.getKey().uri());
    }
  }
}
