package org.truebus.workbench.internal.job;

import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.ProgressBar;
import org.truebus.workbench.internal.widget.Widgets;

/** A progress bar that shows while a job runs and can tell how far it is. */
public final class JobProgress {
  private static final int STEPS = 1000;
  private static final int POLL_MILLIS = 200;

  private final ProgressBar bar;
  private final Activity activity;
  private final Runnable poll = this::update;

  public JobProgress(Composite parent, Activity activity) {
    this.activity = activity;
    bar = new ProgressBar(parent, SWT.SMOOTH);
    bar.setMaximum(STEPS);
    GridDataFactory.swtDefaults().hint(200, SWT.DEFAULT).applyTo(bar);
    update();
  }

  /** Call this when a job starts or ends. */
  public void update() {
    if (bar.isDisposed()) {
      return;
    }
    boolean running = activity.title().isPresent();
    Widgets.show(bar, running && activity.share() >= 0);
    if (running) {
      bar.setSelection((int) (STEPS * activity.share()));
      bar.getDisplay().timerExec(POLL_MILLIS, poll);
    }
  }
}
