package org.truebus.workbench.tests;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import javax.net.ServerSocketFactory;

/**
 * A server on loopback that answers as a test tells it to, for the ways in which a service fails.
 */
final class FakeService implements AutoCloseable {
  final Map<String, String> answers = new ConcurrentHashMap<>();
  final Queue<String> requests = new ConcurrentLinkedQueue<>();
  private final BlockingQueue<Socket> listeners = new LinkedBlockingQueue<>();
  private final ServerSocket server;
  private Socket listener;

  FakeService(ServerSocketFactory sockets, String network) throws IOException {
    server = sockets.createServerSocket(0, 0, InetAddress.getByName("127.0.0.1"));
    answer("network", network);
    health("first", 0);
    Thread thread = new Thread(this::serve, "Fake service");
    thread.setDaemon(true);
    thread.start();
  }

  String authority() {
    return "127.0.0.1:" + server.getLocalPort();
  }

  void answer(String route, String body) {
    answers.put(route, "200 OK\r\n\r\n" + body);
  }

  void health(String network, double age) {
    answer("health", "{\"interval\":20,\"network\":\"" + network + "\",\"age\":" + age + "}");
  }

  /** Writes to the stream of events, once there is one. */
  void send(String text) throws IOException {
    if (listener == null) {
      Ui.poll("a client for the events", () -> !listeners.isEmpty());
      listener = listeners.remove();
    }
    listener.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
  }

  void hangUp() throws IOException {
    send("");
    listener.close();
    listener = null;
  }

  private void serve() {
    while (!server.isClosed()) {
      try {
        attend(server.accept());
      } catch (IOException e) {
        requests.add("failed: " + e);
      }
    }
  }

  private void attend(Socket client) throws IOException {
    StringBuilder head = new StringBuilder();
    while (head.indexOf("\r\n\r\n") < 0) {
      int next = client.getInputStream().read();
      if (next < 0) {
        throw new EOFException();
      }
      head.append((char) next);
    }
    String request = head.toString();
    requests.add(request);
    String route = request.replaceFirst("(?s)GET /api/v1/([^? ]*).*", "$1");
    boolean events = "events".equals(route);
    String answer =
        events ? "200 OK\r\n\r\n" : answers.getOrDefault(route, "404 Not Found\r\n\r\n");
    client.getOutputStream().write(("HTTP/1.0 " + answer).getBytes(StandardCharsets.UTF_8));
    if (events) {
      listeners.add(client);
    } else {
      client.close();
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
    for (Socket each : Stream.concat(Stream.ofNullable(listener), listeners.stream()).toList()) {
      each.close();
    }
  }
}
