package org.truebus.io;

import java.util.List;
import org.truebus.core.plugin.Option;

/**
 * A file format, registered on the extension point {@code org.truebus.engine.formats}. Its class
 * implements any of {@link NetworkReader}, {@link NetworkWriter} and {@link MeterReader}, and keeps
 * no state between calls.
 */
public interface Format {

  /**
   * Whether the input looks like this format, judged by {@link Input#head}. Every installed format
   * may be asked about every file, so this must be quick and should load no library.
   */
  boolean recognizes(Input input);

  /** The usual endings of its file names, in lower case and without the dot, preferred first. */
  List<String> extensions();

  /** The options that it takes from {@link Input#settings}. */
  default List<Option<?>> options() {
    return List.of(ReadOptions.ENCODING);
  }
}
