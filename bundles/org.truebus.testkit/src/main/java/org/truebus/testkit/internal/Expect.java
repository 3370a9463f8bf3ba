package org.truebus.testkit.internal;

/** The assertions of the contract suites, which cannot rely on a test framework. */
public final class Expect {
  private Expect() {}

  /** Fails with the given words unless the condition holds. */
  public static void that(boolean condition, String otherwise) {
    if (!condition) {
      throw new AssertionError(otherwise);
    }
  }

  /** Fails unless a number is at most its limit. NaN fails. */
  public static void atMost(double limit, double value, String what) {
    that(value <= limit, what + " is " + value + ", and should be at most " + limit);
  }
}
