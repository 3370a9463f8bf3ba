package org.truebus.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.MeterResult;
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
import org.truebus.report.table.Page;
import org.truebus.report.table.Table;

/** The verdict, plots and tables of one scan's estimate. */
public final class EstimateDocument {
  /** The half-width, in sigmas, of an interval that holds the truth 95 times in 100. */
  private static final double BAND = 1.96;

  private EstimateDocument() {}

  /** Whether a result is of the DC model, and so has no magnitudes to plot. */
  static boolean isDc(ScanResult result) {
    return result.state().filter(state -> state.topology().flowModel().isDc()).isPresent();
  }

  /** The document of a result, with the chosen tables. */
  public static Document of(ScanResult result, Set<Part> parts) {
    List<String> verdict = new ArrayList<>(List.of(Verdicts.outcome(result)));
    List<Plot> plots = new ArrayList<>();
    if (Verdicts.hasState(result)) {
      verdict.add(Verdicts.agreement(result));
      Verdicts.modelError(result).ifPresent(verdict::add);
      if (!isDc(result)) {
        plots.add(
            profile(
                result,
                "Voltage profile",
                "Voltage magnitude (pu)",
                BusResult::vm,
                BusResult::vmSigma));
      }
      plots.add(residuals(result));
      plots.add(
          profile(
              result, "Voltage angles", "Voltage angle (deg)", BusResult::va, BusResult::vaSigma));
    }
    if (!result.violations().isEmpty()) {
      verdict.add(Violations.verdict(result.violations()));
    }
    verdict.add(Verdicts.meters(result));
    if (!result.badMeters().isEmpty()) {
      verdict.add("Bad meters: " + Page.some(Tables.badMeterIds(result)) + ".");
    }
    Verdicts.totals(result.totals()).ifPresent(verdict::add);
    if (!result.findings().isEmpty()) {
      int more = result.findings().size() - 1;
      String rest = more == 0 ? "" : " See " + Numbers.count(more, "more finding") + " below.";
      verdict.add(result.findings().get(0).message() + rest);
    }
    String name = result.grid().name();
    String title = "State estimate" + (name.isEmpty() ? "" : " of " + name);
    return new Document(
        title, verdict, result.status() == Status.SOLVED, plots, sections(result, parts));
  }

  private static Plot profile(
      ScanResult result,
      String title,
      String quantity,
      ToDoubleFunction<BusResult> value,
      ToDoubleFunction<BusResult> sigma) {
    List<BusResult> buses =
        result.buses().stream().filter(bus -> bus.state() != BusResult.State.DEAD).toList();
    IntFunction<Point> point =
        k ->
            Point.around(
                k, value.applyAsDouble(buses.get(k)), BAND * sigma.applyAsDouble(buses.get(k)));
    return new Plot(
        title,
        Axis.named("Bus", buses.stream().map(BusResult::id).toList()),
        Axis.of(quantity),
        List.of(Series.of("Estimate, with its 95% error band", Style.LINE, buses.size(), point)));
  }

  private static Plot residuals(ScanResult result) {
    List<MeterResult> meters = List.copyOf(result.meters());
    List<Point> good = new ArrayList<>();
    List<Point> bad = new ArrayList<>();
    for (int k = 0; k < meters.size(); k++) {
      MeterResult meter = meters.get(k);
      if (meter.status() == MeterResult.State.GOOD) {
        good.add(Point.of(k, meter.normalizedResidual()));
      } else if (meter.status() == MeterResult.State.BAD) {
        bad.add(Point.of(k, meter.normalizedResidual()));
      }
    }
    double threshold = result.threshold();
    return new Plot(
        "Normalized residuals",
        Axis.named("Meter", meters.stream().map(MeterResult::id).toList()),
        Axis.of("Normalized residual (sigmas)"),
        List.of(
            new Series("Good meters", Style.POINTS, good),
            new Series("Bad meters", Style.ALARMS, bad),
            Series.limit("Threshold, " + Numbers.fixed(threshold, 2), threshold, -threshold)));
  }

  private static List<Section> sections(ScanResult result, Set<Part> parts) {
    List<Section> sections = new ArrayList<>();
    sections.add(Sections.violations(result.violations(), result.branches()));
    sections.add(new Section("Bad meters", "", Tables.badData(result)));
    sections.add(new Section("Findings", "", Tables.findings(result.findings())));
    sections.add(
        new Section(
            "Differences from the network on record", "", Changes.inWords(result.changes())));
    if (parts.contains(Part.BUSES)) {
      sections.add(new Section("Buses", "", Tables.buses(result.buses(), true)));
    }
    if (parts.contains(Part.BRANCHES)) {
      sections.add(Sections.branches(result.branches()));
    }
    if (parts.contains(Part.METERS)) {
      List<MeterResult> meters = List.copyOf(result.meters());
      Table<Integer> worstFirst =
          Tables.meters(result)
              .top(meters.size(), k -> Math.abs(meters.get(k).normalizedResidual()));
      sections.add(
          new Section("Meters", "The largest normalized residuals come first.", worstFirst, true));
    }
    if (parts.contains(Part.EQUIPMENT)) {
      sections.add(Sections.equipment(result.equipment()));
    }
    return sections;
  }
}
