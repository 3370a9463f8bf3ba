package org.truebus.studies.internal.sensitivity;

import static org.truebus.report.table.Column.number;
import static org.truebus.report.table.Column.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Phrases;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.report.document.Document;
import org.truebus.report.document.Document.Section;
import org.truebus.report.document.Plot;
import org.truebus.report.document.Plot.Axis;
import org.truebus.report.document.Plot.Point;
import org.truebus.report.document.Plot.Series;
import org.truebus.report.document.Plot.Style;
import org.truebus.report.table.Numbers;
import org.truebus.report.table.Table;
import org.truebus.studies.internal.common.Truth;
import org.truebus.studies.internal.sensitivity.Ranking.Effect;
import org.truebus.study.StudyResult;

/** Words, plots and tables for the result of a sensitivity study. */
final class Presentation {
  private static final String TITLE = "Sensitivity to a wrong model";

  /** An expected error below this, in pu or degrees, is the round-off of the iteration. */
  private static final double NO_ERROR = 1e-6;

  private final Grid grid;
  private final List<Meter> probes;
  private final QuantityTables tables;

  Presentation(Grid grid, List<Meter> probes, List<Quantity> quantities) {
    this.grid = grid;
    this.probes = probes;
    tables = new QuantityTables(grid, quantities);
  }

  /** The result when even noise-free readings give no estimate. */
  static StudyResult failed(Grid grid, ScanResult result) {
    List<String> verdict = new ArrayList<>();
    verdict.add(
        "Noise-free readings give no estimate on the assumed model. "
            + (result.status() == Status.DIVERGED
                ? "Diverged: " + result.estimator() + " found no state."
                : "Unobservable: they determine no bus's voltage."));
    result.findings().stream().limit(3).map(Finding::message).forEach(verdict::add);
    return new StudyResult(
        new Document(Truth.titled(TITLE, grid), verdict, false, List.of(), List.of()),
        List.of(),
        json -> {
          json.text("status", result.status().code());
          json.texts("buses", List.of());
          json.texts("branches", List.of());
        });
  }

  StudyResult result(ScanResult expected, int trials, List<Effect> wrong, List<Effect> onePercent) {
    Table<Effect> wrongTable = effects("wrongParameters", wrong);
    Table<Effect> rankedTable = effects("parameters", onePercent);
    String note =
        "Each alone and to first order, by the 2-norm of the voltage error that it causes.";
    List<Section> sections = new ArrayList<>();
    sections.add(new Section("The wrong parameters that matter most", note, wrongTable));
    sections.add(new Section("The parameters in which 1% matters most", note, rankedTable));
    sections.addAll(tables.sections(trials > 0));
    List<Plot> plots = new ArrayList<>();
    if (isBiased()) {
      plots.add(errors("voltage magnitudes", "pu", tables.magnitudes()));
      plots.add(errors("voltage angles", "deg", tables.angles()));
    }
    plots.add(sigmas("voltage magnitudes", "pu", tables.magnitudes()));
    plots.add(sigmas("voltage angles", "deg", tables.angles()));
    Stream.of(wrong, onePercent)
        .filter(list -> !list.isEmpty())
        .findFirst()
        .map(this::ranking)
        .ifPresent(plots::add);
    boolean solved = expected.status() == Status.SOLVED;
    return new StudyResult(
        new Document(
            Truth.titled(TITLE, grid),
            verdict(expected, trials, wrong, onePercent),
            solved,
            plots,
            sections),
        Stream.concat(tables.data().stream(), Stream.of(wrongTable, rankedTable)).toList(),
        json -> {
          json.text("status", expected.status().code());
          json.text("estimator", expected.estimator());
          json.number("objective", expected.objective());
          json.number("trials", trials);
          tables.write(json, trials > 0);
          json.table(wrongTable);
          json.table(rankedTable);
        });
  }

  private boolean isBiased() {
    return Stream.of(tables.magnitudes(), tables.angles())
        .flatMap(List::stream)
        .anyMatch(quantity -> Math.abs(quantity.expectedError()) > NO_ERROR);
  }

  private List<String> verdict(
      ScanResult expected, int trials, List<Effect> wrong, List<Effect> onePercent) {
    List<String> verdict = new ArrayList<>();
    if (isBiased()) {
      verdict.add(
          "The wrong model shifts the estimate by up to %s, %s and %s."
              .formatted(
                  worst(tables.magnitudes()), worst(tables.angles()), worst(tables.flows())));
      long misled = tables.magnitudes().stream().filter(Quantity::isMisleading).count();
      verdict.add(
          "At %d of %s the shift of the magnitude is larger than the 95%% error band that the estimator reports. %s"
              .formatted(misled, Numbers.count(grid.busCount(), "bus"), detection(expected)));
    } else {
      verdict.add("The estimate is unbiased: noise-free readings give the true state back.");
    }
    tables
        .largestRatio(Quantity::actualVariance, Quantity::optimumVariance)
        .filter(ratio -> ratio > 1.01)
        .ifPresent(
            ratio ->
                verdict.add(
                    "A voltage's actual sigma is up to "
                        + Phrases.rounded(ratio, 3)
                        + " times the optimum."));
    tables
        .largestRatio(Quantity::actualVariance, Quantity::calculatedVariance)
        .filter(ratio -> ratio > 1.01)
        .ifPresent(
            ratio ->
                verdict.add(
                    "The estimator understates a sigma by a factor of up to "
                        + Phrases.rounded(ratio, 3)
                        + "."));
    if (!wrong.isEmpty()) {
      verdict.add("Of the wrong parameters, " + name(wrong.get(0)) + " matters most.");
    } else if (!onePercent.isEmpty()) {
      verdict.add("An error of 1% would matter most in " + name(onePercent.get(0)) + ".");
    }
    if (trials > 1) {
      tables
          .sampledShare()
          .ifPresent(
              share ->
                  verdict.add(
                      "In %s the sampled variances of the voltages were on average %s times the actual ones."
                          .formatted(
                              Numbers.count(trials, "noisy trial"), Numbers.fixed(share, 3))));
    }
    if (expected.status() != Status.SOLVED) {
      verdict.add(
          "Partly solved: %d of %d buses estimated. The rest has no figures."
              .formatted(
                  expected.buses().stream()
                      .filter(bus -> bus.state() == BusResult.State.ESTIMATED)
                      .count(),
                  expected.buses().size()));
    }
    if (!expected.estimator().equals(TrueBus.DEFAULT_ESTIMATOR)) {
      verdict.add(
          "The expected errors are those of %s. The variances are those of least squares on the meters that it used; trials sample its own."
              .formatted(expected.estimator()));
    }
    return verdict;
  }

