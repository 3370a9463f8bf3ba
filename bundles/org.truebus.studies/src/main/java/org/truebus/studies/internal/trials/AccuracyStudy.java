package org.truebus.studies.internal.trials;

import java.util.ArrayList;
import java.util.List;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.Option;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;
import org.truebus.report.document.Plot;
import org.truebus.report.table.Numbers;
import org.truebus.studies.internal.common.Lists;
import org.truebus.studies.internal.common.Methods;
import org.truebus.studies.internal.common.Truth;
import org.truebus.studies.internal.trials.Plan.Row;
import org.truebus.studies.internal.trials.Score.Figure;
import org.truebus.study.Request;

/**
 * Whether estimates are better than the readings that they came from, after Porretta and Dhillon.
 */
public final class AccuracyStudy extends TrialStudy {
  private static final Score ACTIVE =
      new Score("cdqiP", "CDQI P", "", 3, "cdqiPInterval", Quality.ACTIVE::index);
  private static final Score REACTIVE =
      new Score("cdqiQ", "CDQI Q", "", 3, "cdqiQInterval", Quality.REACTIVE::index);

  @Override
  String title() {
    return "Accuracy of estimators";
  }

  @Override
  Option<String> candidates() {
    return Methods.ESTIMATORS;
  }

  @Override
  String candidateName() {
    return "Estimator";
  }

  @Override
  List<? extends Plugin<?>> installed(Plugins plugins, List<Meter> meters) {
    return Methods.estimatorsFor(plugins, meters);
  }

  @Override
  Methods method(Request request, String candidate) {
    return new Methods(request, candidate, request.get(Methods.BAD_DATA));
  }

  @Override
  List<Option<?>> conditions() {
    return Lists.join(BoundedErrors.OPTIONS, Thinning.OPTIONS, List.of(Methods.BAD_DATA));
  }

  @Override
  List<Sweep> usualSweeps() {
    return List.of(
        Sweep.usual("meter-error", "Instrument-transformer error (%)", "0,1,2,3.5,5,7,10,12"),
        Sweep.usual("impedance-error", "Impedance error (%)", "0,3,5,10"),
        Sweep.usual("reference-error", "Reference-voltage error (%)", "0,1,1.6"),
        Sweep.usual("ends", "Ends metered", "both,one"),
        Sweep.usual("lines", "Lines metered", "all,no-parallel,radial"),
        Sweep.usual("redundancy", "Redundancy (meters for each state)", "1.2,1.5,2,2.5,3"));
  }

  @Override
  Experiment experiment(Request request, Truth truth) {
    return new BoundedErrors(request, truth);
  }

  @Override
  List<Score> scores() {
    return List.of(
        ACTIVE,
        REACTIVE,
        Score.plain("vmError", "V rms", "pu", 5, tally -> rootMean(tally, BoundedErrors.MAGNITUDE)),
        Score.plain(
            "vaError", "Angle rms", "deg", 4, tally -> rootMean(tally, BoundedErrors.ANGLE)),
        Score.plain("vmErrorMax", "V max", "pu", 4, tally -> tally.max(BoundedErrors.MAGNITUDE)),
        Score.plain("vaErrorMax", "Angle max", "deg", 3, tally -> tally.max(BoundedErrors.ANGLE)));
  }

  private static double rootMean(Tally tally, String name) {
    return Math.sqrt(tally.sum(name) / tally.sum(BoundedErrors.VOLTAGES));
  }

  @Override
  List<Plot.Series> landmarks() {
    return List.of(Plot.Series.limit("As good as the readings", 1));
  }

  @Override
  List<String> verdict(List<Row> rows) {
    List<String> verdict = new ArrayList<>();
    for (Row row : rows) {
      verdict.add(
          "%s: active power is %s; reactive power is %s."
              .formatted(
                  row.id(), judge(ACTIVE.shown(row.tally())), judge(REACTIVE.shown(row.tally()))));
    }
    return verdict;
  }

  private static String judge(Figure index) {
    if (Double.isNaN(index.value())) {
      return "not scored";
    }
    String word =
        index.low() > 1.001
            ? "better than"
            : index.high() < 0.999 ? "worse than" : "about as good as";
    return word + " its readings (CDQI " + Numbers.fixed(index.value(), 2) + ")";
  }
}
