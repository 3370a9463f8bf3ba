package org.truebus.study;

import java.util.function.BiConsumer;
import org.truebus.core.plugin.Cancellation;

/** Watches a study, and can stop it. Both methods may be called from any thread. */
public interface Progress extends Cancellation {

  /** Watches nothing, and never cancels. */
  Progress NONE = of(Cancellation.NEVER, (fraction, label) -> {});

  /**
   * Tells how far the study has come.
   *
   * @param fraction from 0 to 1, or NaN when the end is unknown
   */
  void report(double fraction, String label);

  /** Joins a way to cancel with a listener. */
  static Progress of(Cancellation cancellation, BiConsumer<Double, String> listener) {
    return new Progress() {
      @Override
      public boolean isRequested() {
        return cancellation.isRequested();
      }

      @Override
      public void report(double fraction, String label) {
        listener.accept(fraction, label);
      }
    };
  }
}
