package org.truebus.engine.run;

import java.util.List;
import org.truebus.core.plugin.Option;
import org.truebus.io.ReadOptions;

/** The read options of {@link LiveScans}, besides the interval and the age of readings. */
public final class LiveOptions {
  public static final Option<Boolean> ON_CHANGE =
      Option.flag("on-change", false, "Also make a scan at once when a status changes.");

  public static final Option<Double> SETTLE =
      Option.number(
              "settle",
              0.1,
              0,
              60,
              "Seconds for which the statuses must be still before a change makes a scan.")
          .withValueName("SECONDS");

  public static final Option<String> WAIT =
      Option.text(
              "wait",
              ReadOptions.AUTO,
              "Seconds for which a scan waits for a stream's phasors, or for a recording that has"
                  + " fallen silent. By default 0.1, and 10 for a recording.")
          .withValueName("SECONDS");

  public static final Option<Boolean> RECORDED =
      Option.flag(
          "recorded",
          false,
          "The sources play a recording: make scans by its time tags, and skip none.");

  public static final List<Option<?>> ALL = List.of(ON_CHANGE, SETTLE, WAIT, RECORDED);

  private LiveOptions() {}
}
