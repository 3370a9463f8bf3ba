package org.truebus.format.pgm.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.truebus.io.InputException;
import org.truebus.io.importer.Entry;
import org.truebus.io.importer.Importer;
import org.truebus.io.importer.TapSteps;
import org.truebus.io.importer.Windings;
import org.truebus.model.Bus;
import org.truebus.model.Network;
import org.truebus.model.NetworkFactory;
import org.truebus.model.Transformer;
import org.truebus.model.TransformerNameplate;
import org.truebus.model.support.Elements;
import org.truebus.model.support.TapRange;

/** Turns the data sheets of transformers into per-unit equivalents at their present taps. */
final class Transformers {
  private static final double DEGREES_PER_HOUR = 30;
  private static final List<String> PAIRS = List.of("12", "23", "13");
  private static final List<String> CONNECTIONS = List.of("Y", "YN", "D", "Z", "ZN");

  private final Importer importer;
  private final Network network;

  /**
   * A tap changer, whose voltage rises towards {@code max} even where that is below {@code min}.
   */
  private record Tap(int side, int position, int min, int max, int nominal, double size) {
    static Tap of(Entry entry, int sides) throws InputException {
      int min = entry.integer("tap_min", 0);
      int max = entry.integer("tap_max", 0);
      int nominal = entry.integer("tap_nom", 0);
      int position = entry.integer("tap_pos", nominal);
      return new Tap(
          entry.code("tap_side", 0, sides - 1, 0),
          Math.max(Math.min(min, max), Math.min(position, Math.max(min, max))),
          min,
          max,
          nominal,
          entry.number("tap_size", 0) * (max > min ? 1 : -1));
    }

    Tap at(double other) {
      return new Tap(side, (int) other, min, max, nominal, size);
    }

    /** The voltage of a winding, counted from 0. */
    double volts(Entry entry, int winding) throws InputException {
      return entry.positive("u" + (winding + 1))
          + (winding == side ? (position - nominal) * size : 0);
    }

    /** A short-circuit figure, which may differ at the two ends of the range. */
    double interpolate(Entry entry, String field) throws InputException {
      double middle = entry.number(field);
      boolean towardsMax = (long) (position - nominal) * (max - nominal) > 0;
      int end = towardsMax ? max : min;
      double atEnd = entry.number(field + (towardsMax ? "_max" : "_min"), middle);
      return end == nominal
          ? middle
          : middle + (atEnd - middle) * (position - nominal) / (end - nominal);
    }

    void record(Entry entry, Transformer transformer, double step, TapSteps.Recipe recipe)
        throws InputException {
      TapRange range = new TapRange(Math.min(min, max), Math.max(min, max));
      transformer.setTapPosition(position);
      transformer.setTapMin(range.lowest());
      transformer.setTapMax(range.highest());
      transformer.setTapStep(step);
      TapSteps.describe(entry, transformer, range, position, recipe);
    }

    /** A data sheet that is yet to get its windings. */
    TransformerNameplate nameplate(Entry entry) {
      TransformerNameplate plate = NetworkFactory.eINSTANCE.createTransformerNameplate();
      plate.setNoLoadLoss(entry.remark("p0", 0) / 1e3);
      plate.setNoLoadCurrent(100 * entry.remark("i0", 0));
      if (min != max) {
        plate.setTapWinding(side + 1);
        plate.setTapMin(Math.min(min, max));
        plate.setTapNeutral(nominal);
        plate.setTapMax(Math.max(min, max));
        plate.setTapVoltage(100 * size / entry.remark("u" + (side + 1), 1));
      }
      return plate;
    }
  }

  Transformers(Importer importer) {
    this.importer = importer;
    this.network = importer.network();
  }

  Transformer addTwoWindings(Entry entry, Bus from, Bus to) throws InputException {
    Transformer transformer = Elements.addTransformer(network, Extras.id(entry), from, to);
    Tap tap = Tap.of(entry, 2);
    setTwoWindings(transformer, entry, tap);
    double volts = tap.side() == 0 ? tap.volts(entry, 0) : -tap.volts(entry, 1);
    tap.record(
        entry,
        transformer,
        transformer.getRatio() * tap.size() / volts,
        (blank, position) -> setTwoWindings(blank, entry, tap.at(position)));
    TransformerNameplate plate = tap.nameplate(entry);
    plate.setVectorGroup(vectorGroup(entry, "winding_from", "winding_to", "clock"));
    addWinding(plate, entry, "sn", "uk", "pk");
    addWinding(plate, entry, "sn", "", "");
    transformer.setNameplate(plate);
    return transformer;
  }

  private void setTwoWindings(Transformer transformer, Entry entry, Tap tap) throws InputException {
    double u1 = tap.volts(entry, 0);
    double u2 = tap.volts(entry, 1);
    double sn = entry.positive("sn");
    setSeries(
        transformer,
        u1,
        u2,
        tap.interpolate(entry, "uk") / sn,
        tap.interpolate(entry, "pk") / sn / sn);
    setCore(transformer, entry, u2, sn);
    transformer.setShift(shift(entry.integer("clock", 0)));
    transformer.setRating(sn / 1e6);
  }

