package org.truebus.format.pgm.internal;

import org.truebus.io.importer.Entry;
import org.truebus.model.Element;

/** Attributes that we add to keep ids and names. power-grid-model passes over them. */
final class Extras {
  static final String BASE_MVA = "truebus_base_mva";
  static final String NAME = "name";

  /** The id of an element. */
  static final String ID = "truebus_id";

  /** The id of a sensor's second meter: Q beside P, or the angle beside a magnitude. */
  static final String SECOND_ID = "truebus_second_id";

  /** A branch's place in the list of all branches. */
  static final String ORDER = "truebus_order";

  static final String CIRCUIT = "truebus_circuit";

  /**
   * Marks what stands for no element: an empty load that keeps its node from being an exact zero
   * injection, or a sensor that holds the ends of a tie together.
   */
  static final String PLACEHOLDER = "truebus_placeholder";

  /** The x1 that was written for a branch without impedance. */
  static final String STAND_IN = "truebus_stand_in";

  static final String STAR_POINT = "truebus_star_point";

  private Extras() {}

  static String id(Entry entry) {
    return entry.text(entry.has(ID) ? ID : "id");
  }

  /** Gives an element the name and the line of its component. */
  static <T extends Element> T describe(T element, Entry entry) {
    element.setName(entry.text(NAME));
    return entry.locate(element);
  }
}
