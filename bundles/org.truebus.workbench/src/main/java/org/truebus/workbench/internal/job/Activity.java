package org.truebus.workbench.internal.job;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.IStatus;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.swt.widgets.Display;
import org.truebus.study.Progress;
import org.truebus.workbench.internal.widget.Messages;

/** The one cancellable background job that a session, or its studies, run at a time. */
public final class Activity {
  private final Runnable changed;
  private Optional<Job> job = Optional.empty();
  private volatile Report latest = Report.NONE;

  /** The share that a task has done, which is NaN if it cannot tell, and what it is at. */
  record Report(double share, String step) {
    static final Report NONE = new Report(Double.NaN, "");
  }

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

  Report latest() {
    return latest;
  }

  /** Starts a task in place of any other, and hands its result over on the user's thread. */
  public <T> void start(String title, Task<T> task, Consumer<T> done) {
    cancel();
    Display display = Display.getCurrent();
    Job started =
        new Job(title) {
          @Override
          protected IStatus run(IProgressMonitor monitor) {
            Progress progress =
                Progress.of(
                    monitor::isCanceled,
                    (share, step) -> {
                      if (!monitor.isCanceled()) {
                        latest = new Report(share, step);
                      }
                    });
            Runnable ending = attempt(title, task, done, progress);
            if (!display.isDisposed()) {
              display.asyncExec(() -> finish(this, ending));
            }
            return org.eclipse.core.runtime.Status.OK_STATUS;
          }
        };
    latest = Report.NONE;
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
