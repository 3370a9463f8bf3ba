package org.truebus.study;

import java.io.IOException;
import java.util.List;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/**
 * One kind of study. It declares what it takes, so that the command line and the workbench make
 * their options and forms from the same list. Get them from {@link Studies}.
 */
public interface Study {

  /** The last word of its command. */
  String id();

  /** Its name in menus and headings. */
  String title();

  /** The question that it answers, in a sentence. */
  String description();

  /** Its options, the most used first. A text option of several items joins them with ";". */
  List<Option<?>> options();

  /** The files that it reads or writes, besides the network and its meters. */
  default List<FileOption> files() {
    return List.of();
  }

  /** Whether it is made of trials that a {@link Cluster} can share out. */
  default boolean isDistributed() {
    return false;
  }

  /** The given settings, with a sweep added if a report would otherwise have no curve to draw. */
  default Settings withCurves(Settings settings) {
    return settings;
  }

  /**
   * Runs the study to its end, on every core. It writes no file unless it gets there.
   *
   * @throws RefusalException if an option is wrong, or the network does not suit the study
   * @throws IOException if a file is faulty
   * @throws java.util.concurrent.CancellationException if it was cancelled
   */
  StudyResult run(Request request, Progress progress) throws IOException;

  /**
   * A file that a study takes.
   *
   * @param key its name in {@link Request#files}
   */
  record FileOption(String key, Kind kind, boolean required, String description) {

    /** What the user is to choose. */
    public enum Kind {
      NETWORK,
      METERS,
      TRUTH,
      /** A folder to write into, which need not exist. */
      FOLDER
    }
  }
}
