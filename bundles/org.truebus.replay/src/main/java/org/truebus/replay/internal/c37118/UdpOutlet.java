package org.truebus.replay.internal.c37118;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.truebus.core.plugin.RefusalException;
import org.truebus.replay.internal.outlet.Frame;
import org.truebus.replay.internal.outlet.Outlet;
import org.truebus.replay.internal.outlet.Protocol.Setup;
import org.truebus.source.c37118.internal.wire.Command;
import org.truebus.source.c37118.internal.wire.Framer;

/** Sends datagrams, to those who ask for them or unasked to one address. */
final class UdpOutlet implements Outlet {
  /** A client may vanish without a word, so the oldest makes room. */
  private static final int MOST_CLIENTS = 16;

  /** Unasked, the configuration is repeated this often, for a listener that starts later. */
  private static final long REPEAT_NANOS = 1_000_000_000;

  private final DatagramSocket socket;
  private final Concentrator concentrator;
  private final Optional<InetSocketAddress> listener;
  private final List<SocketAddress> clients = new ArrayList<>();
  private long repeatAt = System.nanoTime();

  private UdpOutlet(
      InetSocketAddress local, Optional<InetSocketAddress> listener, Concentrator concentrator)
      throws IOException {
    socket = new DatagramSocket(local);
    this.concentrator = concentrator;
    this.listener = listener;
    listener.ifPresent(clients::add);
  }

  static UdpOutlet commanded(Setup setup, Concentrator concentrator) throws IOException {
    UdpOutlet outlet = new UdpOutlet(setup.address(), Optional.empty(), concentrator);
    TcpOutlet.daemon(() -> outlet.listen(setup.notes())).start();
    return outlet;
  }

  static UdpOutlet spontaneous(Setup setup, Concentrator concentrator) throws IOException {
    InetSocketAddress target = setup.address();
    if (target.getPort() == 0) {
      throw new RefusalException(
          "transport=udp-listen needs the port on which the receiver listens");
    }
    return new UdpOutlet(
        new InetSocketAddress(target.getAddress(), 0), Optional.of(target), concentrator);
  }

  private void listen(Consumer<String> notes) {
    Framer framer = new Framer();
    DatagramPacket datagram = new DatagramPacket(new byte[0], 0);
    Framer.Supply supply =
        (into, offset, room) -> {
          datagram.setData(into, offset, room);
          socket.receive(datagram);
          return datagram.getLength();
        };
    while (!socket.isClosed()) {
      try {
        Optional<Command> command = framer.next(supply).flatMap(Command::of);
        if (command.isPresent()) {
          obey(command.get(), datagram.getSocketAddress());
        }
      } catch (IOException e) {
        if (!socket.isClosed()) {
          notes.accept("a command was not answered: " + e.getMessage());
        }
      }
    }
  }

  private synchronized void obey(Command command, SocketAddress client) throws IOException {
    if (command == Command.START || command == Command.STOP) {
      clients.remove(client);
    }
    if (command == Command.START) {
      clients.subList(0, Math.max(0, clients.size() + 1 - MOST_CLIENTS)).clear();
      clients.add(client);
    }
    post(concentrator.answer(command), client);
  }

  private void post(List<byte[]> frames, SocketAddress client) throws IOException {
    for (byte[] frame : frames) {
      socket.send(new DatagramPacket(frame, frame.length, client));
    }
  }

  @Override
  public int port() {
    return listener.map(InetSocketAddress::getPort).orElse(socket.getLocalPort());
  }

  @Override
  public synchronized boolean hasClient() {
    return !clients.isEmpty();
  }

  /** Nothing comes back to say so. */
  @Override
  public boolean isBehind() {
    return false;
  }

  @Override
  public synchronized void send(Frame frame) throws IOException {
    List<byte[]> frames = new ArrayList<>();
    if (listener.isPresent() && System.nanoTime() - repeatAt >= 0) {
      repeatAt = System.nanoTime() + REPEAT_NANOS;
      frames.addAll(concentrator.answer(Command.SEND_CFG2));
    }
    frames.addAll(concentrator.data(frame));
    for (SocketAddress client : clients) {
      post(frames, client);
    }
  }

  @Override
  public void close() {
    socket.close();
  }
}
