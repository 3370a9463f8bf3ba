package org.truebus.workbench.internal.editor;

import java.util.List;
import java.util.Optional;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Link;
import org.eclipse.swt.widgets.Scale;
import org.truebus.engine.result.ScanResult;
import org.truebus.report.document.Clock;
import org.truebus.workbench.internal.run.Outcome;
import org.truebus.workbench.internal.service.Times;
import org.truebus.workbench.internal.session.Live;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Session.Change;
import org.truebus.workbench.internal.widget.Widgets;

/** Chooses which scan of a series is on show, or plays them. It is hidden without a series. */
final class TimeSlider {
  private static final int MILLIS_PER_SCAN = 400;

  private final Session session;
  private final Composite bar;
  private final Button play;
  private final Scale scale;
  private final EventMarks events;
  private final Label time;
  private final Link nextAlert;
  private final Link nextSwitching;
  private final Label summary;
  private final Runnable step = this::step;
  private Outcome shown;

  TimeSlider(Composite parent, Session session) {
    this.session = session;
    bar = Widgets.stretch(Widgets.grid(parent, 5, 4));
    play = new Button(bar, SWT.TOGGLE);
    play.setText("Play");
    play.addListener(SWT.Selection, event -> start());
    time = new Label(bar, SWT.NONE);
    GridDataFactory.swtDefaults().hint(290, SWT.DEFAULT).applyTo(time);
    Composite track = Widgets.stretch(Widgets.flush(bar, 1));
    scale = Widgets.stretch(new Scale(track, SWT.HORIZONTAL));
    events = new EventMarks(track, session::showScan);
    nextSwitching =
        Widgets.link(
            bar,
            "Next switching",
            () -> events.nextSwitching(session.scan()).ifPresent(session::showScan));
    nextAlert =
        Widgets.link(
            bar,
            "Next warning",
            () -> events.nextAlert(session.scan()).ifPresent(session::showScan));
    summary = Widgets.paragraph(bar, "");
    Runnable show = Widgets.coalesced(scale, () -> session.showScan(scale.getSelection()));
    scale.addListener(SWT.Selection, event -> show.run());
    session.addListener(
        change -> {
          if (change == Change.RESULTS) {
            update();
          }
        });
    update();
  }

  private boolean isAtEnd() {
    return session.scan() + 1 >= shown.scans().size();
  }

  private void start() {
    if (play.getSelection() && isAtEnd()) {
      session.showScan(0);
    }
    bar.getDisplay().timerExec(MILLIS_PER_SCAN, step);
  }

  private void step() {
    if (!play.isDisposed() && play.getSelection()) {
      if (!isAtEnd()) {
        session.showScan(session.scan() + 1);
      }
      play.setSelection(!isAtEnd());
      bar.getDisplay().timerExec(MILLIS_PER_SCAN, step);
    }
  }

  private void update() {
    // A service's first result has a slider too, or the second would move the diagram.
    Optional<Outcome> series =
        session
            .outcome()
            .filter(it -> it.isSeries() || session.live().flatMap(Live::onShow).isPresent());
    if (series.orElse(null) != shown) {
      shown = series.orElse(null);
      play.setSelection(false);
      events.show(series);
    }
    Widgets.show(bar, series.isPresent());
    if (series.isPresent()) {
      List<ScanResult> scans = shown.scans();
      scale.setEnabled(shown.isSeries());
      scale.setMaximum(Math.max(1, scans.size() - 1));
      scale.setPageIncrement(Math.max(1, scans.size() / 10));
      scale.setSelection(session.scan());
      String label = scans.get(session.scan()).scan().time();
      String clock = session.live().isPresent() ? Times.readable(label) : Clock.readable(label);
      time.setText(
          Widgets.literal(
              "Scan " + (session.scan() + 1) + " of " + scans.size() + ", at " + clock));
      time.setToolTipText(
          session.series().map(it -> Widgets.literal(it.file().toString())).orElse(null));
      Widgets.show(nextSwitching, events.nextSwitching(0).isPresent());
      Widgets.show(nextAlert, events.nextAlert(0).isPresent());
      summary.setText(String.join(" ", shown.summary()));
      // Its lines would come and go with each result, and move the diagram.
      Widgets.show(summary, session.live().isEmpty());
      summary.requestLayout();
    }
  }
}
