package org.truebus.workbench.internal.run;

import java.util.function.DoubleConsumer;
import org.truebus.core.plugin.Cancellation;

/** What a background task can tell the user, and be told. */
public interface Progress extends Cancellation {
  /** Reports the share that is done, from 0 to 1. */
  void report(double share);

  static Progress of(Cancellation cancellation, DoubleConsumer listener) {
    return new Progress() {
      @Override
      public boolean isRequested() {
        return cancellation.isRequested();
      }

      @Override
      public void report(double share) {
        listener.accept(share);
      }
    };
  }
}
