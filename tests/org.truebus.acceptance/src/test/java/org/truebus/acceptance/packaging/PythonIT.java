package org.truebus.acceptance.packaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Product;
import org.truebus.acceptance.Shared;

/** The Python package, as the archive and a custom distribution ship it. */
class PythonIT {
  private static final boolean REQUIRED = Boolean.getBoolean("truebus.requireShared");

  private static String interpreter;
  private static Unpacked unpacked;

  @BeforeAll
  static void unpack(@TempDir Path temporary) throws IOException {
    // Debian's packages serve its own interpreter, which need not be the first on the path.
    Optional<String> found =
        Stream.of("/usr/bin/python3", "python3")
            .filter(name -> hasModules(Product.tool(name, temporary)))
            .findFirst();
    String reason = "there is no python3 with jpype, pandas and pytest; .ci/run installs them";
    assertTrue(found.isPresent() || !REQUIRED, reason);
    assumeTrue(found.isPresent(), reason);
    interpreter = found.orElseThrow();
    unpacked = Unpacked.of(Unpacked.COMMAND_LINE, temporary);
  }

  private static boolean hasModules(Product python) {
    try {
      return python.run("-c", "import jpype, pandas, pytest").exitCode() == 0;
    } catch (UncheckedIOException e) {
      return false; // There is no such program.
    }
  }

  private static Product python(Path home) {
    return Product.at(Path.of(interpreter), unpacked.work())
        .with("PYTHONPATH", home.resolve("python").toString())
        .with("PYTHONDONTWRITEBYTECODE", "1")
        .with("TRUEBUS_HOME", "")
        .with("JAVA_HOME", System.getProperty("java.home"))
        .with("JAVA_OPTS", "-XX:TieredStopAtLevel=1");
  }

  @Test
  void thePackagePassesItsTests() {
    Cli run =
        python(unpacked.home())
            .with("REQUIRE_SHARED", REQUIRED ? "1" : "")
            .run("-m", "pytest", "-q", "-p", "no:cacheprovider", Shared.project("python/tests"));

    assertThat(run.exitCode()).as(run.out() + run.err()).isZero();
    assertThat(unpacked.home().resolve("python/truebus/py.typed")).exists();
    assertThat(unpacked.home().resolve("python/pyproject.toml"))
        .content()
        .contains("version = \"" + Unpacked.COMMAND_LINE.replaceAll(".*-|\\.tar\\.gz", "") + '"');
  }

  @Test
  void aCustomDistributionHasItWithItsOwnDefaults() throws IOException {
    Files.writeString(
        unpacked.work().resolve("lab.txt"),
        """
        name = Lab
        plugins = kalman
        default.estimator = kalman
        default.set = process-sigma=0.001
        """);
    unpacked.run("distribution", "lab.txt").exits(0);

    String program =
        """
        import truebus
        files = "lab/examples/ipalco58.m", "lab/examples/ipalco58-meters.csv"
        for options in {}, {"estimator": "wls"}:
            result = truebus.estimate(*files, **options)
            print(result.estimator, result.status)
        """;
    Cli run = python(unpacked.work().resolve("lab")).run("-c", program).exits(0);
    assertThat(run.out().lines()).containsExactly("kalman solved", "wls solved");
  }
}
