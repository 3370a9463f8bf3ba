package org.truebus.format.psse.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.commons.math3.complex.Complex;
import org.truebus.io.InputException;
import org.truebus.io.importer.Entries;
import org.truebus.io.importer.Entry;
import org.truebus.io.importer.Importer;
import org.truebus.io.importer.TapSteps;
import org.truebus.io.importer.TapSteps.Ladder;
import org.truebus.io.importer.Windings;
import org.truebus.model.Bus;
import org.truebus.model.Network;
import org.truebus.model.Transformer;
import org.truebus.model.support.Elements;

/** Reads transformers of two and three windings, in every coding of CW, CZ and CM. */
final class Transformers {
  private static final List<String> BUSES = List.of("ibus", "jbus", "kbus");
  private static final List<String> PAIRS = List.of("1_2", "2_3", "3_1");

  /** The value of STAT that opens each winding alone. */
  static final List<Integer> OPENED_BY = List.of(4, 2, 3);

  /** The values of COD at which RMI and RMA bound the ratio, and the shift. */
  private static final Set<Integer> RATIO_CONTROLS = Set.of(1, 2);

  private static final Set<Integer> SHIFT_CONTROLS = Set.of(3, 5);

  private final Importer importer;
  private final Network network;
  private final Substations stations;
  private final Ids ids;
  private final Map<Integer, NavigableMap<Double, Complex>> corrections = new HashMap<>();

  /** A winding's voltage in pu of its bus's base, and its shift in degrees. */
  private record Tap(double ratio, double angle) {}

  /** The factor on a winding's impedance. */
  @FunctionalInterface
  private interface Correction {
    Correction NONE = tap -> Complex.ONE;

    Complex at(Tap tap);
  }

  Transformers(Importer importer, Substations stations, Ids ids, Entries points)
      throws InputException {
    this.importer = importer;
    this.network = importer.network();
    this.stations = stations;
    this.ids = ids;
    for (Entry point : points) {
      Complex factor = new Complex(point.number("refact"), point.number("imfact", 0));
      corrections
          .computeIfAbsent(point.integer("itable", 0), unused -> new TreeMap<>())
          .put(point.number("tap"), factor);
    }
  }

  void read(Entry entry) throws InputException {
    if (entry.integer("kbus", 0) == 0) {
      readTwoWindings(entry, Ids.identifier(entry, "ckt"));
    } else {
      readThreeWindings(entry, Ids.identifier(entry, "ckt"));
    }
  }

  /** The second winding's ratio moves to the first, across the impedance. */
  private void readTwoWindings(Entry entry, String circuit) throws InputException {
    String id = ids.next(entry, circuit, "ibus", "jbus");
    Bus from = stations.bus(entry, "ibus", "2", circuit, "jbus");
    Bus to = importer.farEnd(entry, id, from, stations.bus(entry, "jbus", "2", circuit, "ibus"));
    double second = ratio(entry, 2, to);
    Complex z = impedance(entry, 0);
    Correction correction = correction(entry, 1, from);
    Transformer transformer = Elements.addTransformer(network, id, from, to);
    addWinding(
        entry,
        1,
        transformer,
        second,
        tap -> z.multiply(correction.at(tap)).multiply(second * second));
    Elements.setClosed(transformer, entry.flag("stat", true));
  }

  private void readThreeWindings(Entry entry, String circuit) throws InputException {
    String id = ids.next(entry, circuit, "ibus", "jbus", "kbus");
    boolean correctsPairs = entry.flag("zcod", false);
    List<Bus> buses = new ArrayList<>();
    List<Correction> corrected = new ArrayList<>();
    double[] r = new double[3];
    double[] x = new double[3];
    for (int k = 0; k < 3; k++) {
      buses.add(
          stations.bus(
              entry, BUSES.get(k), "3", circuit, BUSES.get((k + 1) % 3), BUSES.get((k + 2) % 3)));
      Correction correction = correction(entry, k + 1, buses.get(k));
      corrected.add(correction);
      Complex pair =
          impedance(entry, k)
              .multiply(
                  correctsPairs ? correction.at(tap(entry, k + 1, buses.get(k))) : Complex.ONE);
      r[k] = pair.getReal();
      x[k] = pair.getImaginary();
    }
    Bus star = importer.addInnerBus(entry, id + "star", buses.get(0));
    star.setVm(entry.number("vmstar", 1));
    star.setVa(entry.number("anstar", 0));
    int status = entry.code("stat", 0, 4, 1);
    List<Transformer> legs = new ArrayList<>();
    for (int k = 0; k < 3; k++) {
      Complex z = new Complex(Windings.star(r)[k], Windings.star(x)[k]);
      Correction correction = correctsPairs ? Correction.NONE : corrected.get(k);
      Transformer leg = Elements.addTransformer(network, id + "w" + (k + 1), buses.get(k), star);
      addWinding(entry, k + 1, leg, 1, tap -> z.multiply(correction.at(tap)));
      Windings.keepApart(leg);
      Elements.setClosed(leg, status != 0 && status != OPENED_BY.get(k));
      legs.add(leg);
    }
    entry.locate(Elements.addThreeWindings(network, id, legs)).setName(entry.text("name"));
  }

