package org.truebus.studies.internal.trials;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.truebus.core.grid.Angles;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Phrases;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.Plugins;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.report.table.Numbers;
import org.truebus.studies.internal.common.AssumedGrid;
import org.truebus.studies.internal.common.Draws;
import org.truebus.studies.internal.common.Methods;
import org.truebus.studies.internal.common.Placement;
import org.truebus.studies.internal.common.Readings;
import org.truebus.studies.internal.common.Truth;
import org.truebus.study.Request;

/**
 * Trials with the uniform meter and impedance errors of Porretta and Dhillon's equations 1 to 6.
 */
final class BoundedErrors implements Experiment {
  /** The sums of squares and the maxima of the voltage errors, and how many voltages there were. */
  static final String MAGNITUDE = "magnitude";

  static final String ANGLE = "angle";
  static final String VOLTAGES = "voltages";

  private static final Option<Double> TRANSFORMER =
      percent("meter-error", 2, "The error of the instrument transformers, in percent of the flow");
  private static final Option<Double> IMPEDANCE =
      percent("impedance-error", 0, "The error of each R, X and B, in percent");
  private static final Option<Double> REFERENCE =
      percent("reference-error", 0, "The error of the reference voltmeter, in percent");
  private static final Option<Double> TRANSDUCER =
      percent("transducer-error", 0.25, "The error of the transducers, in percent of full scale");
  private static final Option<Double> CONVERTER =
      percent("converter-error", 0.1, "The error of the A/D converters, in percent of full scale");
  private static final Option<Double> FULL_SCALE =
      Option.number("full-scale", 500, 1e-9, 1e9, "The full scale of the power meters, in MVA");
  private static final Option<String> WEIGHTS =
      Option.choice(
          "weights",
          List.of("errors", "file", "equal"),
          "The sigmas that the estimator is told for powers. errors: those of the errors above. file: the meters' own. equal: one for all");

  static final List<Option<?>> OPTIONS =
      List.of(TRANSFORMER, IMPEDANCE, REFERENCE, TRANSDUCER, CONVERTER, FULL_SCALE, WEIGHTS);

  private final Truth truth;
  private final Plugins plugins;
  private final Scan exact;
  private final double transformer;
  private final double impedance;
  private final double reference;
  private final double transducer;
  private final double converter;
  private final BitSet withheld;
  private final BitSet references = new BitSet();
  private final BitSet scored = new BitSet();
  private final Scan told;

  BoundedErrors(Request request, Truth truth) {
    this.truth = truth;
    plugins = request.truebus().plugins();
    exact = truth.exact();
    double meterClass = request.get(Placement.CLASS);
    double fullScale = request.get(FULL_SCALE) / truth.grid().baseMva();
    transformer = meterClass * request.get(TRANSFORMER) / 100;
    transducer = meterClass * request.get(TRANSDUCER) / 100 * fullScale;
    converter = meterClass * request.get(CONVERTER) / 100 * fullScale;
    impedance = request.get(IMPEDANCE) / 100;
    reference = request.get(REFERENCE) / 100;
    if (transducer + converter == 0) {
      throw new RefusalException(
          "transducer-error and converter-error cannot both be 0: an idle meter would have no error bound");
    }
    // The paper scores flows. Injections stand in where there are none.
    int[] powers = IntStream.range(0, exact.size()).filter(this::isBounded).toArray();
    boolean hasFlows = Arrays.stream(powers).anyMatch(i -> exact.meter(i).isFlow());
    Arrays.stream(powers).filter(i -> exact.meter(i).isFlow() == hasFlows).forEach(scored::set);
    if (scored.isEmpty()) {
      throw new RefusalException("the accuracy study scores power meters, and there are none");
    }
    withheld = Thinning.withheld(request, truth);
    findReferences();
    told = exact.withSigmas(sigmas(request.get(WEIGHTS)));
  }

  private static Option<Double> percent(String key, double byDefault, String description) {
    return Option.number(key, byDefault, 0, 99, description);
  }

  /** In each island, the voltmeter at the reference bus, or else its first. */
  private void findReferences() {
    Topology topology = truth.state().topology();
    Map<Integer, Integer> byIsland = new HashMap<>();
    for (int i = 0; i < exact.size(); i++) {
      int bus = exact.meter(i).bus();
      if (exact.meter(i).type() == MeterType.V && topology.isLive(bus)) {
        int island = topology.island(topology.node(bus));
        int at = topology.referenceBus(island);
        byIsland.merge(
            island,
            i,
            (first, later) -> bus == at && exact.meter(first).bus() != at ? later : first);
      }
    }
    byIsland.values().forEach(references::set);
  }

  private boolean isBounded(int meter) {
    return exact.meter(meter).type().isPower() && exact.sigma(meter) > 0;
  }

  private double bound(int meter) {
    return converter + transducer + transformer * Math.abs(exact.value(meter));
  }

