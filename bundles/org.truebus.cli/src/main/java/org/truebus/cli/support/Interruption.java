package org.truebus.cli.support;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.truebus.core.plugin.Cancellation;

/** Turns Ctrl-C into a cancellation, and lets a file that is being put in place be finished. */
public final class Interruption implements Cancellation, AutoCloseable {
  private static final int PATIENCE_SECONDS = 10;

  private final CountDownLatch ended = new CountDownLatch(1);
  private final Thread hook = new Thread(this::interrupt);
  private final Runnable action;
  private volatile boolean requested;

  public Interruption() {
    this(() -> {});
  }

  /** Also runs an action at Ctrl-C, for work that waits and so cannot ask. */
  public Interruption(Runnable action) {
    this.action = action;
    Runtime.getRuntime().addShutdownHook(hook);
  }

  private void interrupt() {
    requested = true;
    action.run();
    try {
      ended.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public boolean isRequested() {
    return requested;
  }

  @Override
  public void close() {
    ended.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // The process is already ending, and the hook has just been released.
    }
  }
}
