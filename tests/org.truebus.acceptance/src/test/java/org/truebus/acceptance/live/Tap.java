package org.truebus.acceptance.live;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.function.Consumer;

/** Stands between one client and a server on loopback, and captures what they say. */
public final class Tap implements Closeable {
  private final ServerSocket door = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());

  public Tap(int serverPort, Capture capture) throws IOException {
    inBackground(
        () -> {
          try (Socket client = door.accept();
              Socket server = new Socket(door.getInetAddress(), serverPort)) {
            Thread answers = inBackground(() -> copy(server, client, capture::fromServer));
            copy(client, server, capture::fromClient);
            answers.join();
          }
        });
  }

  /** Where the client is to connect. */
  public int port() {
    return door.getLocalPort();
  }

  private static void copy(Socket from, Socket to, Consumer<byte[]> record) throws IOException {
    to.setTcpNoDelay(true);
    byte[] bytes = new byte[1 << 16];
    for (int count; (count = from.getInputStream().read(bytes)) > 0; ) {
      record.accept(Arrays.copyOf(bytes, count));
      to.getOutputStream().write(bytes, 0, count);
    }
    to.shutdownOutput();
  }

  private interface Work {
    void run() throws IOException, InterruptedException;
  }

  private static Thread inBackground(Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException | InterruptedException e) {
                // One side has hung up, which ends the capture.
              }
            });
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  @Override
  public void close() throws IOException {
    door.close();
  }
}
