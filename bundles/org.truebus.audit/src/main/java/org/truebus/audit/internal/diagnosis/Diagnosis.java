package org.truebus.audit.internal.diagnosis;

import java.util.Locale;

/** What a series says of a meter. */
public enum Diagnosis {
  HEALTHY,
  REVERSED,
  SCALED,
  BIASED,
  FROZEN,
  NOISY,
  INTERMITTENT,
  /** Nothing else sees its quantity, or it has no readings. */
  UNCHECKED;

  /** Its name in JSON. */
  public String code() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean isFault() {
    return this != HEALTHY && this != UNCHECKED;
  }
}
