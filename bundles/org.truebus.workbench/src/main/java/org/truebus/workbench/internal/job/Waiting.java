package org.truebus.workbench.internal.job;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.ui.PlatformUI;
import org.truebus.study.Progress;
import org.truebus.workbench.internal.widget.Messages;

/** Work on files, for which the user waits. If it takes long, a dialog offers to cancel it. */
public final class Waiting {
  private Waiting() {}

  /** The result of a task; empty if it was cancelled, or failed and the user has been told why. */
  public static <T> Optional<T> on(String title, Activity.Task<T> task) {
    AtomicReference<T> result = new AtomicReference<>();
    try {
      PlatformUI.getWorkbench()
          .getProgressService()
          .busyCursorWhile(
              monitor -> {
                monitor.beginTask(title, IProgressMonitor.UNKNOWN);
                try {
                  result.set(task.run(Progress.of(monitor::isCanceled, (share, step) -> {})));
                } catch (IOException | OutOfMemoryError e) {
                  throw new InvocationTargetException(e);
                }
              });
    } catch (InvocationTargetException e) {
      if (!(e.getCause() instanceof CancellationException)) {
        Messages.failure(title + " failed", e.getCause());
      }
    } catch (InterruptedException e) {
      return Optional.empty(); // This is how the progress service reports a cancellation.
    }
    return Optional.ofNullable(result.get());
  }
}