  /** Fills in a transformer whose far side has the ratio {@code second}. */
  private void addWinding(
      Entry entry,
      int winding,
      Transformer transformer,
      double second,
      Function<Tap, Complex> impedance)
      throws InputException {
    Bus bus = transformer.getFrom();
    BiConsumer<Transformer, Tap> setTap =
        (target, tap) -> {
          Complex z = impedance.apply(tap);
          target.setR(z.getReal());
          target.setX(z.getImaginary());
          target.setRatio(tap.ratio / second);
          target.setShift(tap.angle);
        };
    Tap now = tap(entry, winding, bus);
    setTap.accept(transformer, now);
    entry.locate(transformer).setName(entry.text("name"));
    transformer.setCircuit(Ids.identifier(entry, "ckt"));
    transformer.setRating(entry.number("wdg" + winding + "rate1", 0));
    int control = Math.abs(entry.integer("cod" + winding, 0));
    int steps = entry.integer("ntp" + winding, 0) - 1;
    if (RATIO_CONTROLS.contains(control) && steps > 0) {
      double least = entry.number("rmi" + winding, 0);
      double most = entry.number("rma" + winding, 0);
      double unit = ratioUnit(entry, winding, bus);
      double step = (most - least) / steps * unit;
      double neutral = entry.integer("cw", 1) == 1 ? 1 : nominal(entry, winding, bus);
      transformer.setTapStep(step / second);
      TapSteps.describe(
          entry,
          transformer,
          new Ladder(least * unit, most * unit, step, neutral),
          now.ratio,
          (blank, ratio) -> setTap.accept(blank, new Tap(ratio, now.angle)));
    } else if (SHIFT_CONTROLS.contains(control) && steps > 0) {
      double least = entry.remark("rmi" + winding, 0);
      double most = entry.remark("rma" + winding, 0);
      TapSteps.describe(
          entry,
          transformer,
          new Ladder(least, most, (most - least) / steps, 0),
          now.angle,
          (blank, angle) -> setTap.accept(blank, new Tap(now.ratio, angle)));
    }
    if (winding == 1) {
      setMagnetizing(entry, transformer);
    }
  }

  private static Tap tap(Entry entry, int winding, Bus bus) throws InputException {
    return new Tap(ratio(entry, winding, bus), entry.number("ang" + winding, 0));
  }

  /** A winding's voltage in pu of its bus's base. */
  private static double ratio(Entry entry, int winding, Bus bus) throws InputException {
    double unit = ratioUnit(entry, winding, bus);
    // MATPOWER writes its own 0, which means the nominal ratio, for a pure phase shifter.
    if (entry.number("windv" + winding, 0) != 0) {
      return unit * entry.positive("windv" + winding);
    }
    return entry.integer("cw", 1) == 2 ? 1 : unit;
  }

  private static double ratioUnit(Entry entry, int winding, Bus bus) throws InputException {
    return switch (entry.code("cw", 1, 3, 1)) {
      case 2 -> 1 / baseKv(entry, bus);
      case 3 -> nominal(entry, winding, bus);
      default -> 1;
    };
  }

  /** A winding's nominal voltage in pu of its bus's base, which a NOMV of 0 stands for. */
  private static double nominal(Entry entry, int winding, Bus bus) throws InputException {
    double kv = entry.number("nomv" + winding, 0);
    return kv == 0 ? 1 : kv / baseKv(entry, bus);
  }

  private static double baseKv(Entry entry, Bus bus) throws InputException {
    if (bus.getBaseKv() > 0) {
      return bus.getBaseKv();
    }
    if (!entry.isFaulty()) {
      entry.error("its voltages are in kV, but the base kV of bus " + bus.getId() + " is 0");
    }
    return 1;
  }

  private double windingMva(Entry entry, int pair) throws InputException {
    String field = "sbase" + PAIRS.get(pair);
    return entry.has(field) ? entry.positive(field) : network.getBaseMva();
  }

  /** The impedance between a pair of windings, on the system's base. */
  private Complex impedance(Entry entry, int pair) throws InputException {
    double r = entry.number("r" + PAIRS.get(pair), 0);
    double x = entry.number("x" + PAIRS.get(pair));
    int coding = entry.code("cz", 1, 3, 1);
    if (coding == 1) {
      return new Complex(r, x);
    }
    double mva = windingMva(entry, pair);
    if (coding == 3) {
      r /= 1e6 * mva;
      x = Windings.quadrature(x, r);
    }
    return new Complex(r, x).multiply(network.getBaseMva() / mva);
  }

  private void setMagnetizing(Entry entry, Transformer transformer) throws InputException {
    double g = entry.number("mag1", 0);
    double b = entry.number("mag2", 0);
    if (entry.code("cm", 1, 2, 1) == 2) {
      double scale = network.getBaseMva() * Math.pow(nominal(entry, 1, transformer.getFrom()), 2);
      g /= 1e6 * scale;
      b = 0 - Windings.quadrature(Math.abs(b) * windingMva(entry, 0) / scale, g);
    }
    transformer.setGFrom(g);
    transformer.setBFrom(b);
  }

  /** A table goes by the ratio or, as its range shows, by the shift. */
  private Correction correction(Entry entry, int winding, Bus bus) throws InputException {
    int number = entry.integer("tab" + winding, 0);
    NavigableMap<Double, Complex> table = corrections.get(number);
    if (table == null) {
      if (number != 0) {
        importer
            .losses()
            .add("an impedance correction table is named but not given", "table " + number);
      }
      return Correction.NONE;
    }
    if (table.firstKey() < 0.5 || table.lastKey() > 1.5) {
      return tap -> interpolate(table, tap.angle);
    }
    double nominal = nominal(entry, winding, bus);
    return tap -> interpolate(table, tap.ratio / nominal);
  }

  private static Complex interpolate(NavigableMap<Double, Complex> table, double setting) {
    Map.Entry<Double, Complex> below =
        Objects.requireNonNullElse(table.floorEntry(setting), table.firstEntry());
    Map.Entry<Double, Complex> above =
        Objects.requireNonNullElse(table.ceilingEntry(setting), below);
    double span = above.getKey() - below.getKey();
    double share = span > 0 ? (setting - below.getKey()) / span : 0;
    return below.getValue().multiply(1 - share).add(above.getValue().multiply(share));
  }
}
