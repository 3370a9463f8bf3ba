package org.truebus.format.cgmes.internal.read;

import java.util.List;
import org.truebus.format.cgmes.internal.rdf.Model;
import org.truebus.format.cgmes.internal.rdf.Resource;
import org.truebus.io.InputException;
import org.truebus.io.importer.Windings;
import org.truebus.model.Bus;
import org.truebus.model.ImpedanceBranch;
import org.truebus.model.Network;
import org.truebus.model.Switch;
import org.truebus.model.SwitchType;
import org.truebus.model.Transformer;
import org.truebus.model.support.Elements;

/** Reads lines, series compensators, equivalent branches and switches. */
final class Branches {
  static final String[] SWITCHES = {
    "Breaker", "DisconnectingCircuitBreaker", "Recloser", "Disconnector", "LoadBreakSwitch",
    "Sectionaliser", "GroundDisconnector", "Fuse", "Jumper", "Switch"
  };

  private final Conversion conversion;
  private final Nodes nodes;

  Branches(Conversion conversion) {
    this.conversion = conversion;
    nodes = conversion.nodes();
  }

  void read() throws InputException {
    Model model = conversion.model();
    model.each(model.all("ACLineSegment", "SeriesCompensator", "EquivalentBranch"), this::addLine);
    model.each(model.all(SWITCHES), this::addSwitch);
  }

  private void addLine(Resource object) {
    List<Resource> ends = nodes.terminals(object, 2);
    Network network = conversion.network();
    Bus from = nodes.bus(ends.get(0));
    Bus to = conversion.farEnd(ends.get(0), ends.get(1));
    double kv = nodes.kv(ends.get(1));
    double ratio = kv / nodes.kv(ends.get(0));
    ImpedanceBranch line =
        ratio == 1
            ? Elements.addLine(network, object.id(), from, to)
            : Elements.addTransformer(network, object.id(), from, to);
    double ohms = kv * kv / Conversion.BASE_MVA;
    line.setR(object.number("r", 0) / ohms);
    line.setX(object.number("x") / ohms);
    line.setG(object.number("gch", 0) * ohms);
    line.setB(object.number("bch", 0) * ohms);
    if (line instanceof Transformer between) {
      between.setRatio(ratio);
      Windings.keepApart(between);
      conversion.note(
          "a line between two base voltages becomes a transformer of their ratio", object);
    }
    if (differs(object, "r") || differs(object, "x")) {
      conversion.note("its impedance from end 1 is used in both directions", object);
    }
    conversion.attach(line, ends.get(0), ends.get(1));
  }

  private static boolean differs(Resource object, String key) {
    return object.has(key + "21") && object.number(key + "21") != object.number(key, 0);
  }

  private void addSwitch(Resource object) {
    if (object.is("GroundDisconnector") && nodes.terminals(object).size() == 1) {
      return;
    }
    List<Resource> ends = nodes.terminals(object, 2);
    Bus from = nodes.bus(ends.get(0));
    Bus to = nodes.bus(ends.get(1));
    if (from.equals(to)) {
      conversion.note("a switch within one bus is left out", object);
      return;
    }
    Switch device = Elements.addSwitch(conversion.network(), object.id(), from, to);
    device.setSwitchType(kind(object));
    device.setNormallyOpen(object.flag("normalOpen", false));
    device.setRetained(object.flag("retained", false));
    conversion.attach(device, ends.get(0), ends.get(1));
    boolean open = object.flag("open", device.isNormallyOpen());
    Elements.setClosed(device, !open && device.isFromClosed() && device.isToClosed());
  }

  private static SwitchType kind(Resource object) {
    return switch (object.type()) {
      case "Breaker", "DisconnectingCircuitBreaker", "Recloser" -> SwitchType.BREAKER;
      case "Disconnector" -> SwitchType.DISCONNECTOR;
      case "LoadBreakSwitch", "Sectionaliser" -> SwitchType.LOAD_BREAK;
      case "GroundDisconnector" -> SwitchType.EARTHING;
      case "Fuse" -> SwitchType.FUSE;
      case "Jumper" -> SwitchType.JUMPER;
      default -> SwitchType.UNSPECIFIED;
    };
  }
}