  /** Noise adds its degrees of freedom, on average, to the objective of noise-free readings. */
  private static String detection(ScanResult expected) {
    return expected
            .chiSquare()
            .filter(test -> test.statistic() + expected.degreesOfFreedom() > test.limit())
            .isPresent()
        ? "A typical scan would fail the chi-square test."
        : "A typical scan would pass the chi-square test, which gives no warning.";
  }

  private static String worst(List<Quantity> quantities) {
    return quantities.stream()
        .filter(quantity -> Double.isFinite(quantity.expectedError()))
        .max(Comparator.comparingDouble(quantity -> Math.abs(quantity.expectedError())))
        .map(
            at ->
                Phrases.rounded(Math.abs(at.expectedError()), 3)
                    + " "
                    + at.unit()
                    + " ("
                    + at.place()
                    + ")")
        .orElse("an unknown amount");
  }

  private String name(Effect effect) {
    return effect.change().parameter() + " of branch " + grid.branch(effect.change().branch()).id();
  }

  private Table<Effect> effects(String name, List<Effect> effects) {
    Function<Effect, Branch> branch = effect -> grid.branch(effect.change().branch());
    Function<Ranking.Worst, String> bus = worst -> grid.bus(probes.get(worst.probe()).bus()).id();
    return new Table<>(
            name,
            List.of(
                text("branch", "Branch", effect -> branch.apply(effect).id()),
                text("parameter", "Parameter", effect -> effect.change().parameter()),
                text("change", "Change", effect -> effect.change().size()),
                number("stateError", "State (pu)", 6, Effect::stateError),
                number("vmError", "Worst V (pu)", 6, effect -> effect.magnitude().error()),
                text("vmBus", "Bus", effect -> bus.apply(effect.magnitude())),
                number(
                    "vaError", "Angle (deg)", 4, effect -> Math.toDegrees(effect.angle().error())),
                text("vaBus", "Bus", effect -> bus.apply(effect.angle())),
                number(
                    "flowError", "Flow (MVA)", 3, effect -> grid.baseMva() * effect.flow().error()),
                text(
                    "flowBranch",
                    "Branch",
                    effect -> grid.branch(probes.get(effect.flow().probe()).branch()).id())),
            effects)
        .about(Finding.Subject.BRANCH, effect -> branch.apply(effect).id());
  }

  private Axis buses() {
    return Axis.named("Bus", grid.buses().stream().map(Bus::id).toList());
  }

  private Plot errors(String what, String unit, List<Quantity> of) {
    IntFunction<Point> point =
        k ->
            Point.around(
                k, of.get(k).expectedError(), 1.96 * Math.sqrt(of.get(k).actualVariance()));
    return new Plot(
        "Expected error of the " + what,
        buses(),
        Axis.of("Error (" + unit + ")").covering(0, 0),
        List.of(
            Series.of(
                "Expected error, with the band of 95% of scans", Style.LINE, of.size(), point)));
  }

  private Plot sigmas(String what, String unit, List<Quantity> of) {
    return new Plot(
        "Sigmas of the " + what,
        buses(),
        Axis.of("Standard deviation (" + unit + ")").covering(0, 0),
        List.of(
            sigma("Optimum", Style.LINE, of, Quantity::optimumVariance),
            sigma("Calculated", Style.LINE, of, Quantity::calculatedVariance),
            sigma("Actual", Style.LINE, of, Quantity::actualVariance),
            sigma("Sampled", Style.POINTS, of, Quantity::sampledVariance)));
  }

  private static Series sigma(
      String name, Style style, List<Quantity> of, ToDoubleFunction<Quantity> variance) {
    return Series.of(
        name, style, of.size(), k -> Point.of(k, Math.sqrt(variance.applyAsDouble(of.get(k)))));
  }

  private Plot ranking(List<Effect> effects) {
    List<Effect> top = effects.subList(0, Math.min(10, effects.size()));
    IntFunction<Point> stem =
        k -> new Point(k, top.get(k).stateError(), 0, top.get(k).stateError());
    return new Plot(
        "The parameters that matter most",
        Axis.named(
            "Parameter and branch",
            top.stream().map(effect -> name(effect).replace("of branch ", "")).toList()),
        Axis.of("State error (pu)"),
        List.of(Series.of("With this parameter alone wrong", Style.POINTS, top.size(), stem)));
  }
}
