package org.truebus.source.c37118.internal;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Optional;

/** The way to a peer. */
interface Transport extends Closeable {

  /**
   * Waits for some bytes, and returns their number.
   *
   * @throws java.net.SocketTimeoutException if none come in time
   */
  int receive(byte[] into, int offset, int room, int millis) throws IOException;

  void send(byte[] frame) throws IOException;

  /** A connection. Closing it stops the stream. */
  record Tcp(Socket socket) implements Transport {
    static Tcp to(InetSocketAddress peer, int millis) throws IOException {
      Socket socket = new Socket();
      try {
        socket.setTcpNoDelay(true);
        socket.connect(peer, millis);
        return new Tcp(socket);
      } catch (IOException e) {
        socket.close();
        throw e;
      }
    }

    @Override
    public int receive(byte[] into, int offset, int room, int millis) throws IOException {
      socket.setSoTimeout(millis);
      int count = socket.getInputStream().read(into, offset, room);
      if (count < 0) {
        throw new EOFException("the peer closed the connection");
      }
      return count;
    }

    @Override
    public void send(byte[] frame) throws IOException {
      socket.getOutputStream().write(frame);
    }

    @Override
    public void close() throws IOException {
      socket.close();
    }
  }

  /**
   * Datagrams.
   *
   * @param peer takes commands, and may answer from any port; empty to hear anyone, and send
   *     nothing
   * @param farewell is sent on closing, or the peer would go on for ever
   */
  record Udp(DatagramSocket socket, Optional<InetSocketAddress> peer, byte[] farewell)
      implements Transport {
    /** A second of the largest frames, if the system allows it. */
    private static final int BUFFER = 4 << 20;

    static DatagramSocket bind(InetSocketAddress local) throws IOException {
      DatagramSocket socket = new DatagramSocket(local);
      socket.setReceiveBufferSize(BUFFER);
      return socket;
    }

    @Override
    public int receive(byte[] into, int offset, int room, int millis) throws IOException {
      DatagramPacket datagram = new DatagramPacket(into, offset, room);
      socket.setSoTimeout(millis);
      socket.receive(datagram);
      boolean stranger = peer.isPresent() && !peer.get().getAddress().equals(datagram.getAddress());
      return stranger ? 0 : datagram.getLength();
    }

    @Override
    public void send(byte[] frame) throws IOException {
      if (peer.isPresent()) {
        socket.send(new DatagramPacket(frame, frame.length, peer.get()));
      }
    }

    @Override
    public synchronized void close() throws IOException {
      try (socket) {
        if (!socket.isClosed()) {
          send(farewell);
        }
      }
    }
  }
}
