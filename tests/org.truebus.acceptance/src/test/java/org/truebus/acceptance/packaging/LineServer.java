package org.truebus.acceptance.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;

/** Sends one text over and over to each client in turn, on loopback. */
final class LineServer implements Closeable {
  private final ServerSocket server = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"));

  LineServer(String text) throws IOException {
    Thread thread = new Thread(() -> serve(text.getBytes(UTF_8)));
    thread.setDaemon(true);
    thread.start();
  }

  private void serve(byte[] text) {
    while (!server.isClosed()) {
      try (Socket client = server.accept()) {
        while (!server.isClosed()) {
          client.getOutputStream().write(text);
          Thread.sleep(100);
        }
      } catch (IOException | InterruptedException e) {
        // The client has left, or the test is over.
      }
    }
  }

  String uri(String scheme) {
    return scheme + "://127.0.0.1:" + server.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
