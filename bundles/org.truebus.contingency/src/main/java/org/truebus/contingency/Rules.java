package org.truebus.contingency;

/**
 * How the network answers an outage.
 *
 * @param reactiveLimits whether generators keep to their reactive limits
 */
public record Rules(Sharing sharing, boolean reactiveLimits) {
  /** Shared by capacity, without reactive limits. */
  public static final Rules DEFAULTS = new Rules(Sharing.CAPACITY, false);

  /** Who makes up for lost generation. */
  public enum Sharing {
    /** The other units of its island, in proportion to their capacity, as governors do. */
    CAPACITY,
    /** The reference bus alone, without limit, as in a plain load flow. */
    REFERENCE
  }
}
