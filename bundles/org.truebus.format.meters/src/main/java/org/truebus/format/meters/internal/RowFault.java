package org.truebus.format.meters.internal;

/** Says why one row cannot be used. */
final class RowFault extends Exception {
  private static final long serialVersionUID = 1L;

  private final String kind;

  RowFault(String message) {
    this(message, message);
  }

  RowFault(String message, String kind) {
    super(message, null, false, false);
    this.kind = kind;
  }

  /** What it shares with the faults that would only repeat it. */
  String kind() {
    return kind;
  }
}
