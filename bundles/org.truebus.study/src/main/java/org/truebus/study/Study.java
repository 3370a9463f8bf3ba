package org.truebus.study;

import java.io.IOException;
import java.util.List;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;

/**
 * An analysis of a network, contributed to the extension point {@code org.truebus.engine.studies}.
 * It declares what it takes, and its command and its form in the workbench are made from that. The
 * {@linkplain org.truebus.study package} has an example.
 */
public interface Study {

  /** What a study takes as its second argument, {@code METERS}. */
  enum Meters {
    /** Nothing: it works on the network alone. */
    NONE,
    /** The places and sigmas of meters, if there are any: {@link Request#meters}. */
    PLACEMENT,
    /** One scan or a series: {@link Request#measurements}. By default, the network's own meters. */
    SERIES,
    /** Likewise, but only if the user names them. */
    OPTIONAL_SERIES
  }

  /** Its own options, the most used first. Each is {@code --KEY} on the command line. */
  default List<Option<?>> options() {
    return List.of();
  }

  /** The files that it reads or writes, besides the network and its meters. */
  default List<FileOption> files() {
    return List.of();
  }

  default Meters meters() {
    return Meters.NONE;
  }

  /** Whether it takes the options of {@code estimate}, which {@link Request#pipeline} applies. */
  default boolean takesEstimateOptions() {
    return false;
  }

  /** Whether it gives a {@link Job} to {@link Request#run}. It then takes threads and Spark. */
  default boolean isDistributed() {
    return false;
  }

  /** The given settings, changed if a report would otherwise have no curve to draw. */
  default Settings withCurves(Settings settings) {
    return settings;
  }

  /**
   * Runs the study to its end. Its options and the names of its files have been checked. It writes
   * its files last, and atomically.
   *
   * @throws RefusalException if the options or the network do not suit the study
   * @throws IOException if a file is faulty
   * @throws java.util.concurrent.CancellationException if it was cancelled
   */
  StudyResult run(Request request, Progress progress) throws IOException;

  /**
   * A file that a study takes, as {@code --KEY FILE}.
   *
   * @param key its name in {@link Request#files}
   */
  record FileOption(String key, Kind kind, boolean required, String description) {

    /** What the user is to choose. */
    public enum Kind {
      INPUT,
      /** A file to write. One that is also an input is refused. */
      OUTPUT,
      /** A folder to write into, which need not exist. */
      FOLDER
    }

    /** An optional file to read. */
    public static FileOption input(String key, String description) {
      return new FileOption(key, Kind.INPUT, false, description);
    }

    /** An optional file to write. */
    public static FileOption output(String key, String description) {
      return new FileOption(key, Kind.OUTPUT, false, description);
    }
  }
}
