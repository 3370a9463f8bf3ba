package org.truebus.acceptance.live.c37118;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntFunction;

/** The server's end, on loopback. It answers commands, and otherwise sends what the test says. */
final class Station implements Closeable {
  private static final InetAddress HOME = InetAddress.getLoopbackAddress();

  final List<Integer> commands = new CopyOnWriteArrayList<>();

  private final String transport;
  private final IntFunction<List<byte[]>> answers;
  private final ServerSocket door = new ServerSocket(0, 1, HOME);
  private final DatagramSocket datagrams = new DatagramSocket(0, HOME);
  private final int port;
  private volatile Socket client = new Socket();
  private volatile SocketAddress listener;

  /** The answers are by the command's code. */
  Station(String transport, IntFunction<List<byte[]>> answers) throws IOException {
    this.transport = transport;
    this.answers = answers;
    if ("udp-listen".equals(transport)) {
      try (DatagramSocket free = new DatagramSocket(0, HOME)) {
        port = free.getLocalPort();
        listener = new InetSocketAddress(HOME, port);
      }
    } else {
      port = isTcp() ? door.getLocalPort() : datagrams.getLocalPort();
    }
    Thread thread = new Thread(this::serve);
    thread.setDaemon(true);
    thread.start();
  }

  /** One that gives a device's CFG-1, CFG-2 and CFG-3. */
  static Station of(String transport, Device device) throws IOException {
    return new Station(
        transport, code -> code < 4 ? List.of() : List.of(device.configuration(code - 3)));
  }

  private boolean isTcp() {
    return "tcp".equals(transport);
  }

  URI uri(String options) {
    return URI.create(
        "c37118://" + HOME.getHostAddress() + ":" + port + "?transport=" + transport + options);
  }

  private void serve() {
    while (!door.isClosed()) {
      try {
        byte[] command = new byte[18];
        if (isTcp()) {
          client = door.accept();
          client.setTcpNoDelay(true);
          while (true) {
            new DataInputStream(client.getInputStream()).readFully(command);
            answer(command[15]);
          }
        }
        DatagramPacket datagram = new DatagramPacket(command, command.length);
        datagrams.receive(datagram);
        listener = datagram.getSocketAddress();
        answer(command[15]);
      } catch (IOException e) {
        // That client has gone.
      }
    }
  }

  private void answer(int code) throws IOException {
    commands.add(code);
    for (byte[] frame : answers.apply(code)) {
      send(frame);
    }
  }

  void send(byte[] bytes) throws IOException {
    if (isTcp()) {
      client.getOutputStream().write(bytes);
    } else {
      datagrams.send(new DatagramPacket(bytes, bytes.length, listener));
    }
  }

  void hangUp() throws IOException {
    client.close();
  }

  @Override
  public void close() throws IOException {
    door.close();
    datagrams.close();
    hangUp();
  }
}
