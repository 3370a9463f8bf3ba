package org.truebus.format.pandapower.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;
import org.truebus.io.importer.Entry;
import org.truebus.io.importer.Importer;
import org.truebus.io.importer.TapSteps;
import org.truebus.io.importer.Windings;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Network;
import org.truebus.model.Transformer;
import org.truebus.model.support.Elements;
import org.truebus.model.support.TapRange;

/** Turns transformers into the π equivalents of pandapower's T model, or into its π model. */
final class Transformers {
  private static final List<String> SIDES = List.of("hv", "mv", "lv");

  private final Importer importer;
  private final Network network;
  private final SavedOptions options;
  private final Characteristics taps;

  /** A transformer of two windings, or one leg of three. */
  private static final class Unit {
    /** The voltage of each side, in kV; its argument is the shift that a tap changer adds. */
    private Complex high;

    private Complex low;
    private double shift;

    /** The short-circuit impedance in pu of 1 MVA. */
    private Complex series;

    /** The power that the core takes at rated voltage, as an admittance in pu of 1 MVA. */
    private Complex core = Complex.ZERO;
  }

  Transformers(Importer importer, Net net) {
    this.options = net.options();
    this.taps = new Characteristics(net, "trafo_characteristic_table", "tap_dependency_table");
    this.importer = importer;
    this.network = importer.network();
  }

  Branch addTwoWindings(Entry row) throws InputException {
    requireCharacteristics(row, "");
    Unit unit = unit(row, position(row, "tap"));
    Bus from = importer.bus(row, "hv_bus");
    Bus to = importer.farEnd(row, Net.id(row), from, importer.bus(row, "lv_bus"));
    Transformer transformer =
        add(row, Elements.addTransformer(network, Net.id(row), from, to), unit);
    transformer.setRating(row.positive("sn_mva") * row.number("parallel", 1) * row.number("df", 1));
    transformer.setNameplate(Nameplates.twoWindings(row));
    recordTap(row, transformer);
    addSteps(row, transformer, (blank, position) -> add(row, blank, unit(row, position)));
    return transformer;
  }

  /** A transformer of two windings with its first tap changer at a position. */
  private Unit unit(Entry row, double position) throws InputException {
    double mva = row.positive("sn_mva");
    double parallel = row.number("parallel", 1);
    Unit unit = new Unit();
    unit.high = new Complex(row.positive("vn_hv_kv"));
    unit.low = new Complex(row.positive("vn_lv_kv"));
    unit.shift = options.keepsAngles() ? row.number("shift_degree", 0) : 0;
    unit.series = shortCircuit(row, "", position).divide(mva * parallel);
    unit.core = core(row, mva).multiply(parallel);
    for (String tap : List.of("tap", "tap2")) {
      double at = "tap".equals(tap) ? position : position(row, tap);
      switch (row.text(tap + "_side")) {
        case "hv" -> unit.high = unit.high.multiply(tapFactor(row, tap, at));
        case "lv" -> unit.low = unit.low.multiply(tapFactor(row, tap, at));
        default -> requireNoSide(row, tap);
      }
    }
    return unit;
  }

  /** NaN if it is not given, which leaves the windings at their rated voltages. */
  private static double position(Entry row, String tap) throws InputException {
    return row.number(tap + "_pos", Double.NaN);
  }

  private void addSteps(Entry row, Transformer transformer, TapSteps.Recipe recipe)
      throws InputException {
    int lowest = (int) row.remark("tap_min", 0);
    int highest = (int) row.remark("tap_max", 0);
    int present = (int) row.remark("tap_pos", row.remark("tap_neutral", 0));
    if (taps.governs(row)) {
      lowest = lastInTable(row, present, -1, row.remark("tap_min", Integer.MIN_VALUE));
      highest = lastInTable(row, present, 1, row.remark("tap_max", Integer.MAX_VALUE));
    }
    TapSteps.describe(row, transformer, new TapRange(lowest, highest), present, recipe);
  }

  private int lastInTable(Entry row, int start, int direction, double limit) throws InputException {
    int position = start;
    while (direction * (limit - position) > 0
        && taps.find(row, 0.0 + position + direction).isPresent()) {
      position += direction;
    }
    return position;
  }

