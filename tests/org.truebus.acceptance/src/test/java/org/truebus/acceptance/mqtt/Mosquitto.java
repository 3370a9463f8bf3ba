package org.truebus.acceptance.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.truebus.acceptance.live.Peers;

/** The Eclipse Mosquitto broker in a process of its own, on loopback. */
final class Mosquitto implements Closeable {
  final int port;
  private final Path configuration;
  private final Path log;
  private Process process;

  /** With more lines for its configuration. */
  Mosquitto(Path folder, String... lines) throws IOException {
    Peers.program("mosquitto");
    // Mosquitto takes port 0 for a Unix socket, so a free port is found for it.
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    log = Files.createTempFile(folder, "mosquitto", ".log");
    configuration = Files.createTempFile(folder, "mosquitto", ".conf");
    List<String> all = new ArrayList<>(List.of("listener " + port + " 127.0.0.1"));
    all.addAll(List.of("user " + System.getProperty("user.name"), "max_queued_messages 0"));
    all.addAll(List.of(lines));
    if (all.stream().noneMatch(line -> line.startsWith("password_file"))) {
      all.add("allow_anonymous true");
    }
    Files.write(configuration, all);
    start();
  }

  void start() throws IOException {
    process =
        new ProcessBuilder(Peers.program("mosquitto").toString(), "-c", configuration.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    while (!log().contains(" running")) {
      if (!process.isAlive()) {
        throw new IOException("mosquitto did not start: " + log());
      }
      pause();
    }
  }

  String log() throws IOException {
    return Files.readString(log);
  }

  static void pause() throws IOException {
    try {
      Thread.sleep(5);
    } catch (InterruptedException e) {
      throw (IOException) new InterruptedIOException().initCause(e);
    }
  }

  URI uri(String query) {
    return URI.create("mqtt://127.0.0.1:" + port + query);
  }

  /** Runs a program to its end. */
  static void run(Path program, Object... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of(program.toString()));
    List.of(arguments).forEach(argument -> command.add(argument.toString()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(program + " failed: " + said);
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
