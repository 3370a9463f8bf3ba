package org.truebus.contingency;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.ModelError;
import org.truebus.core.estimation.Observability;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Shunt;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Units;
import org.truebus.core.loadflow.Controls;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;

/**
 * The estimate's problem, with a <em>probe</em> at every bus and branch end: a meter without a
 * reading. A value after an outage is a weighted sum of them, and each is a place for a new meter.
 * Immutable.
 */
final class Probes {
  /** How far off a power is taken to be that the schedule filled in, as a share of it. */
  private static final double FILLED_POWER = 0.3;

  /** Likewise for a set-point, in pu. */
  private static final double FILLED_VOLTAGE = 0.02;

  /** In pu: the sigma of a filled injection that is zero. */
  private static final double LEAST_SIGMA = 1e-5;

  private static final List<MeterType> AT_BUS =
      List.of(MeterType.VA, MeterType.V, MeterType.P, MeterType.Q);

  final Problem problem;
  final State state;

  /** The index of the first probe. The estimate's own meters come before it. */
  final int first;

  /** What each meter and probe reads at the state. */
  final double[] values;

  private final Controls controls;

  /** For P and for Q, a meter of each unit that has one. */
  private final List<Map<EquipmentId, Integer>> unitMeters =
      List.of(new HashMap<>(), new HashMap<>());

  Probes(Snapshot snapshot, State solved) {
    Grid grid = solved.topology().grid();
    List<Meter> meters = new ArrayList<>();
    for (Snapshot.Reading reading : snapshot.readings()) {
      Meter meter = reading.meter();
      int part = meter.type() == MeterType.P ? 0 : 1;
      meter.equipment().ifPresent(key -> unitMeters.get(part).put(key, meters.size()));
      meters.add(meter);
    }
    first = meters.size();
    for (int bus = 0; bus < grid.busCount(); bus++) {
      for (MeterType type : AT_BUS) {
        meters.add(Meter.of("", type, bus, Meter.AT_BUS));
      }
    }
    for (int k = 0; k < grid.branchCount(); k++) {
      Branch branch = grid.branch(k);
      for (int bus : new int[] {branch.from(), branch.to()}) {
        meters.add(Meter.of("", MeterType.P, bus, k));
        meters.add(Meter.of("", MeterType.Q, bus, k));
      }
    }
    controls = Controls.of(solved.topology());
    MeterEquations equations = MeterEquations.of(solved.topology(), meters);
    state = solved.on(equations.topology());
    values = equations.readings(state);
    double[] sigmas = new double[meters.size()];
    Arrays.setAll(sigmas, i -> i < first ? snapshot.readings().get(i).sigma() : Double.NaN);
    Observability seen = observability(equations, sigmas);
    if (!seen.isComplete()) {
      fillGaps(seen, sigmas);
      seen = observability(equations, sigmas);
    }
    double[] read = new double[sigmas.length];
    Arrays.setAll(read, i -> Double.isNaN(sigmas[i]) ? Double.NaN : values[i]);
    problem =
        seen.problem(new Scan("", meters, read, sigmas))
            .withModelError(new ModelError(snapshot.modelError(), grid.branches()));
  }

  private static Observability observability(MeterEquations equations, double[] sigmas) {
    BitSet used = new BitSet();
    IntStream.range(0, sigmas.length)
        .filter(i -> !Double.isNaN(sigmas[i]) && equations.isEnergized(i))
        .forEach(used::set);
    return Observability.of(equations, used);
  }

  /** Where the schedule stood in for the meters, it counts as a reading with a wide sigma. */
  private void fillGaps(Observability seen, double[] sigmas) {
    for (int bus = 0; bus < state.topology().grid().busCount(); bus++) {
      if (!state.topology().isLive(bus)) {
        continue;
      }
      boolean held = !Double.isNaN(controls.setPoint(state.topology().node(bus)));
      double size = Math.hypot(values[power(bus, 0)], values[power(bus, 1)]);
      double sigma = Math.max(LEAST_SIGMA, FILLED_POWER * size);
      if (!seen.knowsInjection(bus, MeterType.P)) {
        sigmas[power(bus, 0)] = sigma;
      }
      if (held && !seen.knowsMagnitude(bus)) {
        sigmas[voltage(bus, 1)] = FILLED_VOLTAGE;
      } else if (!held && !seen.knowsInjection(bus, MeterType.Q)) {
        sigmas[power(bus, 1)] = sigma;
      }
    }
  }

  /** The probe of a bus's angle (part 0) or magnitude (part 1). */
  int voltage(int bus, int part) {
    return first + AT_BUS.size() * bus + part;
  }

  /** The probe of the P (part 0) or Q (part 1) that it injects. */
  int power(int bus, int part) {
    return voltage(bus, 2 + part);
  }

  /** The weights on the meters and probes, from those on the powers and the voltages. */
  double[] weights(Weights powers, double[] byVoltage) {
    double[] weights = new double[values.length];
    for (int k = 0; k < byVoltage.length; k++) {
      weights[voltage(k / 2, k % 2)] = byVoltage[k];
      weights[power(k / 2, k % 2)] = powers.byBus[k];
    }
    for (Weights.Extra extra : powers.extras()) {
      for (int part = 0; part < 2 && !(extra.equipment() instanceof Shunt); part++) {
        addUnit(extra.equipment(), part, extra.of(part), weights);
      }
    }
    return weights;
  }

  /** A unit without a meter has its share of what the metered ones leave of the injection. */
  private void addUnit(Equipment unit, int part, double weight, double[] weights) {
    Map<EquipmentId, Integer> metered = unitMeters.get(part);
    if (metered.containsKey(unit.key())) {
      weights[metered.get(unit.key())] += Units.sign(unit) * weight;
      return;
    }
    List<Equipment> all = state.topology().units().equipmentAt(unit.bus());
    double own = 0;
    double total = 0;
    for (Equipment each : all) {
      if (!(each instanceof Shunt) && !metered.containsKey(each.key())) {
        total += claim(each, part);
        own += each.key().equals(unit.key()) ? claim(each, part) : 0;
      }
    }
    double share = own > 0 ? weight * own / total : 0;
    weights[power(unit.bus(), part)] += share;
    for (Equipment each : all) {
      if (!(each instanceof Shunt) && metered.containsKey(each.key())) {
        weights[metered.get(each.key())] -= Units.sign(each) * share;
      }
    }
  }

  /**
   * As in a solved case, a generator takes all that a load flow leaves to it. Other units share by
   * the square of their power.
   */
  private double claim(Equipment unit, int part) {
    boolean free =
        unit instanceof Generator machine
            && (part == 0 ? controls.balances(unit.bus()) : controls.regulates(machine));
    return (free ? 1e12 : 1) * (Math.pow(Change.power(unit), 2) + 1e-6);
  }
}
