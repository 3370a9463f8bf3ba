package org.truebus.core.grid;

import java.util.Locale;

/**
 * Names a generator, load or bank, whether it is in service or not.
 *
 * @param id unique among the equipment of its kind
 */
public record EquipmentId(Kind kind, String id) {
  /** The kinds of equipment at a bus. */
  public enum Kind {
    GENERATOR,
    LOAD,
    SHUNT;

    private final String code = name().toLowerCase(Locale.ROOT);

    /** The name of this kind in meter files and JSON. */
    public String code() {
      return code;
    }
  }

  /** As a meter file has it: {@code shunt:5}. */
  @Override
  public String toString() {
    return kind.code() + ":" + id;
  }
}
