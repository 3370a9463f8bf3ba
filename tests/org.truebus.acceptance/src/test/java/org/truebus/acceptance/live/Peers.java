package org.truebus.acceptance.live;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the programs of others against which the protocols are tested. */
public final class Peers {
  private Peers() {}

  /**
   * Skips the calling test if a peer is absent, or fails it if the property {@code
   * truebus.requireShared} is set.
   */
  public static void require(boolean present, String reason) {
    if (Boolean.getBoolean("truebus.requireShared")) {
      assertTrue(present, reason);
    }
    assumeTrue(present, reason);
  }

  /** An installed program, which is {@linkplain #require required}. */
  public static Path program(String name) {
    String path = System.getenv().getOrDefault("PATH", "") + File.pathSeparator + "/usr/sbin";
    Optional<Path> found =
        Stream.of(path.split(File.pathSeparator))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    require(found.isPresent(), name + " is not installed");
    return found.orElseThrow();
  }
}
