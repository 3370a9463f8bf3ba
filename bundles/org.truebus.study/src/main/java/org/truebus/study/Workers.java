package org.truebus.study;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Option;

/** Runs numbered tasks on several threads, and hands their results back in order. */
public final class Workers implements Cancellation, AutoCloseable {
  /** A study that works in parallel lists this among its options. */
  public static final Option<Integer> THREADS =
      Option.integer(
          "threads", 0, 0, 1024, "Threads to use; 0 uses every core. The result is the same");

  /** Results wait their turn in memory, so no thread may run further ahead than this. */
  private static final int LEAD = 4;

  private final ExecutorService pool;
  private final int threads;
  private final Progress progress;
  private volatile boolean closed;

  /**
   * Takes results, one at a time.
   *
   * @param <T> the type of a result
   */
  @FunctionalInterface
  public interface Sink<T> {
    void accept(T result) throws IOException;
  }

  /** Starts so many threads, or for 0 one on each core. */
  public Workers(int count, Progress progress) {
    this.progress = progress;
    threads = count > 0 ? count : Runtime.getRuntime().availableProcessors();
    pool =
        Executors.newFixedThreadPool(
            threads,
            task -> {
              Thread thread = new Thread(task, "truebus-study");
              thread.setDaemon(true);
              return thread;
            });
  }

  /** True once the user has cancelled, or a failure has ended the run. */
  @Override
  public boolean isRequested() {
    return closed || progress.isRequested();
  }

  /** Gives the results to the sink on the calling thread, and reports progress under a label. */
  public <T> void inOrder(int count, String label, IntFunction<T> task, Sink<T> sink)
      throws IOException {
    int[] done = {0};
    inOrder(
        count,
        task,
        result -> {
          sink.accept(result);
          progress.report((double) ++done[0] / count, label);
        });
  }

  /** Gives the results to the sink on the calling thread. A task's exception is thrown here. */
  public <T> void inOrder(int count, IntFunction<T> task, Sink<T> sink) throws IOException {
    Deque<Future<T>> running = new ArrayDeque<>();
    int started = 0;
    for (int done = 0; done < count; done++) {
      check();
      while (started < count && running.size() < LEAD * threads) {
        int number = started++;
        running.add(pool.submit(() -> task.apply(number)));
      }
      sink.accept(await(running.remove()));
    }
  }

  private static <T> T await(Future<T> future) {
    try {
      return future.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) e.getCause();
    }
  }

  @Override
  public void close() {
    closed = true;
    pool.shutdownNow();
  }
}
