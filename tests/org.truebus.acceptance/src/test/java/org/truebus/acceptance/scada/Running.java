package org.truebus.acceptance.scada;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.concurrent.FutureTask;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.truebus.acceptance.Cli;
import org.truebus.cli.Main;
import org.truebus.cli.Streams;

/** A command that runs beside the test until it ends or is closed. */
final class Running implements AutoCloseable {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private final FutureTask<Integer> task;
  private final Thread thread;

  Running(Object... arguments) {
    Streams streams =
        new Streams(InputStream.nullInputStream(), out, new PrintStream(err, true, UTF_8), false);
    task =
        new FutureTask<>(
            () ->
                Main.run(
                    streams, Stream.of(arguments).map(String::valueOf).toArray(String[]::new)));
    thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
  }

  /** Waits for some output, and gives the pattern's first group. */
  String await(String pattern) throws InterruptedException {
    while (true) {
      boolean ended = task.isDone();
      Matcher found = Pattern.compile(pattern).matcher(out.toString(UTF_8));
      if (found.find()) {
        return found.group(1);
      }
      assertThat(ended).as("it ended with: %s", err.toString(UTF_8)).isFalse();
      Thread.sleep(5);
    }
  }

  /** A replay's first source, as {@code NAME=URI}. */
  String source() throws InterruptedException {
    return await(" as (\\S+)\n");
  }

  int port() throws InterruptedException {
    return Integer.parseInt(await("127.0.0.1:(\\d+)\\D"));
  }

  /** Waits for its end. */
  Cli result() throws Exception {
    return new Cli(task.get(), out.toString(UTF_8), err.toString(UTF_8));
  }

  @Override
  public void close() throws InterruptedException {
    thread.interrupt();
    thread.join();
  }
}
