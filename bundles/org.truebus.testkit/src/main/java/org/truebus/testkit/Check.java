package org.truebus.testkit;

/**
 * One rule of a plug-in contract. It needs no test framework; in JUnit 5, map each to {@code
 * dynamicTest(check.name(), check::run)} in a {@code @TestFactory}.
 *
 * @param name the rule, as a sentence
 */
public record Check(String name, Runnable body) {
  /**
   * Tries the rule.
   *
   * @throws AssertionError if the plug-in breaks it
   */
  public void run() {
    body.run();
  }
}
