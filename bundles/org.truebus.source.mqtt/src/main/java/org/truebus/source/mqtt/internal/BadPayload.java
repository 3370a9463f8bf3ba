package org.truebus.source.mqtt.internal;

/** A message that gives no reading. Its text is a clause that says why. */
final class BadPayload extends Exception {
  private static final long serialVersionUID = 1L;

  BadPayload(String cause) {
    super(cause);
  }

  BadPayload(String message, Throwable cause) {
    super(message, cause);
  }
}
