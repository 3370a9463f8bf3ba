package org.truebus.studies.internal.trials;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Phrases;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.Plugins;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.MeterResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.report.table.Numbers;
import org.truebus.studies.internal.common.Draws;
import org.truebus.studies.internal.common.Methods;
import org.truebus.studies.internal.common.Placement;
import org.truebus.studies.internal.common.Truth;
import org.truebus.study.Request;

/** Trials in which some meters of a noisy scan are far off. */
final class GrossErrors implements Experiment {
  static final String EXACT = "exact";
  static final String FALSE_ALARM = "false alarm";
  static final String SEVERAL = "several named";
  static final String MISS = "miss";
  static final String FIRST = "first";

  /** Followed by the index of a meter. */
  static final String PLANTED = "planted ";

  static final String MISSED = "missed ";

  private static final Option<Integer> ERRORS =
      Option.integer("errors", 1, 0, Integer.MAX_VALUE, "The number of bad meters in each trial");
  private static final Option<Double> SIZE =
      Option.number("size", 20, 0, 1e9, "The size of each error, in sigmas of meter class 1");
  private static final Option<String> PLANT =
      Option.choice(
          "plant",
          List.of("all", "checked", "voltages", "injections", "flows"),
          "Where errors fall: on all meters, on those checked by others, or on voltages, injections or flows");

  static final List<Option<?>> OPTIONS = List.of(ERRORS, SIZE, PLANT);

  private final Truth truth;
  private final Plugins plugins;
  private final int errors;
  private final double size;
  private final double meterClass;
  private final List<Integer> targets;
  private final long criticalTargets;

  GrossErrors(Request request, Truth truth) {
    this.truth = truth;
    plugins = request.truebus().plugins();
    errors = request.get(ERRORS);
    size = request.get(SIZE);
    meterClass = request.get(Placement.CLASS);
    Scan exact = truth.exact();
    ScanResult clean =
        new Methods(request, TrueBus.DEFAULT_ESTIMATOR, "none")
            .pipeline(truth.grid())
            .estimate(exact);
    if (clean.status() != Status.SOLVED) {
      throw new RefusalException(
          "even noise-free readings of these meters do not give the whole state ("
              + clean.status().code()
              + "); 'truebus check' tells what to add");
    }
    List<MeterResult.State> parts = clean.meters().stream().map(MeterResult::status).toList();
    String plant = request.get(PLANT);
    targets =
        IntStream.range(0, exact.size())
            .filter(i -> exact.sigma(i) > 0 && parts.get(i) != MeterResult.State.UNUSED)
            .filter(i -> isTarget(plant, exact.meter(i), parts.get(i)))
            .boxed()
            .toList();
    criticalTargets =
        errors == 0
            ? 0
            : targets.stream().filter(i -> parts.get(i) == MeterResult.State.CRITICAL).count();
    if (errors > targets.size()) {
      throw new RefusalException(
          "%s cannot be planted among %s"
              .formatted(Numbers.count(errors, "error"), Numbers.count(targets.size(), "meter")));
    }
  }

  private static boolean isTarget(String plant, Meter meter, MeterResult.State part) {
    return switch (plant) {
      case "checked" -> part != MeterResult.State.CRITICAL;
      case "voltages" -> meter.type().isVoltage();
      case "injections" -> meter.isInjection() || meter.equipment().isPresent();
      case "flows" -> meter.isFlow();
      default -> true;
    };
  }

  @Override
  public List<String> cautions(List<String> schemes) {
    List<String> cautions = new ArrayList<>();
    if (criticalTargets > 0) {
      cautions.add(
          "Errors also fell on %s, where no scheme can see them; --plant checked leaves those out."
              .formatted(Numbers.count(criticalTargets, "critical meter")));
    }
    for (String id : schemes) {
      BadDataScheme scheme = plugins.badDataScheme(id).create();
      long nameable = targets.stream().map(truth.exact()::meter).filter(scheme::canName).count();
      if (errors > 0 && scheme.doubtsReadings() && nameable < targets.size()) {
        cautions.add(
            "%s can name only %d of the %d meters on which errors fell; --plant narrows those."
                .formatted(id, nameable, targets.size()));
      }
    }
    return cautions;
  }

  @Override
  public Truth truth() {
    return truth;
  }

  @Override
  public String conditions() {
    return errors == 0
        ? "noise alone"
        : Numbers.count(errors, "error") + " of " + Phrases.rounded(size, 6) + " sigmas in each";
  }

  @Override
  public boolean trial(Methods method, Draws draws, Tally tally, Cancellation cancellation) {
    double[] values = truth.noisy(draws);
    List<Integer> planted = draws.sample(targets, errors);
    for (int i : planted) {
      // A fault is as large on a poor meter as on a good one, or the class would change nothing.
      values[i] += draws.sign() * size * truth.exact().sigma(i) / meterClass;
    }
    ScanResult result =
        method.pipeline(truth.grid()).estimate(truth.exact().withValues(values), cancellation);
    Set<Integer> named =
        result.badMeters().stream().map(BadMeter::meter).collect(Collectors.toSet());
    boolean missed = !named.containsAll(planted);
    boolean falseAlarm = !Set.copyOf(planted).containsAll(named);
    boolean solved = result.status() == Status.SOLVED;
    tally.count(EXACT, solved && !missed && !falseAlarm);
    tally.count(FALSE_ALARM, falseAlarm);
    tally.count(MISS, missed);
    tally.count(SEVERAL, named.size() > 1);
    tally.count(
        FIRST,
        result.badMeters().stream()
            .max(Comparator.comparingDouble(BadMeter::statistic))
            .filter(worst -> planted.contains(worst.meter()))
            .isPresent());
    for (int i : planted) {
      tally.add(PLANTED + i, 1);
      tally.count(MISSED + i, !named.contains(i));
    }
    return solved;
  }
}
