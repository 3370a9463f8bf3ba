package org.truebus.workbench.internal.job;

import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.ProgressBar;
import org.truebus.workbench.internal.widget.Widgets;

/** Shows how far a job is, while it runs and as far as it can tell. */
public final class JobProgress {
  private static final int STEPS = 1000;
  private static final int POLL_MILLIS = 200;

  private final Composite row;
  private final ProgressBar bar;
  private final Label step;
  private final Activity activity;
  private final Runnable poll = this::update;

  public JobProgress(Composite parent, Activity activity) {
    this.activity = activity;
    row = Widgets.grid(parent, 2, 0);
    bar = new ProgressBar(row, SWT.SMOOTH);
    bar.setMaximum(STEPS);
    GridDataFactory.swtDefaults().hint(200, SWT.DEFAULT).applyTo(bar);
    step = Widgets.label(row, "");
    update();
  }

  /** Call this when a job starts or ends. */
  public void update() {
    if (row.isDisposed()) {
      return;
    }
    boolean running = activity.title().isPresent();
    Widgets.show(row, running);
    if (running) {
      Activity.Report latest = activity.latest();
      Widgets.show(bar, latest.share() >= 0);
      bar.setSelection((int) (STEPS * latest.share()));
      step.setText(Widgets.literal(latest.step()));
      step.requestLayout();
      row.getDisplay().timerExec(POLL_MILLIS, poll);
    }
  }
}
