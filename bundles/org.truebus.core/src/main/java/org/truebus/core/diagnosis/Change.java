package org.truebus.core.diagnosis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.truebus.core.estimation.Jacobian;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;

/**
 * A change of what the model says at a given state: of the power at some places, or of some
 * readings directly. Immutable.
 */
public final class Change {
  public static final Change NONE = new Change(List.of(), Map.of());

  /**
   * More power into a branch end or, with {@link Meter#AT_BUS} for its branch, into a bus's shunts.
   */
  private record Power(BranchEnd place, double p, double q) {}

  private final List<Power> powers;
  private final Map<Integer, Double> readings;

  private Change(List<Power> powers, Map<Integer, Double> readings) {
    this.powers = powers;
    this.readings = readings;
  }

  /** More power flows into one end of a branch. */
  public static Change ofFlow(BranchEnd end, double p, double q) {
    return new Change(List.of(new Power(end, p, q)), Map.of());
  }

  /**
   * The change of both ends' flows from one value to another, divided by the step that caused it.
   */
  public static Change ofFlows(
      int index, Branch branch, BranchFlow before, BranchFlow after, double step) {
    return ofFlow(
            new BranchEnd(index, branch.from()),
            (after.pFrom() - before.pFrom()) / step,
            (after.qFrom() - before.qFrom()) / step)
        .plus(
            ofFlow(
                new BranchEnd(index, branch.to()),
                (after.pTo() - before.pTo()) / step,
                (after.qTo() - before.qTo()) / step));
  }

  /** The shunts of a bus draw more power. */
  public static Change ofShunt(int bus, double p, double q) {
    return ofFlow(new BranchEnd(Meter.AT_BUS, bus), p, q);
  }

  /** One meter reads more. */
  public static Change ofReading(int meter, double more) {
    return new Change(List.of(), Map.of(meter, more));
  }

  public Change plus(Change other) {
    return other == NONE ? this : sum(List.of(this, other));
  }

  /** Some changes together. */
  public static Change sum(List<Change> changes) {
    Change all = new Change(new ArrayList<>(), new HashMap<>());
    for (Change each : changes) {
      all.powers.addAll(each.powers);
      each.readings.forEach((meter, more) -> all.readings.merge(meter, more, Double::sum));
    }
    return all;
  }

  /** The change of the P, or of the Q, into some branch ends together. */
  public double flowInto(List<BranchEnd> ends, MeterType power) {
    double sum = 0;
    for (Power each : powers) {
      if (ends.contains(each.place())) {
        sum += power == MeterType.P ? each.p() : each.q();
      }
    }
    return sum;
  }

  /** The change of each reading that changes, by the index of its meter. */
  public Map<Integer, Double> readings(MeterEquations equations, Jacobian jacobian) {
    Map<Integer, Double> all = new HashMap<>(readings);
    for (Power power : powers) {
      equations
          .metersAt(power.place().bus())
          .forEach(
              i -> {
                Meter meter = equations.meters().get(i);
                double more =
                    meter.isFlow() && meter.branch() != power.place().branch()
                        ? 0
                        : jacobian.responseToPower(i, power.p(), power.q());
                if (more != 0) {
                  all.merge(i, more, Double::sum);
                }
              });
    }
    return all;
  }
}
