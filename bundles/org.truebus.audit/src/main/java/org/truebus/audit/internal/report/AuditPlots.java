package org.truebus.audit.internal.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.truebus.audit.internal.diagnosis.Audit;
import org.truebus.audit.internal.diagnosis.MeterVerdict;
import org.truebus.audit.internal.diagnosis.Rerun;
import org.truebus.audit.internal.diagnosis.Timeline;
import org.truebus.audit.internal.diagnosis.WorkList;
import org.truebus.core.diagnosis.Names;
import org.truebus.core.meter.Meter;
import org.truebus.report.document.Plot;

/** The timeline, and each suspect's readings against its estimates. */
final class AuditPlots {
  private static final int MOST_LANES = 20;

  private AuditPlots() {}

  /** A lane for each element, the gravest and longest events first. */
  static List<Plot> timeline(Rerun rerun) {
    List<Timeline.Event> events = rerun.timeline().events();
    List<String> lanes =
        new ArrayList<>(
            events.stream()
                .sorted(
                    Comparator.comparing((Timeline.Event event) -> event.happening().kind())
                        .thenComparing(event -> event.happening().subject())
                        .thenComparingInt(event -> -event.scans()))
                .map(event -> event.happening().name())
                .distinct()
                .limit(MOST_LANES)
                .toList());
    Collections.reverse(lanes);
    List<Plot.Series> series = new ArrayList<>();
    for (Timeline.Kind kind : Timeline.Kind.values()) {
      List<Plot.Point> points = new ArrayList<>();
      for (Timeline.Event event : events) {
        int lane = lanes.indexOf(event.happening().name());
        if (event.happening().kind() == kind && lane >= 0) {
          points.add(bar(event.first(), lane));
          points.add(bar(event.last(), lane));
          points.add(Plot.Point.of(event.last().position(), Double.NaN));
        }
      }
      series.add(new Plot.Series(kind.title, Plot.Style.LINE, points));
    }
    return lanes.isEmpty()
        ? List.of()
        : List.of(new Plot("Timeline", rerun.timeAxis(), Plot.Axis.named("", lanes), series));
  }

  private static Plot.Point bar(Timeline.Moment moment, int lane) {
    return Plot.Point.of(moment.position(), lane);
  }

  static List<Plot> suspects(Audit audit) {
    List<Plot> plots = new ArrayList<>();
    for (WorkList.Item item : audit.workList()) {
      item.meters().stream()
          .limit(1)
          .map(audit.meters()::get)
          .forEach(
              verdict ->
                  audit
                      .rerun()
                      .trace(verdict.index())
                      .ifPresent(trace -> plots.add(suspect(audit, verdict, trace))));
    }
    return plots;
  }

  private static Plot suspect(Audit audit, MeterVerdict verdict, Rerun.Trace trace) {
    Meter meter = verdict.meter();
    String place =
        (meter.isFlow() ? " into " + Names.branch(audit.grid(), meter.branch()) : "")
            + " at bus "
            + audit.grid().bus(meter.bus()).id();
    return new Plot(
        meter.id() + " is " + verdict.diagnosis().code() + ": " + meter.type() + place,
        audit.rerun().timeAxis(),
        Plot.Axis.of(meter.type() + " (" + meter.unit().symbol() + ")"),
        List.of(
            new Plot.Series("Estimate, with the tuned files", Plot.Style.LINE, trace.estimates()),
            new Plot.Series("Reading, as given", Plot.Style.POINTS, trace.readings())));
  }
}