  /** Each leg runs from its node to a star point at the voltage of the first winding. */
  List<Transformer> addThreeWindings(Entry entry) throws InputException {
    Tap tap = Tap.of(entry, 3);
    List<Bus> nodes =
        List.of(
            importer.bus(entry, "node_1"),
            importer.bus(entry, "node_2"),
            importer.bus(entry, "node_3"));
    Bus star = importer.addInnerBus(entry, Extras.id(entry) + "star", nodes.get(0));
    double u1 = tap.volts(entry, 0);
    List<Transformer> legs = new ArrayList<>();
    TransformerNameplate plate = tap.nameplate(entry);
    plate.setVectorGroup(
        vectorGroup(entry, "winding_1", "winding_2", "clock_12", "winding_3", "clock_13"));
    for (int side = 0; side < 3; side++) {
      Transformer leg =
          Elements.addTransformer(
              network, Extras.id(entry) + "w" + (side + 1), nodes.get(side), star);
      setLeg(leg, entry, side, tap, u1);
      leg.setFromClosed(entry.number("status_" + (side + 1)) != 0);
      legs.add(Extras.describe(leg, entry));
      addWinding(
          plate, entry, "sn_" + (side + 1), "uk_" + PAIRS.get(side), "pk_" + PAIRS.get(side));
    }
    // The star point keeps its present voltage as the tap moves, so that one leg alone changes.
    tap.record(
        entry,
        legs.get(tap.side()),
        0,
        (blank, position) -> setLeg(blank, entry, tap.side(), tap.at(position), u1));
    Extras.describe(Elements.addThreeWindings(network, Extras.id(entry), legs), entry)
        .setNameplate(plate);
    return legs;
  }

  private void setLeg(Transformer leg, Entry entry, int side, Tap tap, double starVolts)
      throws InputException {
    double[] sn = {entry.positive("sn_1"), entry.positive("sn_2"), entry.positive("sn_3")};
    double[] z = new double[3];
    double[] r = new double[3];
    for (int pair = 0; pair < 3; pair++) {
      double rating = Math.min(sn[pair], sn[(pair + 1) % 3]);
      z[pair] = tap.interpolate(entry, "uk_" + PAIRS.get(pair)) / rating;
      r[pair] = tap.interpolate(entry, "pk_" + PAIRS.get(pair)) / rating / rating;
    }
    setSeries(
        leg, tap.volts(entry, side), starVolts, Windings.star(z)[side], Windings.star(r)[side]);
    Windings.keepApart(leg);
    leg.setRating(sn[side] / 1e6);
    if (side == 0) {
      setCore(leg, entry, starVolts, sn[0]);
    } else {
      leg.setShift(shift(-entry.integer("clock_1" + (side + 1), 0)));
    }
  }

  private static void addWinding(
      TransformerNameplate plate, Entry entry, String sn, String uk, String pk) {
    double volts = entry.remark("u" + (plate.getWindings().size() + 1), 0);
    Windings.add(
        plate,
        entry.remark(sn, 0) / 1e6,
        volts / 1e3,
        100 * entry.remark(uk, 0),
        entry.remark(pk, 0) / 1e3);
  }

  /** Joins the fields of connections and clock numbers, as in YNd5; empty if one is not given. */
  private static String vectorGroup(Entry entry, String... fields) {
    StringBuilder group = new StringBuilder();
    for (String field : fields) {
      int code = (int) entry.remark(field, -1);
      if (field.startsWith("clock")) {
        group.append(Math.floorMod((int) entry.remark(field, 0), 12));
      } else if (code >= 0 && code < CONNECTIONS.size()) {
        String letters = CONNECTIONS.get(code);
        group.append(group.isEmpty() ? letters : letters.toLowerCase(Locale.ROOT));
      } else {
        return "";
      }
    }
    return group.toString();
  }

  private static double shift(int clock) {
    return Math.IEEEremainder(clock * DEGREES_PER_HOUR, 360);
  }

  /** The impedance's size and real part are given per volt squared of the to side. */
  private void setSeries(Transformer transformer, double u1, double u2, double z, double r) {
    double scale = perUnit(transformer, u2);
    transformer.setRatio(
        u1 / u2 * transformer.getTo().getBaseKv() / transformer.getFrom().getBaseKv());
    transformer.setR(r * scale);
    transformer.setX(Windings.quadrature(z, r) * scale);
  }

  private void setCore(Transformer transformer, Entry entry, double u2, double sn)
      throws InputException {
    double scale = perUnit(transformer, u2);
    double loss = entry.number("p0", 0);
    transformer.setG(loss / scale);
    transformer.setB(-Windings.quadrature(entry.number("i0", 0) * sn, loss) / scale);
  }

  private double perUnit(Transformer transformer, double u2) {
    return Math.pow(u2 / transformer.getTo().getBaseKv(), 2) * network.getBaseMva();
  }
}
