package org.truebus.diagnostics.internal;

import static org.truebus.core.plugin.Phrases.rounded;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.truebus.core.diagnosis.CaseSchedule;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.diagnosis.PowerBalances;
import org.truebus.core.diagnosis.PowerBalances.Balance;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;

/**
 * Finds whole classes of readings that have the wrong sign or unit. Injections are compared with
 * the flows around them, and with the case's loads, which also tell which of the two is at fault.
 */
final class ClassMistakes {
  private static final double KILO = 1000;

  /** A reading under this many sigmas is too small to show a sign or a factor. */
  private static final double CLEAR = 4;

  /** How closely readings follow other readings, and how closely the case's own loads. */
  private static final double AS_METERED = 1.5;

  private static final double AS_SCHEDULED = 3;

  /** The buses vote in so many parts, each spread over the network, until the outcome is sure. */
  private static final int PARTS = 13;

  /** What stays the same from scan to scan. */
  private static final class Placement {
    final BitSet active = new BitSet();

    /** For each injection meter at a bus without a generator, what the case has there. */
    final double[] loads;

    final int[] onLoads;

    Placement(MeterEquations equations) {
      equations.metersOf(MeterType.P).forEach(active::set);
      CaseSchedule schedule = new CaseSchedule(equations.topology().grid());
      loads = new double[equations.meters().size()];
      for (int i = 0; i < loads.length; i++) {
        Meter meter = equations.meters().get(i);
        if (meter.type().isPower()
            && meter.isInjection()
            && equations.isEnergized(i)
            && !schedule.hasGenerator(meter.bus())) {
          loads[i] = schedule.injection(meter.bus(), meter.type());
        }
      }
      onLoads = IntStream.range(0, loads.length).filter(i -> loads[i] != 0).toArray();
    }
  }

  private final MeterEquations equations;
  private final Placement placement;
  private final Scan scan;
  private final PowerBalances balances;
  private final Grid grid;
  private final List<Hypothesis> found = new ArrayList<>();

  ClassMistakes(MeterEquations equations, Scan scan) {
    this.equations = equations;
    this.scan = scan;
    placement = equations.derived(Placement.class, Placement::new);
    grid = equations.topology().grid();
    balances = new PowerBalances(equations, scan);
    Ratios[] toFlows = {powerRatios(AS_METERED), powerRatios(AS_METERED)};
    Ratios[] toLoads = {powerRatios(AS_SCHEDULED), powerRatios(AS_SCHEDULED)};
    Ratios currents = new Ratios(AS_METERED, KILO, 1 / KILO);
    Consumer<Balance> vote =
        balance -> {
          int meter = balance.meter();
          double spread = CLEAR * Math.sqrt(balance.variance());
          if (isClear(meter) && Math.abs(balance.metered()) > spread) {
            double ratio = scan.value(meter) / balance.expected();
            boolean lossesFit = balance.allowance() < Math.abs(balance.metered());
            toFlows[part(meter)].add(lossesFit ? ratio : scan.value(meter) / balance.metered());
          }
        };
    for (int part = 0;
        part < PARTS && !(toFlows[0].isSurelyRight() && toFlows[1].isSurelyRight());
        part++) {
      balances.forEveryNthBus(part, PARTS, vote);
    }
    compareSingly(toLoads, currents);
    judgePower(MeterType.P, toFlows[0], toLoads[0]);
    judgePower(MeterType.Q, toFlows[1], toLoads[1]);

    currents
        .mistake()
        .ifPresent(
            factor -> report("current", m -> m.type() == MeterType.I, factor, "A", "kA", true));
  }

  private Ratios powerRatios(double tolerance) {
    double base = grid.baseMva();
    return new Ratios(tolerance, -1, KILO, 1 / KILO, KILO * KILO, base, 1 / base);
  }

  private void compareSingly(Ratios[] toLoads, Ratios currents) {
    for (int i : equations.metersOf(MeterType.I).toArray()) {
      double power = balances.apparentPowerAt(scan.meter(i));
      if (isClear(i) && equations.isEnergized(i) && power > 0) {
        currents.add(scan.value(i) / power);
      }
    }
    for (int i : placement.onLoads) {
      if (isClear(i)) {
        toLoads[part(i)].add(scan.value(i) / placement.loads[i]);
      }
    }
  }

  private boolean isClear(int meter) {
    return Math.abs(scan.value(meter)) > CLEAR * scan.sigma(meter);
  }

  private int part(int meter) {
    return placement.active.get(meter) ? 0 : 1;
  }

  private void judgePower(MeterType type, Ratios toFlows, Ratios toLoads) {
    String unit = type.defaultUnit().symbol();
    String small = "k" + unit.substring(1);
    Optional<Double> byFlows = toFlows.mistake();
    Optional<Double> byLoads = toLoads.mistake();
    Predicate<Meter> ofType = meter -> meter.type() == type;
    if (byFlows.isPresent() && byLoads.isEmpty() && toLoads.isConclusive()) {
      report(type + " flow", ofType.and(Meter::isFlow), 1 / byFlows.get(), small, unit, true);
    } else if (byFlows.isPresent()) {
      boolean proven = byLoads.isPresent();
      report(
          type + " injection", ofType.and(Meter::isInjection), byFlows.get(), small, unit, proven);
    } else if (byLoads.isPresent() && !toFlows.agree()) {
      report(
          type + " injection", ofType.and(Meter::isInjection), byLoads.get(), small, unit, false);
    } else if (byLoads.isPresent() && byLoads.get() > 0) {
      report(type.toString(), ofType, byLoads.get(), small, unit, false);
    } else if (byLoads.isPresent()) {
      String message =
          "The %s readings seem to have the wrong sign, flows and injections alike: a load is negative, and a flow is positive from the meter's bus into the branch."
              .formatted(type);
      found.add(
          new WrongClass(type.toString(), members(ofType), -1, message, WrongClass.Evidence.HINT));
    }
  }

  private void report(
      String name,
      Predicate<Meter> inClass,
      double factor,
      String small,
      String large,
      boolean proven) {
    String fault;
    if (factor < 0) {
      fault =
          name.endsWith("flow")
              ? "have the wrong sign: a flow is positive from the meter's bus into the branch"
              : "have the wrong sign: an injection is generation minus load, so a load is negative";
    } else {
      fault =
          "have the wrong unit: they are about %s times too %s, as if %s"
              .formatted(
                  rounded(Math.max(factor, 1 / factor), 3),
                  factor > 1 ? "large" : "small",
                  likelyCause(factor, small, large));
    }
    String message = "The " + name + " readings seem to " + fault + ".";
    found.add(
        new WrongClass(
            name,
            members(inClass),
            factor,
            message,
            proven ? WrongClass.Evidence.PROOF : WrongClass.Evidence.SIGN));
  }

  private static String likelyCause(double factor, String small, String large) {
    long power = Math.round(Math.log10(factor));
    if (Math.abs(Math.log10(factor) - power) < 1e-9 && power % 3 == 0) {
      String smaller = Math.abs(power) == 3 ? small : small.substring(1);
      return factor > 1
          ? smaller + " were entered as " + large
          : large + " were entered as " + smaller;
    }
    return factor > 1 ? large + " were entered as pu" : "pu were entered as " + large;
  }

  List<Hypothesis> found() {
    return found;
  }

  private List<Integer> members(Predicate<Meter> inClass) {
    return IntStream.range(0, scan.size())
        .filter(i -> inClass.test(scan.meter(i)) && !scan.isLost(i) && scan.sigma(i) > 0)
        .boxed()
        .toList();
  }
}
