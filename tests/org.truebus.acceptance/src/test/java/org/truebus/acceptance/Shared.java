package org.truebus.acceptance;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Finds files in the checkout, and in the reference data that may lie beside it. */
public final class Shared {
  private Shared() {}

  /** A path in the checkout, such as {@code examples/ipalco58.m}. */
  public static Path project(String relative) {
    Path root = Path.of(System.getProperty("truebus.root", "../.."));
    return root.resolve(relative).toAbsolutePath().normalize();
  }

  /**
   * A path in {@code ../shared}. Where that folder is absent the calling test is skipped, or fails
   * if the property {@code truebus.requireShared} is set.
   */
  public static Path path(String relative) {
    Path shared = project("../shared");
    String reason = "the reference data is not at " + shared;
    if (Boolean.getBoolean("truebus.requireShared")) {
      assertTrue(Files.isDirectory(shared), reason);
    }
    assumeTrue(Files.isDirectory(shared), reason);
    return shared.resolve(relative);
  }
}
