package org.truebus.core.plugin;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;

/**
 * A way to find bad meters, for the extension point {@code org.truebus.engine.badDataSchemes}. It
 * has a public constructor without arguments and no state of its own. It estimates only through its
 * {@link Inquiry}, so it works with any estimator.
 */
public interface BadDataScheme {

  /** The options that it understands. */
  default List<Option<?>> options() {
    return List.of();
  }

  /** The types of the meters that it can name. */
  default Set<MeterType> meterTypes() {
    return EnumSet.allOf(MeterType.class);
  }

  /** Whether it can name a meter: by default, any of its {@link #meterTypes}, wherever it sits. */
  default boolean canName(Meter meter) {
    return meterTypes().contains(meter.type());
  }

  /**
   * False if every reading is to be taken as it is. Wild readings are then not set aside before the
   * scheme runs, and no error of the model is corrected after it.
   */
  default boolean doubtsReadings() {
    return true;
  }

  /**
   * Starts a series of scans.
   *
   * @throws RefusalException if the settings are wrong
   */
  Session open(Settings settings);

  /** The scheme's work on one series, on one thread. */
  @FunctionalInterface
  interface Session {

    /**
     * Examines one scan. It must end, and must leave the problem observable.
     *
     * @throws RefusalException if the scheme cannot work with this estimator or these meters
     */
    Identification identify(Inquiry inquiry);

    /**
     * Between two scans, puts what it remembers into a memory, so that a stored scan can be
     * estimated again to the same answer. A session that remembers nothing need not.
     */
    default void save(Memory memory) {}

    /** Takes up the series where another session {@link #save saved} it. */
    default void restore(Memory memory) {}
  }
}
