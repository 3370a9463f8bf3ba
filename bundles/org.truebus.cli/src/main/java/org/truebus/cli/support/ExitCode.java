package org.truebus.cli.support;

/** The exit codes that scripts rely on. */
public final class ExitCode {
  /** Done; bad meters that were found and set aside are a normal result. */
  public static final int DONE = 0;

  /** A fault of the program or of a plug-in. */
  public static final int FAULT = 1;

  public static final int BAD_INPUT = 2;

  /** Some result is not solved, or the network is not observable. */
  public static final int NOT_SOLVED = 3;

  private ExitCode() {}

  public static int of(boolean solved) {
    return solved ? DONE : NOT_SOLVED;
  }
}
