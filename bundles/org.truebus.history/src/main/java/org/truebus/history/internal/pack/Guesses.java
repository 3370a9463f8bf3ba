package org.truebus.history.internal.pack;

import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Guesses a column from those that are known by then. Most of a result is redundant: an injection
 * is a sum of flows, and a meter's estimate is one of those. Any other column is guessed to be as
 * in the base.
 *
 * <p>These formulas are part of the stored format. They use only arithmetic that gives the same
 * bits on every computer. A poor guess costs room, and nothing else.
 */
final class Guesses {
  /** Each is guessed from the ones before it, and from those that are not listed. */
  private static final List<String> ORDER =
      List.of(
          "scan.value",
          "scan.sigma",
          "points.value",
          "branches.pTo",
          "branches.qTo",
          "branches.pLoss",
          "branches.qLoss",
          "branches.iFrom",
          "branches.iTo",
          "buses.p",
          "buses.q",
          "equipment.p",
          "equipment.q",
          "meters.value",
          "meters.estimate",
          "meters.residual");

  /** The columns that a meter may read. */
  static final List<String> QUANTITIES =
      List.of(
          "buses.vm",
          "buses.va",
          "buses.p",
          "buses.q",
          "branches.pFrom",
          "branches.qFrom",
          "branches.iFrom",
          "branches.pTo",
          "branches.qTo",
          "branches.iTo",
          "equipment.p",
          "equipment.q");

  final Sheet known = new Sheet();
  private final Sheet base;

  Guesses(Sheet base) {
    this.base = base;
  }

  static int rank(String name) {
    return ORDER.indexOf(name);
  }

  IntToDoubleFunction of(String name) {
    return switch (name) {
      case "scan.value" -> reading();
      case "scan.sigma" -> sigma();
      case "points.value" -> column("points.delivered");
      case "branches.pTo" -> negated(column("branches.pFrom"));
      case "branches.qTo" -> negated(column("branches.qFrom"));
      case "branches.pLoss" -> sum(column("branches.pFrom"), column("branches.pTo"));
      case "branches.qLoss" -> sum(column("branches.qFrom"), column("branches.qTo"));
      case "branches.iFrom" -> current("From");
      case "branches.iTo" -> current("To");
      case "buses.p" -> injection("p");
      case "buses.q" -> injection("q");
      case "equipment.p" -> ofUnit("p");
      case "equipment.q" -> ofUnit("q");
      case "meters.value" -> product(column("link.scale"), column("scan.value"));
      case "meters.estimate" -> product(column("link.factor"), quantity());
      case "meters.residual" -> sum(column("meters.value"), negated(column("meters.estimate")));
      default -> column(name);
    };
  }

  private double[] numbers(String name) {
    return known.numbers.getOrDefault(name, base.numbers(name));
  }

  private IntToDoubleFunction column(String name) {
    double[] column = numbers(name);
    return i -> at(column, i);
  }

  private static double at(double[] column, double row) {
    return row >= 0 && row < column.length ? column[(int) row] : 0;
  }

  private static IntToDoubleFunction negated(IntToDoubleFunction a) {
    return i -> -a.applyAsDouble(i);
  }

  private static IntToDoubleFunction sum(IntToDoubleFunction a, IntToDoubleFunction b) {
    return i -> a.applyAsDouble(i) + b.applyAsDouble(i);
  }

  private static IntToDoubleFunction product(IntToDoubleFunction a, IntToDoubleFunction b) {
    return i -> a.applyAsDouble(i) * b.applyAsDouble(i);
  }

  private IntToDoubleFunction reading() {
    double[] delivered = numbers("scan.delivered");
    double[] multiplier = numbers("link.multiplier");
    double[] correction = numbers("link.correction");
    double[] scale = numbers("link.scale");
    return i ->
        i < multiplier.length
            ? (at(delivered, i) * multiplier[i] + at(correction, i)) / at(scale, i)
            : 0;
  }

  private IntToDoubleFunction sigma() {
    double[] fixed = numbers("link.sigma");
    double[] share = numbers("link.sigmaShare");
    double[] value = numbers("scan.value");
    return i ->
        Double.isNaN(at(value, i))
            ? at(fixed, i)
            : at(fixed, i) + at(share, i) * Math.abs(at(value, i));
  }

  private IntToDoubleFunction current(String end) {
    double[] p = numbers("branches.p" + end);
    double[] q = numbers("branches.q" + end);
    double[] bus = numbers("link.bus" + end);
    double[] kv = numbers("link.kv");
    double[] vm = numbers("buses.vm");
    return i -> {
      double mva = Math.sqrt(at(p, i) * at(p, i) + at(q, i) * at(q, i));
      return 1e3 * mva / (Math.sqrt(3) * at(kv, at(bus, i)) * at(vm, at(bus, i)));
    };
  }

  private IntToDoubleFunction injection(String power) {
    double[] sums = new double[numbers("buses.vm").length];
    for (String end : List.of("From", "To")) {
      double[] flow = numbers("branches." + power + end);
      double[] bus = numbers("link.bus" + end);
      for (int k = 0; k < bus.length; k++) {
        if (bus[k] < sums.length) {
          sums[(int) bus[k]] += at(flow, k);
        }
      }
    }
    return i -> at(sums, i);
  }

  private IntToDoubleFunction ofUnit(String power) {
    double[] injection = numbers("buses." + power);
    double[] bus = numbers("link.unitBus");
    return product(column("link.unitSign"), i -> at(injection, at(bus, i)));
  }

  private IntToDoubleFunction quantity() {
    double[][] quantities = QUANTITIES.stream().map(this::numbers).toArray(double[][]::new);
    double[] which = numbers("link.quantity");
    double[] row = numbers("link.row");
    return i -> at(quantities[(int) at(which, i)], at(row, i));
  }
}
