package org.truebus.format.meters.internal;

/** Says why one row cannot be used. */
final class RowFault extends Exception {
  private static final long serialVersionUID = 1L;

  RowFault(String message) {
    super(message, null, false, false);
  }
}
