package org.truebus.workbench.internal.editor;

import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Link;
import org.eclipse.swt.widgets.Scale;
import org.truebus.engine.result.ScanResult;
import org.truebus.workbench.internal.run.Outcome;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Session.Change;
import org.truebus.workbench.internal.widget.Widgets;

/** Chooses which scan of a series is on show. It is hidden unless there is a series. */
final class TimeSlider {
  private final Session session;
  private final Composite bar;
  private final Scale scale;
  private final Label time;
  private final Link nextFault;
  private final Link nextSwitching;
  private final Label summary;

  TimeSlider(Composite parent, Session session) {
    this.session = session;
    bar = Widgets.stretch(Widgets.grid(parent, 4, 4));
    time = new Label(bar, SWT.NONE);
    GridDataFactory.swtDefaults().hint(330, SWT.DEFAULT).applyTo(time);
    scale = Widgets.stretch(new Scale(bar, SWT.HORIZONTAL));
    nextSwitching =
        Widgets.link(
            bar, "Next switching", () -> next(Outcome::hasSwitched).ifPresent(session::showScan));
    nextFault =
        Widgets.link(
            bar,
            "Next scan with a fault",
            () -> next(Outcome::hasFault).ifPresent(session::showScan));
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

  private List<ScanResult> scans() {
    return session.outcome().map(Outcome::scans).orElse(List.of());
  }

  /** Goes round to the start after the last scan. */
  private Optional<Integer> next(BiPredicate<Outcome, Integer> wanted) {
    List<ScanResult> scans = scans();
    return IntStream.rangeClosed(1, scans.size())
        .mapToObj(step -> (session.scan() + step) % scans.size())
        .filter(scan -> wanted.test(session.outcome().orElseThrow(), scan))
        .findFirst();
  }

  private void update() {
    List<ScanResult> scans = scans();
    Widgets.show(bar, scans.size() > 1);
    if (scans.size() > 1) {
      scale.setMaximum(scans.size() - 1);
      scale.setPageIncrement(Math.max(1, scans.size() / 10));
      scale.setSelection(session.scan());
      time.setText(
          "Scan "
              + (session.scan() + 1)
              + " of "
              + scans.size()
              + ", time "
              + scans.get(session.scan()).scan().time());
      time.setToolTipText(
          session.series().map(series -> Widgets.literal(series.file().toString())).orElse(null));
      Widgets.show(nextSwitching, next(Outcome::hasSwitched).isPresent());
      Widgets.show(nextFault, next(Outcome::hasFault).isPresent());
      summary.setText(String.join(" ", session.outcome().orElseThrow().summary()));
      summary.requestLayout();
    }
  }
}
