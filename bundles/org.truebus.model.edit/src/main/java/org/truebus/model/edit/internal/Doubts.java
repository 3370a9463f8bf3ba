package org.truebus.model.edit.internal;

import java.util.ArrayList;
import java.util.List;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Element;
import org.truebus.model.Generator;
import org.truebus.model.Network;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.TapStep;
import org.truebus.model.Transformer;
import org.truebus.model.TransformerNameplate;
import org.truebus.model.Winding;
import org.truebus.model.support.Elements;
import org.truebus.model.validation.Violation;

/** What can be computed, but is likely to be a slip of the hand. Only an editor warns of these. */
final class Doubts {
  private final List<Violation> found = new ArrayList<>();

  private Doubts() {}

  static List<Violation> of(Network network) {
    Doubts doubts = new Doubts();
    network.getGenerators().forEach(doubts::check);
    for (Branch branch : network.getBranches()) {
      if (!(branch instanceof Transformer transformer)) {
        doubts.checkLevels(branch);
      } else if (transformer.getNameplate() != null) {
        doubts.check(new TransformerData(transformer, List.of(transformer)));
      }
    }
    network.getThreeWindingTransformers().stream()
        .filter(group -> TransformerData.star(group).isPresent())
        .forEach(
            group ->
                doubts.check(
                    new TransformerData(
                        group, List.of(group.getFirst(), group.getSecond(), group.getThird()))));
    return doubts.found;
  }

  private void check(Generator generator) {
    Bus bus = generator.getBus();
    if (bus != null
        && bus.getType() == BusType.PQ
        && generator.isInService()
        && generator.getVoltageSetpoint() != 1) {
      warn(
          generator,
          Literals.GENERATOR__VOLTAGE_SETPOINT,
          "its set-point is not held, because " + Elements.label(bus) + " is a load bus (PQ)");
    }
  }

  private void checkLevels(Branch branch) {
    double from = Units.kv(branch.getFrom());
    double to = Units.kv(branch.getTo());
    if (from > 0 && to > 0 && !Consequences.sameLevel(from, to)) {
      warn(
          branch,
          Literals.BRANCH__TO,
          "it joins "
              + Field.plain(from)
              + " kV to "
              + Field.plain(to)
              + " kV, which takes a transformer");
    }
  }

  private void check(TransformerData data) {
    if (data.nameplate().isEmpty() || !data.hasBases()) {
      return;
    }
    TransformerNameplate plate = data.nameplate().orElseThrow();
    Transformer first = data.legs().get(0);
    for (int k = 0; k < data.windings(); k++) {
      Winding winding = plate.getWindings().get(k);
      if (!Consequences.sameLevel(winding.getRatedVoltage(), data.bus(k).getBaseKv())) {
        warn(
            first,
            Literals.WINDING__RATED_VOLTAGE,
            "its winding of "
                + Field.plain(winding.getRatedVoltage())
                + " kV is on a bus of "
                + Field.plain(data.bus(k).getBaseKv())
                + " kV");
      }
      if (winding.getLoadLoss()
          > 10 * Math.abs(winding.getShortCircuitVoltage()) * winding.getRatedPower()) {
        warn(first, Literals.WINDING__LOAD_LOSS, "its copper loss is more than its uk allows");
      }
    }
    if (data.windings() == 2) {
      TapStep step = data.step(0, plate, first.getTapPosition(), 0);
      Winding winding = plate.getWindings().get(0);
      double z =
          Math.abs(winding.getShortCircuitVoltage())
              / 100
              * step.getXScale()
              * ((Network) first.eContainer()).getBaseMva()
              / winding.getRatedPower()
              / plate.getParallel();
      if (Math.abs(Math.hypot(first.getR(), first.getX()) / z - 1) > 0.02
          || Math.abs(first.getRatio() / step.getRatio() - 1) > 0.002) {
        warn(
            first,
            Literals.IMPEDANCE_BRANCH__X,
            "its per-unit values, which are used, differ from its nameplate");
      }
    }
  }

  private void warn(Element element, EStructuralFeature feature, String cause) {
    found.add(
        new Violation(
            Violation.Severity.WARNING, element, feature, Elements.label(element) + ": " + cause));
  }
}
