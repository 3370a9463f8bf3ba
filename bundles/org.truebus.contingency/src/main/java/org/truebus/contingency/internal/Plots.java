package org.truebus.contingency.internal;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.truebus.contingency.Breach;
import org.truebus.contingency.Limit;
import org.truebus.engine.result.Violation.Kind;
import org.truebus.report.document.Plot;
import org.truebus.report.document.Plot.Axis;
import org.truebus.report.document.Plot.Point;
import org.truebus.report.document.Plot.Series;
import org.truebus.report.document.Plot.Style;

/** The charts of the report. */
final class Plots {
  private static final int MOST_BRANCHES = 20;

  private Plots() {}

  /** The branches that outages load most, each under its worst outage. */
  static Optional<Plot> loadings(Checked checked, boolean estimated) {
    Map<Limit, Breach> worst = new HashMap<>();
    checked.ranking().stream()
        .flatMap(each -> Stream.concat(each.violations().stream(), each.possible().stream()))
        .filter(each -> each.limit().kind() == Kind.OVERLOAD)
        .forEach(each -> worst.merge(each.limit(), each, (a, b) -> a.value() < b.value() ? b : a));
    List<Breach> shown =
        worst.values().stream()
            .sorted(
                Comparator.comparingDouble((Breach each) -> -each.value())
                    .thenComparing(each -> each.limit().element()))
            .limit(MOST_BRANCHES)
            .toList();
    Plot plot =
        new Plot(
            "The most loaded branches, each under its worst outage",
            Axis.named("Branch", shown.stream().map(each -> each.limit().element()).toList()),
            Axis.of("Loading, % of the rating"),
            List.of(
                Series.of(
                    "With no outage",
                    Style.POINTS,
                    shown.size(),
                    k -> Point.of(k, shown.get(k).before())),
                Series.of(
                    estimated ? "After the outage, with two sigmas" : "After the outage",
                    Style.ALARMS,
                    shown.size(),
                    k -> Point.around(k, shown.get(k).value(), 2 * shown.get(k).sigma())),
                Series.limit("Rating", 100)));
    return shown.isEmpty() ? Optional.empty() : Optional.of(plot);
  }

  static Plot forecast(List<Checked> steps) {
    return new Plot(
        "The forecast",
        Axis.named("Time", steps.stream().map(Checked::label).toList()),
        Axis.of("Count").covering(0, 1),
        List.of(
            Series.of(
                "Violations with no outage",
                Style.LINE,
                steps.size(),
                k -> Point.of(k, Sections.known(steps.get(k), steps.get(k).violations().size()))),
            Series.of(
                "Insecure outages",
                Style.LINE,
                steps.size(),
                k -> Point.of(k, Sections.known(steps.get(k), steps.get(k).insecure())))));
  }
}
