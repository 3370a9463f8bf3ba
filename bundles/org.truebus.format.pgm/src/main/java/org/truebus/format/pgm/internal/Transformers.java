package org.truebus.format.pgm.internal;

import java.util.ArrayList;
import java.util.List;
import org.truebus.io.InputException;
import org.truebus.io.internal.Entry;
import org.truebus.io.internal.Importer;
import org.truebus.io.internal.Windings;
import org.truebus.model.Bus;
import org.truebus.model.Network;
import org.truebus.model.Transformer;
import org.truebus.model.support.Elements;

/** Turns the data sheets of transformers into per-unit equivalents at their present taps. */
final class Transformers {
  private static final double DEGREES_PER_HOUR = 30;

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

    void record(Transformer transformer, double step) {
      transformer.setTapPosition(position);
      transformer.setTapMin(Math.min(min, max));
      transformer.setTapMax(Math.max(min, max));
      transformer.setTapStep(step);
    }
  }

  Transformers(Importer importer) {
    this.importer = importer;
    this.network = importer.network();
  }

  Transformer addTwoWindings(Entry entry, Bus from, Bus to) throws InputException {
    Transformer transformer = Elements.addTransformer(network, Extras.id(entry), from, to);
    Tap tap = Tap.of(entry, 2);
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
    tap.record(transformer, transformer.getRatio() * tap.size() / (tap.side() == 0 ? u1 : -u2));
    return transformer;
  }

  /** Each leg runs from its node to a star point at the voltage of the first winding. */
  List<Transformer> addThreeWindings(Entry entry) throws InputException {
    Tap tap = Tap.of(entry, 3);
    double[] sn = {entry.positive("sn_1"), entry.positive("sn_2"), entry.positive("sn_3")};
    List<String> pairs = List.of("12", "23", "13");
    double[] z = new double[3];
    double[] r = new double[3];
    for (int pair = 0; pair < 3; pair++) {
      double rating = Math.min(sn[pair], sn[(pair + 1) % 3]);
      z[pair] = tap.interpolate(entry, "uk_" + pairs.get(pair)) / rating;
      r[pair] = tap.interpolate(entry, "pk_" + pairs.get(pair)) / rating / rating;
    }
    List<Bus> nodes =
        List.of(
            importer.bus(entry, "node_1"),
            importer.bus(entry, "node_2"),
            importer.bus(entry, "node_3"));
    Bus star = importer.addInnerBus(entry, Extras.id(entry) + "star", nodes.get(0));
    double u1 = tap.volts(entry, 0);
    List<Transformer> legs = new ArrayList<>();
    for (int side = 0; side < 3; side++) {
      Transformer leg =
          Elements.addTransformer(
              network, Extras.id(entry) + "w" + (side + 1), nodes.get(side), star);
      double volts = tap.volts(entry, side);
      setSeries(leg, volts, u1, Windings.star(z)[side], Windings.star(r)[side]);
      Windings.keepApart(leg);
      leg.setShift(side == 0 ? 0 : shift(-entry.integer("clock_1" + (side + 1), 0)));
      leg.setFromClosed(entry.number("status_" + (side + 1)) != 0);
      leg.setRating(sn[side] / 1e6);
      legs.add(Extras.describe(leg, entry));
    }
    setCore(legs.get(0), entry, u1, sn[0]);
    return legs;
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