  /** The legs run from the hv bus to a star point at its voltage, and from there to mv and lv. */
  List<Branch> addThreeWindings(Entry row) throws InputException {
    requireCharacteristics(row, "_hv", "_mv", "_lv");
    double[] mva = {
      row.positive("sn_hv_mva"), row.positive("sn_mv_mva"), row.positive("sn_lv_mva")
    };
    Bus high = importer.bus(row, "hv_bus");
    Bus star = importer.addInnerBus(row, Net.id(row) + "star", high);
    String lossSide = row.has("loss_side") ? row.text("loss_side") : options.lossSide();
    if ("star".equals(lossSide) || "star".equals(options.lossSide())) {
      Complex core =
          core(row, mva[0]).multiply(Math.pow(high.getBaseKv() / row.positive("vn_hv_kv"), 2));
      Net.describe(
              Elements.addShunt(network, star.getId(), star, core.getReal(), core.getImaginary()),
              row)
          .setInService(row.flag("in_service", true));
    } else if (!SIDES.contains(lossSide)) {
      row.error("loss_side " + ProblemLog.quote(lossSide) + " is not one of hv, mv, lv, star");
    }
    List<Transformer> legs = new ArrayList<>();
    for (int k = 0; k < 3; k++) {
      String side = SIDES.get(k);
      Complex core = side.equals(lossSide) ? core(row, mva[k]) : Complex.ZERO;
      TapSteps.Recipe recipe =
          (blank, position) -> {
            Unit unit = leg(row, side, position);
            unit.series = starLeg(row, mva, SIDES.indexOf(side), position);
            unit.core = core;
            Windings.keepApart(add(row, blank, unit));
          };
      Bus to = k == 0 ? star : importer.bus(row, side + "_bus");
      Transformer leg =
          Elements.addTransformer(network, Net.id(row) + side, k == 0 ? high : star, to);
      recipe.fill(leg, position(row, "tap"));
      leg.setRating(mva[k]);
      if (side.equals(row.text("tap_side"))) {
        addSteps(row, leg, recipe);
      }
      legs.add(leg);
    }
    Net.describe(Elements.addThreeWindings(network, Net.id(row), legs), row)
        .setNameplate(Nameplates.threeWindings(row, SIDES, mva));
    return List.copyOf(legs);
  }

  private Complex starLeg(Entry row, double[] mva, int leg, double position) throws InputException {
    double[] r = new double[3];
    double[] x = new double[3];
    for (int k = 0; k < 3; k++) {
      Complex pair =
          shortCircuit(row, "_" + SIDES.get(k), position)
              .divide(Math.min(mva[k], mva[(k + 1) % 3]));
      r[k] = pair.getReal();
      x[k] = pair.getImaginary();
    }
    return new Complex(Windings.star(r)[leg], Windings.star(x)[leg]);
  }

  private Unit leg(Entry row, String side, double position) throws InputException {
    Unit unit = new Unit();
    unit.high = new Complex(row.positive("vn_hv_kv"));
    unit.low = new Complex(row.positive("vn_" + side + "_kv"));
    unit.shift = options.keepsAngles() ? row.number("shift_" + side + "_degree", 0) : 0;
    if (side.equals(row.text("tap_side"))) {
      boolean atStar = row.flag("tap_at_star_point", false);
      Complex tap = tapFactor(row, "tap", position);
      Complex factor = atStar ? tap.reciprocal() : tap;
      if ("hv".equals(side) == atStar) {
        unit.low = unit.low.multiply(factor);
      } else {
        unit.high = unit.high.multiply(factor);
      }
    }
    return unit;
  }

  private static void requireNoSide(Entry row, String tap) throws InputException {
    String side = row.text(tap + "_side");
    if (!Set.of("", "nan", "None").contains(side)) {
      row.error(tap + "_side " + ProblemLog.quote(side) + " is neither hv nor lv");
    }
  }

  private void requireCharacteristics(Entry row, String... sides) throws InputException {
    taps.require(row, position(row, "tap"));
    for (String side : sides) {
      if (row.flag("tap_dependent_impedance", false)
          && shortCircuit(row, side, position(row, "tap")).isNaN()) {
        row.error(
            "its characteristic is missing, or has no point at tap_pos and is neither linear nor quadratic");
      }
    }
  }

