package org.truebus.service.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** A server on loopback, and bare clients of it, which can behave as no HTTP library would. */
final class Sockets implements AutoCloseable {
  static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  static final Server.Limits PATIENT = new Server.Limits(8, Duration.ofMinutes(5), 1 << 30);
  static final Route HELLO =
      new Route(
          "/hello",
          List.of("to"),
          8,
          call -> call.send("text/plain", Body.text("hello " + call.parameter("to").orElse(""))));

  private static final Duration DEADLINE = Duration.ofMinutes(1);

  final Server server;
  private final List<Socket> clients = new ArrayList<>();

  Sockets(Access access, Server.Limits limits, Route... routes) throws IOException {
    server = new Server(access, 0, limits);
    server.start(List.of(routes));
  }

  Sockets(Server.Limits limits, Route... routes) throws IOException {
    this(new Access(LOOPBACK, Optional.empty(), Optional.empty()), limits, routes);
  }

  int port() {
    return URI.create(server.url()).getPort();
  }

  /** Connects, sends some text, and reads nothing. */
  Socket send(String text) throws IOException {
    Socket socket = new Socket();
    clients.add(socket);
    socket.setReceiveBufferSize(4096);
    socket.setSoTimeout((int) DEADLINE.toMillis());
    socket.connect(new InetSocketAddress(LOOPBACK, port()));
    socket.getOutputStream().write(text.getBytes(UTF_8));
    return socket;
  }

  /** The whole answer to a request such as {@code GET /hello}. */
  String ask(String request, String... headers) throws IOException {
    String rest = headers.length == 0 ? "Host: localhost" : String.join("\r\n", headers);
    try (Socket socket = send(request + " HTTP/1.1\r\nConnection: close\r\n" + rest + "\r\n\r\n")) {
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  static void await(BooleanSupplier condition) throws InterruptedException {
    long end = System.nanoTime() + DEADLINE.toNanos();
    while (!condition.getAsBoolean()) {
      assertThat(System.nanoTime()).as("the time").isLessThan(end);
      Thread.sleep(5);
    }
  }

  @Override
  public void close() throws IOException {
    for (Socket client : clients) {
      client.close();
    }
    server.close();
  }
}
