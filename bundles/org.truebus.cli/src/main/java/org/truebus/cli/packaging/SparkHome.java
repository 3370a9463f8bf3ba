package org.truebus.cli.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.truebus.core.plugin.RefusalException;

/**
 * An installation of Apache Spark: the user's own, or one that Maven has fetched into the cache.
 */
public record SparkHome(Path folder) {

  /**
   * The one at {@code SPARK_HOME} or, without that, the cached one, which is fetched if need be.
   */
  public static SparkHome find(Installation installation, Consumer<String> notes)
      throws IOException {
    String given = System.getenv().getOrDefault("SPARK_HOME", "");
    if (!given.isEmpty()) {
      if (!Files.isDirectory(Path.of(given, "jars"))) {
        throw new RefusalException("SPARK_HOME is " + given + ", which has no folder 'jars'");
      }
      return new SparkHome(Path.of(given).toAbsolutePath());
    }
    Path pom = ClusterJars.sources(installation).resolve("pom.xml");
    Path folder = cache().resolve("spark-" + Integer.toHexString(Files.readString(pom).hashCode()));
    if (!Files.isDirectory(folder)) {
      notes.accept("Fetching Apache Spark (about 220 MB) through Maven, once, into " + folder);
      Scratch.buildOnce(folder, work -> fetch(pom, work));
    }
    return new SparkHome(folder);
  }

  static Path cache() {
    String given = System.getenv().getOrDefault("TRUEBUS_CACHE", "");
    return given.isEmpty()
        ? Path.of(System.getProperty("user.home"), ".cache", "truebus")
        : Path.of(given).toAbsolutePath();
  }

  private static void fetch(Path pom, Path work) throws IOException {
    Scratch.copy(pom, work.resolve("pom.xml"));
    // Without one of its own, Maven would take the settings of a checkout around the cache.
    Files.createDirectory(work.resolve(".mvn"));
    Files.createFile(work.resolve("RELEASE")); // Spark's workers know an installation by this file.
    Path log = work.resolve("maven.log");
    ProcessBuilder maven =
        new ProcessBuilder(
                File.separatorChar == '\\' ? "mvn.cmd" : "mvn",
                "-B",
                "-q",
                "dependency:copy-dependencies")
            .directory(work.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    maven
        .environment()
        .remove("JAVA_TOOL_OPTIONS"); // A heap limit meant for TrueBus would starve it.
    int code;
    try {
      code = run(maven);
    } catch (IOException e) {
      throw new RefusalException(
          "Spark is fetched by Maven: put mvn on the PATH, or set SPARK_HOME", e);
    }
    if (code != 0) {
      String reason = new String(Files.readAllBytes(log), UTF_8).lines().findFirst().orElse("");
      throw new RefusalException(
          "Maven could not fetch Spark; SPARK_HOME can name an installed one. " + reason);
    }
  }

  /** Runs a program to its end, and takes it along if this one is stopped. */
  public static int run(ProcessBuilder command) throws IOException {
    Process process = command.start();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  process.destroy();
                  process
                      .onExit()
                      .completeOnTimeout(process, 30, TimeUnit.SECONDS)
                      .join()
                      .destroyForcibly();
                }));
    try {
      return process.waitFor();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }

  /** Spark's own class path. */
  public List<Path> jars() throws IOException {
    return Installation.list(folder.resolve("jars"));
  }
}
