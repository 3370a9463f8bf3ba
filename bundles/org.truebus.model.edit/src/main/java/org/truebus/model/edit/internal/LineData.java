package org.truebus.model.edit.internal;

import java.util.Map;
import org.eclipse.emf.ecore.EAttribute;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.truebus.model.Line;
import org.truebus.model.LineNameplate;
import org.truebus.model.Network;
import org.truebus.model.NetworkFactory;
import org.truebus.model.NetworkPackage.Literals;

/** Turns a line's data sheet into per unit, and back. */
final class LineData {
  private LineData() {}

  static boolean hasSheet(Line line) {
    return line.getNameplate() != null
        && line.getNameplate().getLength() > 0
        && line.getNameplate().getParallel() > 0;
  }

  /** The per unit that one unit of a quantity on the sheet comes to; the MVA, for the current. */
  static double scale(Line line, LineNameplate plate, EStructuralFeature quantity) {
    Network network = Units.network(line);
    double ohms = Units.baseOhms(line.getTo(), network);
    double shunt = plate.getLength() * plate.getParallel() * ohms;
    return switch (quantity.getName()) {
      case "resistance", "reactance" -> plate.getLength() / plate.getParallel() / ohms;
      case "conductance" -> 1e-6 * shunt;
      case "capacitance" -> 2e-9 * Math.PI * network.getFrequency() * shunt;
      case "ratedCurrent" -> Math.sqrt(3) * Units.kv(line.getTo()) * plate.getParallel();
      default -> Double.NaN;
    };
  }

  /** What each quantity of the sheet decides. */
  static final Map<EAttribute, EAttribute> DECIDES =
      Map.of(
          Literals.LINE_NAMEPLATE__RESISTANCE, Literals.IMPEDANCE_BRANCH__R,
          Literals.LINE_NAMEPLATE__REACTANCE, Literals.IMPEDANCE_BRANCH__X,
          Literals.LINE_NAMEPLATE__CONDUCTANCE, Literals.IMPEDANCE_BRANCH__G,
          Literals.LINE_NAMEPLATE__CAPACITANCE, Literals.IMPEDANCE_BRANCH__B,
          Literals.LINE_NAMEPLATE__RATED_CURRENT, Literals.BRANCH__RATING);

  /** A copy of its sheet; or else the sheet that gives its per-unit values at a length. */
  static LineNameplate sheet(Line line, double length) {
    if (hasSheet(line)) {
      return EcoreUtil.copy(line.getNameplate());
    }
    LineNameplate plate = NetworkFactory.eINSTANCE.createLineNameplate();
    plate.setLength(length);
    DECIDES.forEach((quantity, value) -> plate.eSet(quantity, onSheet(line, plate, quantity)));
    return plate;
  }

  private static double onSheet(Line line, LineNameplate plate, EAttribute quantity) {
    return Units.tidy((Double) line.eGet(DECIDES.get(quantity)) / scale(line, plate, quantity));
  }

  /** Gives a line a sheet, and the per-unit values that follow from it. */
  static void apply(Edit edit, Line line, LineNameplate plate) {
    if (!EcoreUtil.equals(plate, line.getNameplate())) {
      edit.set(line, Literals.LINE__NAMEPLATE, plate);
    }
    DECIDES.forEach(
        (quantity, value) ->
            edit.set(
                line,
                value,
                Units.tidy((Double) plate.eGet(quantity) * scale(line, plate, quantity))));
  }

  /**
   * Carries a per-unit value that was typed back to the sheet, which then is no longer its type's.
   */
  static void follow(Edit edit, Line line, EStructuralFeature typed) {
    DECIDES.forEach(
        (quantity, value) -> {
          if (value == typed && hasSheet(line) && Units.kv(line.getTo()) > 0) {
            edit.set(line.getNameplate(), quantity, onSheet(line, line.getNameplate(), quantity));
            edit.set(line.getNameplate(), Literals.LINE_NAMEPLATE__TYPE, "");
          }
        });
  }
}
