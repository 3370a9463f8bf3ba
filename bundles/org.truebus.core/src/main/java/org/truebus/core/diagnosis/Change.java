package org.truebus.core.diagnosis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import org.truebus.core.estimation.Jacobian;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.sparse.internal.RowPattern;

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

  /** The meters on each bus itself, and then those on each branch. */
  private static final class Places {
    private final int firstBranch;
    private final RowPattern meters;

    Places(MeterEquations equations) {
      Grid grid = equations.topology().grid();
      firstBranch = grid.busCount();
      meters =
          RowPattern.grouping(
              equations.meters(),
              firstBranch + grid.branchCount(),
              meter -> meter.isFlow() ? firstBranch + meter.branch() : meter.bus());
    }

    void forEach(int place, IntConsumer action) {
      for (int e = meters.start(place); e < meters.end(place); e++) {
        action.accept(meters.column(e));
      }
    }
  }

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
    return new Change(
        List.of(
            new Power(
                new BranchEnd(index, branch.from()),
                (after.pFrom() - before.pFrom()) / step,
                (after.qFrom() - before.qFrom()) / step),
            new Power(
                new BranchEnd(index, branch.to()),
                (after.pTo() - before.pTo()) / step,
                (after.qTo() - before.qTo()) / step)),
        Map.of());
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
    Places places = equations.derived(Places.class, Places::new);
    for (Power power : powers) {
      BranchEnd at = power.place();
      IntConsumer add =
          i -> {
            double more =
                equations.meters().get(i).bus() == at.bus()
                    ? jacobian.responseToPower(i, power.p(), power.q())
                    : 0;
            if (more != 0) {
              all.merge(i, more, Double::sum);
            }
          };
      places.forEach(at.bus(), add);
      if (at.branch() != Meter.AT_BUS) {
        places.forEach(places.firstBranch + at.branch(), add);
      }
    }
    return all;
  }
}
