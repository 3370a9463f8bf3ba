package org.truebus.core.meter;

import java.util.Locale;

/** What the source of a reading says of it. */
public enum Quality {
  GOOD,
  /** Used, with {@link #SUSPECT_WIDENING} times its sigma. */
  SUSPECT,
  /** Not used. */
  BAD;

  /**
   * A suspect reading keeps about a tenth of its weight: it fills a gap, but outvotes no good one.
   */
  public static final double SUSPECT_WIDENING = 3;

  private final String code = name().toLowerCase(Locale.ROOT);

  /** The name of this quality in meter files and JSON. */
  public String code() {
    return code;
  }
}
