package org.truebus.format.cgmes.internal.read;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.truebus.format.cgmes.internal.rdf.Model;
import org.truebus.format.cgmes.internal.rdf.Resource;
import org.truebus.model.support.TapRange;

/** A ratio or phase tap changer of any kind. */
final class TapChanger {
  /** Phase before ratio: a transformer that has both is reported by its phase tap. */
  static final List<String> KINDS =
      List.of(
          "PhaseTapChangerTabular",
          "PhaseTapChangerAsymmetrical",
          "PhaseTapChangerSymmetrical",
          "PhaseTapChangerLinear",
          "RatioTapChanger");

  private static final double MAX_STEP = 1e6;

  private final Resource object;
  private final boolean atFar;
  private final double reactance;
  private final int low;
  private final int high;
  private final double position;
  private final Map<Integer, Tap> table = new HashMap<>();

  /**
   * Reads one.
   *
   * @param atFar whether it is at the to end of the branch
   * @param reactance that of the branch, in ohms at the changer's own winding
   */
  TapChanger(Conversion conversion, Resource object, boolean atFar, double reactance) {
    this.object = object;
    this.atFar = atFar;
    this.reactance = reactance;
    low = step(object, "lowStep");
    high = step(object, "highStep");
    Model model = conversion.model();
    double assumed =
        object.number("step", object.number("normalStep", object.number("neutralStep", low)));
    Optional<Resource> solved = model.referrer("SvTapStep", "TapChanger", object);
    position =
        conversion.setting(
            object, assumed, solved.map(it -> it.number("position")).orElse(assumed));
    conversion.tapPositions().put(object, position);
    if (Math.abs(position) > MAX_STEP || low > high) {
      throw object.fault("its steps are out of order; correct lowStep, highStep and step");
    }
    if (position < low || position > high) {
      conversion.note("its position lies beyond its range", object);
    }
    String kind = object.is("RatioTapChanger") ? "RatioTapChangerTable" : "PhaseTapChangerTable";
    object
        .optional(kind)
        .ifPresent(it -> model.referring(kind + "Point", kind, it).forEach(this::addRow));
    if (object.is("PhaseTapChangerTabular")
        && !IntStream.rangeClosed(low, high).allMatch(table::containsKey)) {
      conversion.note("the steps that its table lacks are taken as neutral", object);
    }
  }

  private static int step(Resource object, String key) {
    double step = object.number(key);
    if (Math.abs(step) > MAX_STEP || step != Math.rint(step)) {
      throw object.fault("its " + key + " is no tap position; give a whole number");
    }
    return (int) step;
  }

  private void addRow(Resource row) {
    table.put(
        step(row, "step"),
        new Tap(
            row.has("ratio") ? row.positive("ratio") : 1,
            row.number("angle", 0),
            1 + row.number("r", 0) / 100,
            1 + row.number("x", 0) / 100,
            1 + row.number("g", 0) / 100,
            1 + row.number("b", 0) / 100));
  }

  Resource object() {
    return object;
  }

  double position() {
    return position;
  }

  /** Its positions, which always include the present one. */
  TapRange range() {
    int present = (int) Math.round(position);
    return new TapRange(Math.min(low, present), Math.max(high, present));
  }

  /** What it does at a position, as the from end of the branch sees it. */
  Tap at(double step) {
    int below = (int) Math.floor(step);
    Tap tap = step == below ? own(below) : own(below).towards(own(below + 1), step - below);
    return atFar ? tap.moved() : tap;
  }

  private Tap own(int step) {
    if (table.containsKey(step)) {
      return table.get(step);
    }
    return switch (object.type()) {
      case "RatioTapChanger" -> Tap.of(1 + rise(step, "stepVoltageIncrement") / 100, 0, 1);
      case "PhaseTapChangerTabular" -> Tap.NEUTRAL;
      case "PhaseTapChangerAsymmetrical" -> {
        Complex ratio = boosted(step);
        yield Tap.of(ratio.abs(), Math.toDegrees(ratio.getArgument()), reactanceScale(step));
      }
      default -> Tap.of(1, Math.toDegrees(angle(step)), reactanceScale(step));
    };
  }

  private double rise(int step, String increment) {
    return (step - object.number("neutralStep")) * object.number(increment, 0);
  }

  private Complex boosted(int step) {
    double direction = Math.toRadians(object.number("windingConnectionAngle", 90));
    return ComplexUtils.polar2Complex(1, direction)
        .multiply(rise(step, "voltageStepIncrement") / 100)
        .add(1);
  }

  private double angle(int step) {
    return object.is("PhaseTapChangerLinear")
        ? Math.toRadians(rise(step, "stepPhaseShiftIncrement"))
        : 2 * Math.atan(rise(step, "voltageStepIncrement") / 200);
  }

  /** The reactance rises from xMin to xMax with the square of the voltage that is added. */
  private double reactanceScale(int step) {
    double least = object.number("xMin", 0) > 0 ? object.number("xMin") : reactance;
    double most = object.number("xMax", 0);
    double reach = Math.max(added(low), added(high));
    if (reactance <= 0 || most < least || reach == 0) {
      return 1;
    }
    return (least + (most - least) * Math.pow(added(step) / reach, 2)) / reactance;
  }

  private double added(int step) {
    return Math.abs(
        object.is("PhaseTapChangerAsymmetrical")
            ? rise(step, "voltageStepIncrement")
            : Math.sin(angle(step) / 2));
  }
}
