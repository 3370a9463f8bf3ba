package org.truebus.workbench.internal.plot;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.truebus.core.meter.Scan;
import org.truebus.engine.result.ChiSquare;
import org.truebus.engine.result.MeterResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.io.MeterMapping;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Meter;
import org.truebus.report.document.Clock;
import org.truebus.report.document.Plot;
import org.truebus.report.document.Plot.Axis;
import org.truebus.report.document.Plot.Point;
import org.truebus.report.document.Plot.Series;
import org.truebus.report.document.Plot.Style;
import org.truebus.workbench.internal.run.Outcome;

/** The plots of a series over time. */
public final class Courses {
  private final Outcome outcome;
  private final Clock clock = new Clock();
  private final List<Double> times;

  public Courses(Outcome outcome) {
    this.outcome = outcome;
    times = outcome.scans().stream().map(scan -> clock.next(scan.scan().time())).toList();
  }

  /** The x of each scan. */
  public List<Double> times() {
    return times;
  }

  /** Two plots of an element or, if the series says nothing of it, of the whole network. */
  public List<Plot> of(Optional<Element> selected) {
    Element element =
        selected
            .map(chosen -> chosen instanceof Equipment item ? item.getBus() : chosen)
            .orElse(null);
    if (element instanceof Bus bus && outcome.snapshot().buses().contains(bus)) {
      int index = outcome.snapshot().buses().indexOf(bus);
      String name = "Bus " + bus.getId();
      return List.of(
          plot(
              name + " over time",
              "Voltage (pu)",
              line("Estimate", scan -> scan.buses().get(index).vm())),
          plot(
              name + " angle over time",
              "Angle (deg)",
              line("Estimate", scan -> scan.buses().get(index).va())));
    } else if (element instanceof Branch branch && outcome.snapshot().branches().contains(branch)) {
      int index = outcome.snapshot().branches().indexOf(branch);
      String name = "Branch " + branch.getId();
      String end = "From bus " + outcome.scans().get(0).branches().get(index).from();
      return List.of(
          plot(
              name + " P over time",
              "Active power (MW)",
              line(end, scan -> scan.branches().get(index).pFrom())),
          plot(
              name + " Q over time",
              "Reactive power (Mvar)",
              line(end, scan -> scan.branches().get(index).qFrom())));
    }
    return element instanceof Meter meter ? ofMeter(meter) : ofNetwork();
  }

  private List<Plot> ofNetwork() {
    return List.of(
        plot(
            "Agreement over time",
            "Chi-square",
            line(
                "Meters in use",
                scan -> scan.chiSquare().map(ChiSquare::statistic).orElse(Double.NaN)),
            line(
                "Limit for clean readings",
                scan -> scan.chiSquare().map(ChiSquare::limit).orElse(Double.NaN))),
        plot(
            "Bad meters over time",
            "Bad meters (count)",
            line("Set aside", scan -> scan.badMeters().size())));
  }

  private List<Plot> ofMeter(Meter meter) {
    List<Point> good = new ArrayList<>();
    List<Point> bad = new ArrayList<>();
    List<Point> estimates = new ArrayList<>();
    List<Point> residuals = new ArrayList<>();
    int index = -1;
    for (ScanResult scan : outcome.scans()) {
      index = indexOf(meter.getId(), scan.scan(), index);
      double time = times.get(estimates.size());
      Optional<MeterResult> row =
          index < 0 ? Optional.empty() : Optional.of(scan.meters().get(index));
      estimates.add(Point.of(time, row.map(MeterResult::estimate).orElse(Double.NaN)));
      residuals.add(Point.of(time, row.map(MeterResult::normalizedResidual).orElse(Double.NaN)));
      row.ifPresent(
          found ->
              (found.status() == MeterResult.State.BAD ? bad : good)
                  .add(Point.of(time, found.value())));
    }
    return List.of(
        plot(
            meter.getId() + " over time",
            "Value (" + MeterMapping.unit(meter).symbol() + ")",
            new Series("Estimate", Style.LINE, estimates),
            new Series("Reading", Style.POINTS, good),
            new Series("Bad reading", Style.ALARMS, bad)),
        plot(
            meter.getId() + " residual over time",
            "Residual (sigmas)",
            new Series("Normalized residual", Style.POINTS, residuals)));
  }

  /** A meter usually keeps its place from scan to scan. */
  private static int indexOf(String id, Scan scan, int guess) {
    return IntStream.concat(IntStream.of(guess), IntStream.range(0, scan.size()))
        .filter(i -> i >= 0 && i < scan.size() && scan.meter(i).id().equals(id))
        .findFirst()
        .orElse(-1);
  }

  private Series line(String name, ToDoubleFunction<ScanResult> value) {
    return Series.of(
        name,
        Style.LINE,
        outcome.scans().size(),
        k -> Point.of(times.get(k), value.applyAsDouble(outcome.scans().get(k))));
  }

  private Plot plot(String title, String quantity, Series... series) {
    return new Plot(title, clock.axis(), Axis.of(quantity), List.of(series));
  }
}
