package org.truebus.workbench.internal.job;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.IStatus;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.swt.widgets.Display;
import org.truebus.workbench.internal.run.Progress;
import org.truebus.workbench.internal.widget.Messages;

/** The one cancellable background job that a session, or its studies, run at a time. */
public final class Activity {
  private final Runnable changed;
  private Optional<Job> job = Optional.empty();
  private volatile double share = Double.NaN;

  /** Work for a background thread, which must leave the network alone. */
  @FunctionalInterface
  public interface Task<T> {
    T run(Progress progress) throws IOException;
  }

  /** The listener is told when a job starts or ends. */
  public Activity(Runnable changed) {
    this.changed = changed;
  }

  /** What is running, if anything is. */
  public Optional<String> title() {
    return job.map(Job::getName);
  }

  /** The share that is done; NaN if the task cannot tell. */
  public double share() {
    return share;
  }

  /** Starts a task in place of any other, and hands its result over on the user's thread. */
  public <T> void start(String title, Task<T> task, Consumer<T> done) {
    cancel();
    Display display = Display.getCurrent();
    Job started =
        new Job(title) {
          @Override
          protected IStatus run(IProgressMonitor monitor) {
            Runnable ending =
                attempt(title, task, done, Progress.of(monitor::isCanceled, part -> share = part));
            if (!display.isDisposed()) {
              display.asyncExec(() -> finish(this, ending));
            }
            return org.eclipse.core.runtime.Status.OK_STATUS;
          }
        };
    share = Double.NaN;
    job = Optional.of(started);
    started.schedule();
    changed.run();
  }

  /** Stops the task at its next step. Whatever it still produces is dropped. */
  public void cancel() {
    if (job.isPresent()) {
      job.get().cancel();
      job = Optional.empty();
      changed.run();
    }
  }

  private static <T> Runnable attempt(
      String title, Task<T> task, Consumer<T> done, Progress progress) {
    try {
      T result = task.run(progress);
      return () -> done.accept(result);
    } catch (CancellationException e) {
      return () -> {};
    } catch (IOException | RuntimeException | OutOfMemoryError | LinkageError e) {
      return () -> Messages.failure(title + " failed", e);
    }
  }

  private void finish(Job finished, Runnable ending) {
    if (job.equals(Optional.of(finished))) {
      job = Optional.empty();
      changed.run();
      ending.run();
    }
  }
}
