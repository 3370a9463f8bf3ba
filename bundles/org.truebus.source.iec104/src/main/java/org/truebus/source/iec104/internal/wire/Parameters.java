package org.truebus.source.iec104.internal.wire;

import java.util.List;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/** The windows of a connection, and its timers in nanoseconds, under the standard's names. */
public record Parameters(int k, int w, long t0, long t1, long t2, long t3) {
  public static final int DEFAULT_PORT = 2404;

  private static final Option<Integer> K =
      Option.integer("k", 12, 1, 32_767, "The most frames that are sent without acknowledgement");
  private static final Option<Integer> W =
      Option.integer("w", 8, 1, 32_767, "Acknowledge after this many frames");
  private static final Option<Double> T0 = timer("t0", 30, 255, "to wait for a connection");
  private static final Option<Double> T1 = timer("t1", 15, 255, "to wait for an acknowledgement");
  private static final Option<Double> T2 =
      timer("t2", 10, 255, "before fewer than w frames are acknowledged");
  private static final Option<Double> T3 =
      timer("t3", 20, 172_800, "of silence before the link is tested");

  public static final List<Option<?>> OPTIONS = List.of(K, W, T0, T1, T2, T3);

  private static Option<Double> timer(String key, int byDefault, int most, String what) {
    return Option.number(key, byDefault, 0.01, most, "Seconds " + what).withValueName("SECONDS");
  }

  /** Both ends have the same t1, so t2 must be less. Unless it is given, it shrinks with t1. */
  public static Parameters of(Settings settings) {
    double t1 = settings.get(T1);
    double t2 = settings.has(T2) ? settings.get(T2) : Math.min(settings.get(T2), t1 * 2 / 3);
    return new Parameters(
        settings.get(K),
        settings.get(W),
        nanos(settings.get(T0)),
        nanos(t1),
        nanos(t2),
        nanos(settings.get(T3)));
  }

  public static long nanos(double seconds) {
    return Math.round(seconds * 1e9);
  }
}
