package org.truebus.core.plugin;

import java.util.concurrent.CancellationException;

/** Lets a user stop a long computation. Call {@link #check} once in every iteration. */
@FunctionalInterface
public interface Cancellation {

  /** Never cancels. */
  Cancellation NEVER = () -> false;

  boolean isRequested();

  /** Throws {@link CancellationException} if the user has asked to stop. */
  default void check() {
    if (isRequested()) {
      throw new CancellationException();
    }
  }
}
