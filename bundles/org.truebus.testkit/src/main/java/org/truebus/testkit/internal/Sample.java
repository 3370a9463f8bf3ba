package org.truebus.testkit.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Angles;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;

/** A true state, and one scan of readings of it. */
public record Sample(State truth, Scan scan) {
  /** A grid's load flow, read without noise by {@link #fullMetering}. */
  public static Sample of(Grid grid) {
    LoadFlow flow = LoadFlow.solve(grid);
    Expect.that(flow.converged(), "the load flow of " + grid.name() + " has no solution");
    return of(flow.state(), fullMetering(grid));
  }

  /** A state, read without noise by the given meters. */
  public static Sample of(State truth, List<Meter> meters) {
    double[] values = MeterEquations.of(truth.topology(), meters).readings(truth);
    Arrays.setAll(values, i -> meters.get(i).type().isAngle() ? Angles.wrap(values[i]) : values[i]);
    double[] sigmas =
        meters.stream().mapToDouble(m -> m.type().isVoltage() ? 0.004 : 0.01).toArray();
    return new Sample(truth, new Scan("", meters, values, sigmas));
  }

  /** V, P and Q at every bus, and P and Q at both ends of every branch. */
  public static List<Meter> fullMetering(Grid grid) {
    List<Meter> meters = new ArrayList<>();
    for (int bus = 0; bus < grid.busCount(); bus++) {
      for (MeterType type : List.of(MeterType.V, MeterType.P, MeterType.Q)) {
        meters.add(meter(grid, type, bus, Meter.AT_BUS));
      }
    }
    for (int k = 0; k < grid.branchCount(); k++) {
      Branch branch = grid.branch(k);
      for (int bus : new int[] {branch.from(), branch.to()}) {
        meters.add(meter(grid, MeterType.P, bus, k));
        meters.add(meter(grid, MeterType.Q, bus, k));
      }
    }
    return List.copyOf(meters);
  }

  /** A meter that is named for its type and place. */
  public static Meter meter(Grid grid, MeterType type, int bus, int branch) {
    String place = branch == Meter.AT_BUS ? "" : " into " + grid.branch(branch).id();
    return Meter.of(type.code() + " at " + grid.bus(bus).id() + place, type, bus, branch);
  }

  public Grid grid() {
    return truth.topology().grid();
  }

  /** Every reading with Gaussian noise of its own sigma. */
  public Sample noisy(long seed) {
    Random random = new Random(seed);
    double[] values = scan.values();
    Arrays.setAll(values, i -> values[i] + scan.sigma(i) * random.nextGaussian());
    return new Sample(truth, scan.withValues(values));
  }

  /** The chosen meters with their readings lost. */
  public Sample losing(Predicate<Meter> lost) {
    double[] values = scan.values();
    Arrays.setAll(values, i -> lost.test(scan.meter(i)) ? Double.NaN : values[i]);
    return new Sample(truth, scan.withValues(values));
  }

  /** The chosen power meters as exact constraints. */
  public Sample holding(Predicate<Meter> exact) {
    double[] sigmas = scan.sigmas();
    Arrays.setAll(sigmas, i -> exact.test(scan.meter(i)) ? 0 : sigmas[i]);
    return new Sample(truth, scan.withSigmas(sigmas));
  }

  /** One reading with an error of so many sigmas. */
  public Sample withError(int meter, double sigmas) {
    return new Sample(truth, scan.withValue(meter, scan.value(meter) + sigmas * scan.sigma(meter)));
  }
}
