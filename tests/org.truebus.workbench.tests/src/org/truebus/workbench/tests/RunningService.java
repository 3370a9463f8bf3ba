package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.core.runtime.Platform;
import org.osgi.framework.Bundle;

/** The real {@code truebus serve}, on a thread of this process and a free port of loopback. */
final class RunningService implements AutoCloseable {
  private final ByteArrayOutputStream output = new ByteArrayOutputStream();
  private final Thread thread;

  RunningService(Object... arguments) {
    String[] words =
        Stream.concat(Stream.of("serve", "--port", "0"), Stream.of(arguments).map(Object::toString))
            .toArray(String[]::new);
    thread = new Thread(() -> run(words), "serve");
    thread.setDaemon(true);
    thread.start();
  }

  /** The workbench does not require the command line, so its classes are out of sight here. */
  private void run(String... words) {
    PrintStream errors = new PrintStream(output, true, StandardCharsets.UTF_8);
    try {
      Bundle cli = Platform.getBundle("org.truebus.cli");
      Class<?> type = cli.loadClass("org.truebus.cli.Streams");
      Object streams =
          type.getConstructor(
                  InputStream.class, OutputStream.class, PrintStream.class, boolean.class)
              .newInstance(InputStream.nullInputStream(), output, errors, false);
      cli.loadClass("org.truebus.cli.Main")
          .getMethod("run", type, String[].class)
          .invoke(null, streams, words);
    } catch (ReflectiveOperationException e) {
      e.printStackTrace(errors);
    }
  }

  String address() {
    Pattern line = Pattern.compile("Serving on (\\S+)\\R");
    Ui.poll("the service", () -> !thread.isAlive() || line.matcher(said()).find());
    Matcher found = line.matcher(said());
    assertTrue(found.find(), this::said);
    return found.group(1);
  }

  private String said() {
    return output.toString(StandardCharsets.UTF_8);
  }

  void stop() {
    thread.interrupt();
    Ui.poll("the service to stop", () -> !thread.isAlive());
  }

  @Override
  public void close() {
    stop();
  }
}
