package org.truebus.workbench.internal.view;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.eclipse.swt.widgets.Composite;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.engine.result.BusResult;
import org.truebus.model.Element;
import org.truebus.report.EstimateDocument;
import org.truebus.report.PowerFlowDocument;
import org.truebus.report.document.Plot;
import org.truebus.workbench.internal.plot.Courses;
import org.truebus.workbench.internal.plot.PlotSwitch;
import org.truebus.workbench.internal.plot.PlotSwitch.Linked;
import org.truebus.workbench.internal.run.Outcome;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Session.Change;

/** The plots of the scan on show, and for a series those of the selected element over time. */
public final class PlotsView extends ResultView {
  private static final int MOST_MARKS = 20;

  private PlotSwitch plots;
  private List<Plot> ofScan = List.of();

  @Override
  void create(Composite parent) {
    plots = new PlotSwitch(parent);
  }

  @Override
  void refresh(Optional<Session> session, Set<Change> changes) {
    Optional<Outcome> outcome = session.flatMap(Session::outcome);
    if (outcome.isEmpty()) {
      ofScan = List.of();
      plots.show(List.of(), NO_RESULTS);
    } else if (changes.contains(Change.RESULTS) || changes.contains(Change.SELECTION)) {
      if (changes.contains(Change.RESULTS)) {
        ofScan = ofScan(session.get(), outcome.get());
      }
      plots.show(
          linked(session.get(), outcome.get()),
          "This run found no state, so there is nothing to plot.");
    }
  }

  private static List<Plot> ofScan(Session session, Outcome outcome) {
    if (!outcome.scans().isEmpty()) {
      return EstimateDocument.of(outcome.scans().get(session.scan()), Set.of()).plots();
    }
    List<BusResult> buses =
        session.frame().orElseThrow().buses().stream()
            .filter(bus -> bus.state() == BusResult.State.ESTIMATED)
            .toList();
    return buses.isEmpty() ? List.of() : PowerFlowDocument.plots(buses);
  }

  private List<Linked> linked(Session session, Outcome outcome) {
    List<Linked> linked = new ArrayList<>();
    if (outcome.isSeries()) {
      Courses courses = new Courses(outcome);
      for (Plot course : courses.of(session.selection().single())) {
        linked.add(
            new Linked(
                course,
                List.of(courses.times().get(session.scan())),
                time -> session.showScan(courses.times().indexOf(time))));
      }
    }
    for (Plot plot : ofScan) {
      List<String> ids = plot.x().categories();
      Subject subject = plot.x().label().startsWith("Bus") ? Subject.BUS : Subject.METER;
      IntFunction<List<Element>> at = k -> outcome.snapshot().find(subject, ids.get(k));
      List<Double> marks =
          IntStream.range(0, ids.size())
              .filter(k -> at.apply(k).stream().anyMatch(session.selection()::contains))
              .limit(MOST_MARKS)
              .asDoubleStream()
              .boxed()
              .toList();
      linked.add(new Linked(plot, marks, x -> session.goTo(at.apply((int) x), false)));
    }
    return linked;
  }
}
