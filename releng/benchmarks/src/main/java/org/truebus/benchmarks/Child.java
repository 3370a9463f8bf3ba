package org.truebus.benchmarks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A process that answers what it is sent with lines. It is ended when its time is up. */
final class Child implements AutoCloseable {
  private final Process process;
  private final int seconds;
  private final long started = System.nanoTime();
  private final byte[] buffer = new byte[1 << 16];
  private String unread = "";

  /** The pieces of a line, which are joined only when the clock has stopped. */
  record Line(List<String> pieces, long arrival) {
    String text() {
      return String.join("", pieces);
    }
  }

  Child(List<String> command, String javaOptions, int seconds) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(command).redirectError(Redirect.INHERIT);
    builder.environment().merge("JAVA_OPTS", javaOptions, (given, own) -> given + " " + own);
    this.process = builder.start();
    this.seconds = seconds;
    CompletableFuture.delayedExecutor(seconds, TimeUnit.SECONDS)
        .execute(process.toHandle()::destroyForcibly);
  }

  /** Runs a command, whose output matters only if it fails. */
  static void run(String... command) throws IOException {
    run(new ProcessBuilder(command));
  }

  static void run(ProcessBuilder command) throws IOException {
    Process process = command.redirectErrorStream(true).start();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(String.join(" ", command.command()) + ": " + said);
    }
  }

  void send(byte[] text) throws IOException {
    process.getOutputStream().write(text);
    process.getOutputStream().flush();
  }

  /** Sends without waiting for the answers to be read. */
  void pour(List<byte[]> texts) {
    new Thread(
            () -> {
              try {
                for (byte[] text : texts) {
                  send(text);
                }
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            })
        .start();
  }

  Line receive() throws IOException {
    List<String> pieces = new ArrayList<>();
    int end = unread.indexOf('\n');
    while (end < 0) {
      pieces.add(unread);
      int count = process.getInputStream().read(buffer);
      if (count < 0) {
        int code = process.onExit().join().exitValue();
        throw new IOException(
            age() >= 1e3 * seconds ? "no answer in " + seconds + " s" : "ended with " + code);
      }
      unread = new String(buffer, 0, count, ISO_8859_1);
      end = unread.indexOf('\n');
    }
    pieces.add(unread.substring(0, end));
    unread = unread.substring(end + 1);
    return new Line(pieces, System.nanoTime());
  }

  /** Milliseconds since its start. */
  double age() {
    return (System.nanoTime() - started) / 1e6;
  }

  @Override
  public void close() throws IOException {
    try {
      process.getOutputStream().close();
    } finally {
      process.onExit().completeOnTimeout(process, 5, TimeUnit.SECONDS).join().destroyForcibly();
    }
  }
}
