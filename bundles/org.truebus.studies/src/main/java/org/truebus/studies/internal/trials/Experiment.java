package org.truebus.studies.internal.trials;

import java.util.List;
import org.truebus.core.plugin.Cancellation;
import org.truebus.studies.internal.common.Draws;
import org.truebus.studies.internal.common.Methods;
import org.truebus.studies.internal.common.Truth;

/** The trials of a study at one choice of its options. Thread-safe. */
interface Experiment {

  /** The meters and their true readings. */
  Truth truth();

  /** What is done in a trial, as a phrase. */
  String conditions();

  /** What would make a reader misjudge the scores of these plug-ins. */
  default List<String> cautions(List<String> ids) {
    return List.of();
  }

  /**
   * Runs one trial, and adds its figures to a tally.
   *
   * @param draws the same for every method, so that all of them meet the same errors
   * @return whether the scan was solved
   */
  boolean trial(Methods method, Draws draws, Tally tally, Cancellation cancellation);
}