  private double[] sigmas(String weights) {
    double[] sigmas = exact.sigmas();
    int[] bounded = IntStream.range(0, sigmas.length).filter(this::isBounded).toArray();
    IntToDoubleFunction variance =
        i ->
            (converter * converter
                    + transducer * transducer
                    + Math.pow(transformer * exact.value(i), 2))
                / 3;
    double mean = Arrays.stream(bounded).mapToDouble(variance).average().orElseThrow();
    if (!weights.equals("file")) {
      for (int i : bounded) {
        sigmas[i] = Math.sqrt(weights.equals("equal") ? mean : variance.applyAsDouble(i));
      }
    }
    return sigmas;
  }

  @Override
  public Truth truth() {
    return truth;
  }

  @Override
  public String conditions() {
    return "errors of up to %s%% in instrument transformers, %s MVA in transducers and converters, %s%% in impedances and %s%% in the reference voltage%s"
        .formatted(
            Phrases.rounded(100 * transformer, 6),
            Phrases.rounded((transducer + converter) * truth.grid().baseMva(), 6),
            Phrases.rounded(100 * impedance, 6),
            Phrases.rounded(100 * reference, 6),
            withheld.isEmpty()
                ? ""
                : "; the estimator is denied " + Numbers.count(withheld.cardinality(), "meter"));
  }

  @Override
  public List<String> cautions(List<String> estimators) {
    List<String> filters =
        estimators.stream().filter(id -> plugins.estimator(id).create().isFilter()).toList();
    return filters.isEmpty()
        ? List.of()
        : List.of(
            "Each trial is one scan from a cold start, where a filter has no memory and gives the state of wls, or nearly. 'truebus compare' scores %s on a series."
                .formatted(Phrases.listed(filters, 10)));
  }

  @Override
  public boolean trial(Methods method, Draws draws, Tally tally, Cancellation cancellation) {
    double[] readings = readings(draws.at(0));
    double[] given = readings.clone();
    withheld.stream().forEach(i -> given[i] = Double.NaN);
    ScanResult result =
        method.pipeline(model(draws.at(1))).estimate(told.withValues(given), cancellation);
    if (result.status() != Status.SOLVED) {
      return false;
    }
    double[] estimates = Readings.of(result, exact.meters());
    for (Quality quality : Quality.values()) {
      double measured = 0;
      double computed = 0;
      for (int i = 0; i < readings.length; i++) {
        if (scored.get(i)
            && exact.meter(i).type() == quality.type
            && Double.isFinite(estimates[i])) {
          measured += Math.pow((readings[i] - exact.value(i)) / bound(i), 2);
          computed += Math.pow((estimates[i] - exact.value(i)) / bound(i), 2);
        }
      }
      quality.add(tally, measured, computed);
    }
    addVoltageErrors(List.copyOf(result.buses()), tally);
    return true;
  }

  /** Meters that the paper does not have keep the normal noise of their own sigmas. */
  private double[] readings(Draws draws) {
    double[] readings = truth.noisy(draws);
    for (int i = 0; i < readings.length; i++) {
      Meter meter = exact.meter(i);
      if (isBounded(i)) {
        // P and Q at one place share their instrument transformers.
        double ratioError = transformer * draws.at(meter.bus()).at(meter.branch()).signed();
        readings[i] =
            exact.value(i) * (1 + ratioError)
                + converter * draws.signed()
                + transducer * draws.signed();
      } else if (references.get(i)) {
        readings[i] = exact.value(i) * (1 + reference * draws.signed());
      }
    }
    return readings;
  }

  private Grid model(Draws draws) {
    Supplier<Double> factor = () -> 1 + impedance * draws.signed();
    List<Branch> branches = new ArrayList<>();
    for (Branch branch : truth.grid().branches()) {
      branches.add(
          branch.withSection(
              AssumedGrid.scaled(
                  branch.section(), factor.get(), factor.get(), factor.get(), factor.get())));
    }
    return truth.grid().withBranches(branches);
  }

  private void addVoltageErrors(List<BusResult> buses, Tally tally) {
    State state = truth.state();
    int[] live = IntStream.range(0, buses.size()).filter(state.topology()::isLive).toArray();
    tally.add(VOLTAGES, live.length);
    addErrors(
        tally,
        MAGNITUDE,
        Arrays.stream(live).mapToDouble(bus -> buses.get(bus).vm() - state.vm(bus)));
    addErrors(
        tally,
        ANGLE,
        Arrays.stream(live)
            .mapToDouble(
                bus ->
                    Math.toDegrees(
                        Angles.wrap(Math.toRadians(buses.get(bus).va()) - state.va(bus)))));
  }

  private static void addErrors(Tally tally, String name, DoubleStream errors) {
    DoubleSummaryStatistics squares = errors.map(error -> error * error).summaryStatistics();
    tally.add(name, squares.getSum());
    tally.raise(name, Math.sqrt(squares.getMax()));
  }
}
