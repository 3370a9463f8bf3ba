package org.truebus.format.cgmes.internal.write;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.math3.complex.Complex;
import org.truebus.format.cgmes.internal.rdf.Document;
import org.truebus.format.cgmes.internal.rdf.Part;
import org.truebus.format.cgmes.internal.rdf.Resource;
import org.truebus.format.cgmes.internal.read.Conversion.Attachment;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Load;
import org.truebus.model.Shunt;
import org.truebus.model.Switch;
import org.truebus.model.Transformer;

/** The new SSH: the source's, with the solved statuses, powers, set-points and steps put in. */
final class Hypotheses {
  private final Solution solution;

  /** What is yet to be written of each object, by property. */
  private final Map<Resource, Map<String, Object>> pending = new LinkedHashMap<>();

  Hypotheses(Solution solution) {
    this.solution = solution;
    solution.source().attachments().forEach(this::survey);
    solution
        .source()
        .tapChangers()
        .forEach(
            (unit, changer) ->
                set(
                    changer,
                    "TapChanger.step",
                    solution.now(unit, Transformer.class).getTapPosition()));
  }

  private void set(Resource object, String property, Object value) {
    pending.computeIfAbsent(object, unused -> new LinkedHashMap<>()).put(property, value);
  }

  private void survey(Resource terminal, Attachment at) {
    Resource object = terminal.link("ConductingEquipment");
    Element now = solution.now(at.element(), Element.class);
    boolean closed =
        now instanceof Switch device
            ? device.isFromClosed() && device.isToClosed()
            : Solution.isClosed(now, at.atFrom());
    boolean changed = closed != Solution.isClosed(at.element(), at.atFrom());
    if (now instanceof Switch && (changed || !object.has("open"))) {
      set(object, "Switch.open", !closed);
    }
    if (changed && (closed || !(now instanceof Switch))) {
      set(terminal, "ACDCTerminal.connected", closed);
    }
    if (closed && !object.flag("inService", object.flag("normallyInService", true))) {
      set(object, "Equipment.inService", true);
    }
    if (now instanceof Shunt bank && !bank.getBlocks().isEmpty()) {
      set(object, "ShuntCompensator.sections", bank.getSectionsInService());
    } else if (now instanceof Equipment unit
        && !(now instanceof Shunt)
        && closed
        && solution.isLive(unit.getBus())) {
      setPower(object, unit instanceof Load load ? Solution.demand(load, 1) : solution.power(unit));
      setTarget(object, unit.getBus());
    }
  }

  private void setPower(Resource object, Complex power) {
    if (object.is("EnergySource")) {
      set(object, "EnergySource.activePower", power.getReal());
      set(object, "EnergySource.reactivePower", power.getImaginary());
      return;
    }
    String owner =
        switch (object.type()) {
          case "ConformLoad", "NonConformLoad", "StationSupply" -> "EnergyConsumer";
          case "SynchronousMachine", "AsynchronousMachine" -> "RotatingMachine";
          case "VsConverter", "CsConverter" -> "ACDCConverter";
          default -> object.type();
        };
    if (!object.is("StaticVarCompensator")) {
      set(object, owner + ".p", power.getReal());
    }
    set(object, owner + ".q", power.getImaginary());
  }

  private void setTarget(Resource object, Bus own) {
    if (object.flag("regulationStatus", false)) {
      set(object, "EquivalentInjection.regulationTarget", solution.kv(own));
    } else if ("voltagePcc".equals(object.text("qPccControl"))) {
      set(object, "VsConverter.targetUpcc", solution.kv(busAt(object, "PccTerminal").orElse(own)));
    }
    object
        .known("RegulatingControl")
        .filter(control -> "voltage".equals(control.text("mode")))
        .ifPresent(
            control ->
                set(
                    control,
                    "RegulatingControl.targetValue",
                    solution.kv(busAt(control, "Terminal").orElse(own))));
  }

  private Optional<Bus> busAt(Resource object, String key) {
    return object
        .known(key)
        .filter(solution.source().nodes()::hasNode)
        .map(solution::bus)
        .filter(solution::isLive);
  }

  /** Copies an SSH of the source. */
  RdfWriter rewrite(XMLStreamReader xml, RdfWriter out) throws XMLStreamException {
    while (xml.hasNext()) {
      if (xml.next() != XMLStreamConstants.START_ELEMENT) {
        continue;
      }
      String about = xml.getAttributeValue(Document.RDF, "about");
      String uri = about == null ? "#" + xml.getAttributeValue(Document.RDF, "ID") : about;
      if ("FullModel".equals(xml.getLocalName())) {
        Part.text(xml);
        continue;
      }
      Optional<Resource> object = solution.model().find(Resource.idOf(uri));
      Map<String, Object> values = object.map(pending::remove).orElse(Map.of());
      Set<String> replaced =
          values.keySet().stream().map(Hypotheses::key).collect(Collectors.toSet());
      out.describeLike(xml, uri);
      while (xml.next() != XMLStreamConstants.END_ELEMENT) {
        if (xml.isStartElement() && replaced.contains(key(xml.getLocalName()))) {
          Part.text(xml);
        } else if (xml.isStartElement()) {
          out.copy(xml);
        }
      }
      end(values, out);
    }
    return out;
  }

  private static String key(String property) {
    return property.substring(property.lastIndexOf('.') + 1);
  }

  /** Adds the objects that no SSH of the source describes. */
  void addTheRest(RdfWriter out) throws XMLStreamException {
    for (Map.Entry<Resource, Map<String, Object>> entry : pending.entrySet()) {
      out.describe(entry.getKey().type(), entry.getKey().uri());
      end(entry.getValue(), out);
    }
  }

  private static void end(Map<String, Object> values, RdfWriter out) throws XMLStreamException {
    for (Map.Entry<String, Object> value : values.entrySet()) {
      out.put(value.getKey(), value.getValue());
    }
    out.end();
  }
}