  private Complex shortCircuit(Entry row, String side, double position) throws InputException {
    double r = taps.value(row, "vkr" + side + "_percent", position) / 100;
    return new Complex(
        r, Windings.quadrature(taps.value(row, "vk" + side + "_percent", position) / 100, r));
  }

  private static Complex core(Entry row, double mva) throws InputException {
    double loss = row.number("pfe_kw", 0) / 1e3;
    return new Complex(
        loss, -Windings.quadrature(Math.abs(row.number("i0_percent", 0)) / 100 * mva, loss));
  }

  /** What a tap changer does to the voltage of its side. */
  private Complex tapFactor(Entry row, String tap, double position) throws InputException {
    Optional<Entry> step = "tap".equals(tap) ? taps.find(row, position) : Optional.empty();
    if (step.isPresent()) {
      return ComplexUtils.polar2Complex(
          step.get().positive("voltage_ratio"), Math.toRadians(step.get().number("angle_deg", 0)));
    }
    if (Double.isNaN(position) || !row.has(tap + "_neutral")) {
      return Complex.ONE;
    }
    double steps = position - row.number(tap + "_neutral");
    double size = steps * row.number(tap + "_step_percent", 0) / 100;
    double angle = Math.toRadians(row.number(tap + "_step_degree", 0));
    String type = row.text(tap + "_changer_type");
    if (row.has(tap + "_phase_shifter") && type.isEmpty()
        || !row.hasColumn(tap + "_changer_type")) {
      type = row.flag(tap + "_phase_shifter", false) ? "Ideal" : "Ratio";
    }
    return switch (type) {
      case "Ideal" ->
          ComplexUtils.polar2Complex(1, angle == 0 ? 2 * Math.asin(size / 2) : steps * angle);
      case "Ratio", "Symmetrical" -> ComplexUtils.polar2Complex(1, angle).multiply(size).add(1);
      default -> Complex.ONE;
    };
  }

  private void recordTap(Entry row, Transformer transformer) throws InputException {
    int direction = "lv".equals(row.text("tap_side")) ? -1 : 1;
    double step = row.number("tap_step_percent", 0) / 100;
    transformer.setTapStep(
        direction
            * step
            * transformer.getRatio()
            / tapFactor(row, "tap", position(row, "tap")).abs());
    transformer.setTapPosition((int) row.number("tap_pos", 0));
    transformer.setTapMin((int) row.number("tap_min", 0));
    transformer.setTapMax((int) row.number("tap_max", 0));
  }

  private Transformer add(Entry row, Transformer transformer, Unit unit) throws InputException {
    double low = unit.low.abs() / transformer.getTo().getBaseKv();
    double ratio = unit.high.abs() / transformer.getFrom().getBaseKv() / low;
    transformer.setRatio(ratio);
    transformer.setShift(
        unit.shift + Math.toDegrees(unit.high.getArgument() - unit.low.getArgument()));
    double rebase = low * low * network.getBaseMva();
    Complex z = unit.series.multiply(rebase);
    Complex y = unit.core.divide(rebase);
    if (options.hasPiTransformers()) {
      transformer.setR(z.getReal());
      transformer.setX(z.getImaginary());
      transformer.setG(y.getReal());
      transformer.setB(y.getImaginary());
      return transformer;
    }
    Complex near =
        new Complex(
            z.getReal() * row.number("leakage_resistance_ratio_hv", 0.5),
            z.getImaginary() * row.number("leakage_reactance_ratio_hv", 0.5));
    Complex far = z.subtract(near);
    Complex series = z.add(near.multiply(far).multiply(y));
    transformer.setR(series.getReal());
    transformer.setX(series.getImaginary());
    if (series.abs() > 0) {
      Complex atFrom = far.multiply(y).divide(series);
      Complex excess = near.multiply(y).divide(series).subtract(atFrom);
      transformer.setG(2 * atFrom.getReal());
      transformer.setB(2 * atFrom.getImaginary());
      transformer.setGTo(excess.getReal());
      transformer.setBTo(excess.getImaginary());
    }
    return transformer;
  }
}
