package org.truebus.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * A program run as a user runs it, in a process of its own.
 *
 * @param folder the working directory, which also takes the caches and drop-ins
 */
public record Product(Path script, Path folder, Map<String, String> environment) {

  /** The folder of the command-line product that this build made. */
  public static Path home() {
    return Shared.project(System.getProperty("truebus.product", "releng/cli/target/truebus"));
  }

  /** The product that this build made, left untouched by whatever is run. */
  public static Product built(Path folder) {
    return at(home().resolve("truebus"), folder)
        .with("TRUEBUS_DROPINS", folder.resolve("dropins").toString());
  }

  /** Another installation's start script. */
  public static Product at(Path script, Path folder) {
    return new Product(script, folder, Map.of("TRUEBUS_CACHE", folder.resolve("cache").toString()));
  }

  /** A tool on the path. */
  public static Product tool(String name, Path folder) {
    return new Product(Path.of(name), folder, Map.of());
  }

  /** Maven, on the project in a folder. */
  public static Product maven(Path folder) {
    return tool("mvn", folder).with("MAVEN_OPTS", "-XX:TieredStopAtLevel=1");
  }

  /** The same program with one more environment variable. */
  public Product with(String variable, String value) {
    Map<String, String> more = new HashMap<>(environment);
    more.put(variable, value);
    return new Product(script, folder, more);
  }

  public ProcessBuilder command(Object... arguments) {
    List<String> words = new ArrayList<>(List.of(script.toString()));
    words.addAll(Cli.words(arguments));
    ProcessBuilder command = new ProcessBuilder(words).directory(folder.toFile());
    command.environment().putAll(environment);
    return command;
  }

  /** Runs it to its end, with no input. */
  public Cli run(Object... arguments) {
    try {
      Path out = Files.createTempFile("truebus-", ".out");
      Path err = Files.createTempFile("truebus-", ".err");
      Process process =
          command(arguments).redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      try {
        process.getOutputStream().close();
        assertThat(process.waitFor(20, TimeUnit.MINUTES)).as("%s ends", script).isTrue();
        return new Cli(process.exitValue(), Files.readString(out), Files.readString(err));
      } finally {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}
