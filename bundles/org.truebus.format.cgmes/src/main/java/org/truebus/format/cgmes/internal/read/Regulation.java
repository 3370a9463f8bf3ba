package org.truebus.format.cgmes.internal.read;

import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.truebus.format.cgmes.internal.rdf.Resource;
import org.truebus.io.InputException;
import org.truebus.io.importer.Groups;
import org.truebus.io.importer.Importer;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Generator;
import org.truebus.model.Switch;

/** Decides which generators hold a voltage, and which takes up the balance of each island. */
final class Regulation {
  private final Conversion conversion;
  private final Importer importer;
  private final Nodes nodes;
  private final Groups<Bus> joined = new Groups<>();
  private final Groups<Bus> islands = new Groups<>();
  private final Map<Resource, Generator> generators = new LinkedHashMap<>();

  Regulation(Conversion conversion, Importer importer) {
    this.conversion = conversion;
    this.importer = importer;
    nodes = conversion.nodes();
  }

  void read() throws InputException {
    for (Branch branch : conversion.network().getBranches()) {
      if (branch.isFromClosed() && branch.isToClosed()) {
        islands.join(branch.getFrom(), branch.getTo());
        if (branch instanceof Switch) {
          joined.join(branch.getFrom(), branch.getTo());
        }
      }
    }
    conversion
        .attachments()
        .forEach(
            (terminal, at) -> {
              if (at.element() instanceof Generator unit) {
                generators.put(terminal.link("ConductingEquipment"), unit);
              }
            });
    conversion.model().each(List.copyOf(generators.keySet()), this::regulate);
    chooseReferences();
  }

  private void regulate(Resource object) {
    Generator unit = generators.get(object);
    Bus own = unit.getBus();
    unit.setVoltageSetpoint(own.getVm());
    if (object.flag("regulationStatus", false) && object.flag("regulationCapability", false)) {
      hold(object, own, object.number("regulationTarget", 0));
    } else if ("voltagePcc".equals(object.text("qPccControl"))) {
      hold(
          object,
          object.optional("PccTerminal").map(nodes::bus).orElse(own),
          object.number("targetUpcc", 0));
    } else if (object.flag("controlEnabled", true)) {
      object
          .optional("RegulatingControl")
          .filter(
              control -> "voltage".equals(control.text("mode")) && control.flag("enabled", true))
          .ifPresent(
              control ->
                  hold(
                      object,
                      control.optional("Terminal").map(nodes::bus).orElse(own),
                      control.number("targetValue", 0)));
    }
  }

  private void hold(Resource object, Bus target, double kv) {
    Generator unit = generators.get(object);
    Bus own = unit.getBus();
    double setpoint = kv > 0 && target.getBaseKv() > 0 ? kv / target.getBaseKv() : own.getVm();
    if (!joined.find(target).equals(joined.find(own))) {
      unit.setRegulatedBus(target);
      setpoint = nodes.isSolved(own) ? own.getVm() : setpoint;
      if (unit.isInService() && islands.find(target).equals(islands.find(own))) {
        conversion.note(Importer.REMOTE_CONTROL, object);
      }
    }
    importer.regulate(unit, setpoint, BusType.PV);
  }

  /** By reference priority, then by SV's angle reference, then by size. */
  private void chooseReferences() {
    Set<Bus> angleReferences = new HashSet<>();
    for (Resource island : conversion.model().all("TopologicalIsland")) {
      island
          .known("AngleRefTopologicalNode")
          .flatMap(nodes::busIn)
          .map(joined::find)
          .ifPresent(angleReferences::add);
    }
    Set<Bus> meshed = new HashSet<>();
    conversion.network().getBranches().stream()
        .filter(
            branch -> !(branch instanceof Switch) && branch.isFromClosed() && branch.isToClosed())
        .forEach(branch -> meshed.add(islands.find(branch.getFrom())));
    generators.keySet().stream()
        .filter(object -> generators.get(object).isInService())
        .filter(object -> !object.is("StaticVarCompensator"))
        .sorted(
            Comparator.comparingDouble(Regulation::priority)
                .thenComparing(
                    it -> !angleReferences.contains(joined.find(generators.get(it).getBus())))
                .thenComparing(it -> generators.get(it).getBus().getType() == BusType.PQ)
                .thenComparingDouble(it -> -generators.get(it).getP()))
        .map(generators::get)
        .forEachOrdered(
            unit -> {
              if (meshed.remove(islands.find(unit.getBus()))) {
                importer.regulate(unit, unit.getVoltageSetpoint(), BusType.REFERENCE);
              }
            });
  }

  private static double priority(Resource object) {
    double priority = object.number("referencePriority", 0);
    return priority > 0 ? priority : Double.POSITIVE_INFINITY;
  }
}
