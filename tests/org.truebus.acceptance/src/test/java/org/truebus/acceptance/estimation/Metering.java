package org.truebus.acceptance.estimation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Predicate;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;

/**
 * Places meters on a network, and reads them at its load-flow state. A meter's id says what it is:
 * {@code v:B}, {@code p:B} for an injection, and {@code p:B/line} for a flow.
 */
final class Metering {
  private static final double VOLTAGE_SIGMA = 0.004;
  private static final double INJECTION_SIGMA = 0.01;
  private static final double FLOW_SIGMA = 0.008;

  private final Grid grid;
  private final State truth;
  private final List<Meter> meters = new ArrayList<>();

  Metering(Grid grid) {
    this(grid, solved(grid));
  }

  Metering(Grid grid, State truth) {
    this.grid = grid;
    this.truth = truth;
  }

  private static State solved(Grid grid) {
    LoadFlow flow = LoadFlow.solve(grid);
    assertThat(flow.converged()).as("the load flow solves").isTrue();
    return flow.state();
  }

  State truth() {
    return truth;
  }

  /** Adds the meters with these ids, such as "v:A pq:A/AB". A mark (') makes a second one. */
  Metering add(String ids) {
    for (String id : ids.split(" ")) {
      String[] words = id.replace("'", "").split("[:/]");
      int bus = grid.buses().stream().map(Bus::id).toList().indexOf(words[1]);
      int branch =
          words.length > 2
              ? grid.branches().stream().map(Branch::id).toList().indexOf(words[2])
              : Meter.AT_BUS;
      for (String code : words[0].equals("pq") ? List.of("p", "q") : List.of(words[0])) {
        MeterType type = MeterType.valueOf(code.toUpperCase(Locale.ROOT));
        meters.add(Meter.of(code + id.substring(id.indexOf(':')), type, bus, branch));
      }
    }
    return this;
  }

  Metering add(List<Meter> more) {
    meters.addAll(more);
    return this;
  }

  Metering add(MeterType type, int bus, int branch) {
    String place = branch == Meter.AT_BUS ? "" : "/" + grid.branch(branch).id();
    meters.add(Meter.of(type.code() + ":" + grid.bus(bus).id() + place, type, bus, branch));
    return this;
  }

  /** V, P and Q at every bus, and P and Q at every from end. */
  Metering full() {
    for (int bus = 0; bus < grid.busCount(); bus++) {
      for (MeterType type : List.of(MeterType.V, MeterType.P, MeterType.Q)) {
        add(type, bus, Meter.AT_BUS);
      }
    }
    for (int k = 0; k < grid.branchCount(); k++) {
      add(MeterType.P, grid.branch(k).from(), k).add(MeterType.Q, grid.branch(k).from(), k);
    }
    return this;
  }

  /** Readings without noise. */
  Scan exact() {
    double[] values = MeterEquations.of(truth.topology(), meters).readings(truth);
    return new Scan("", meters, values, meters.stream().mapToDouble(Metering::sigma).toArray());
  }

  private static double sigma(Meter meter) {
    if (meter.type().isVoltage()) {
      return VOLTAGE_SIGMA;
    }
    return meter.isFlow() ? FLOW_SIGMA : INJECTION_SIGMA;
  }

  static Scan withNoise(Scan scan, Random random) {
    double[] values = scan.values();
    Arrays.setAll(values, i -> values[i] + scan.sigma(i) * random.nextGaussian());
    return scan.withValues(values);
  }

  static Scan withError(Scan scan, int meter, double sigmas) {
    return scan.withValue(meter, scan.value(meter) + sigmas * scan.sigma(meter));
  }

  static Scan withSigma(Scan scan, double sigma, String... ids) {
    double[] sigmas = scan.sigmas();
    Arrays.stream(ids).forEach(id -> sigmas[index(scan, id)] = sigma);
    return scan.withSigmas(sigmas);
  }

  static Scan scaled(Scan scan, Predicate<Meter> which, double factor) {
    double[] values = scan.values();
    Arrays.setAll(values, i -> values[i] * (which.test(scan.meter(i)) ? factor : 1));
    return scan.withValues(values);
  }

  static int index(Scan scan, String id) {
    return scan.meters().stream().map(Meter::id).toList().indexOf(id);
  }
}
