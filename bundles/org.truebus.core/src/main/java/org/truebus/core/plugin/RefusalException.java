package org.truebus.core.plugin;

/**
 * Says that a request cannot be met as it was made: an option is wrong, a network is too large for
 * a method, or a scheme cannot work with an estimator or these meters. The message is for the user,
 * and should give the reason and what would work. The command line exits with code 2.
 */
public class RefusalException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public RefusalException(String message) {
    super(message);
  }

  public RefusalException(String message, Throwable cause) {
    super(message, cause);
  }
}
