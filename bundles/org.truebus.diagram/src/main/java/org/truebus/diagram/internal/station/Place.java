package org.truebus.diagram.internal.station;

import org.truebus.model.Bus;

/** What a diagram shows: the stored drawing, the overview, or one station. */
public sealed interface Place {
  /** The two views of the whole network. */
  enum Whole implements Place {
    DRAWING,
    OVERVIEW
  }

  /** The station of a bus. */
  record At(Bus bus) implements Place {}
}
