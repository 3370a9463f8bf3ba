package org.truebus.format.cgmes.internal.read;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.truebus.format.cgmes.internal.rdf.Model;
import org.truebus.format.cgmes.internal.rdf.Resource;
import org.truebus.io.importer.Groups;
import org.truebus.model.Equipment;
import org.truebus.model.Generator;
import org.truebus.model.Load;

/**
 * A converter that holds the DC voltage often has no power in SSH. It takes what its link needs.
 */
final class DcLinks {
  private DcLinks() {}

  static void balance(Conversion conversion) {
    Model model = conversion.model();
    Groups<Resource> links = new Groups<>();
    for (Resource terminal : model.all("DCTerminal", "ACDCConverterDCTerminal")) {
      Optional<Resource> node =
          terminal.known("DCNode").or(() -> terminal.known("DCTopologicalNode"));
      terminal.known("DCConductingEquipment").ifPresent(it -> links.join(it, node.orElse(it)));
    }
    Map<Resource, Double> drawn = new HashMap<>();
    Map<Resource, Equipment> slacks = new HashMap<>();
    for (Resource converter : model.all("VsConverter", "CsConverter")) {
      Resource terminal = conversion.nodes().terminals(converter, 1).get(0);
      if (conversion.attachments().get(terminal).element() instanceof Equipment unit
          && unit.isInService()) {
        double p = unit instanceof Load load ? load.getP() : -((Generator) unit).getP();
        drawn.merge(links.find(converter), p - converter.number("poleLossP", 0), Double::sum);
        if (p == 0 && List.of("udc", "dcVoltage").contains(converter.text("pPccControl"))) {
          slacks.putIfAbsent(links.find(converter), unit);
        }
      }
    }
    slacks.forEach(
        (link, unit) -> {
          if (unit instanceof Load load) {
            load.setP(0 - drawn.get(link));
          } else {
            ((Generator) unit).setP(drawn.get(link));
          }
        });
  }
}
