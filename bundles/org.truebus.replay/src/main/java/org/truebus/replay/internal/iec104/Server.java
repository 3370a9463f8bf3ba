package org.truebus.replay.internal.iec104;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.truebus.replay.internal.outlet.Frame;
import org.truebus.replay.internal.outlet.Outlet;
import org.truebus.source.iec104.internal.wire.Asdu;
import org.truebus.source.iec104.internal.wire.Link;
import org.truebus.source.iec104.internal.wire.Parameters;
import org.truebus.source.iec104.internal.wire.Session;

/** Sends each frame to its clients, and answers their interrogations. It refuses all else. */
final class Server implements Outlet {
  private static final int MOST_CLIENTS = 16;

  /** A client may fall behind by this many ASDUs, which is 5 MB, and by a few whole frames. */
  private static final int BACKLOG = 20_000;

  private static final int FRAMES_OF_BACKLOG = 4;

  private final ServerSocketChannel door;
  private final Parameters parameters;
  private final Encoder encoder;
  private final Consumer<String> notes;
  private final List<Peer> peers = new CopyOnWriteArrayList<>();
  private Optional<Frame> latest = Optional.empty();
  private int backlog = BACKLOG;

  Server(InetSocketAddress address, Parameters parameters, Encoder encoder, Consumer<String> notes)
      throws IOException {
    this.parameters = parameters;
    this.encoder = encoder;
    this.notes = notes;
    door = ServerSocketChannel.open();
    try {
      door.bind(address);
    } catch (IOException e) {
      door.close();
      throw e;
    }
    inBackground(this::accept);
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "IEC 104 replay");
    thread.setDaemon(true);
    thread.start();
  }

  private void accept() {
    while (door.isOpen()) {
      try {
        SocketChannel channel = door.accept();
        if (peers.size() < MOST_CLIENTS) {
          Peer peer = new Peer(new Link(channel, Session.Role.CONTROLLED, parameters));
          peers.add(peer);
          inBackground(() -> serve(peer));
        } else {
          channel.close();
        }
      } catch (IOException e) {
        if (door.isOpen()) {
          notes.accept("a client could not connect: " + e.getMessage());
        }
      }
    }
  }

  private void serve(Peer peer) {
    try {
      peer.serve(request -> answer(peer, request));
    } catch (IOException e) {
      if (door.isOpen()) {
        notes.accept("a client has gone: " + e.getMessage());
      }
    } finally {
      peers.remove(peer);
    }
  }

  /** Under the lock of {@link #send}, so that an answer is never older than the data before it. */
  private synchronized void answer(Peer peer, Asdu request) {
    Set<Integer> stations =
        request.station() == Asdu.BROADCAST ? encoder.stations() : Set.of(request.station());
    if (request.type() != Asdu.INTERROGATION) {
      peer.offer(List.of(request.refusal(Asdu.UNKNOWN_TYPE)), backlog);
    } else if (request.cause() != Asdu.ACTIVATION) {
      peer.offer(List.of(request.refusal(Asdu.UNKNOWN_CAUSE)), backlog);
    } else if (!encoder.stations().containsAll(stations)) {
      peer.offer(List.of(request.refusal(Asdu.UNKNOWN_STATION)), backlog);
    } else if (!request.asksForWholeStation()) {
      peer.offer(List.of(request.refusal(Asdu.CONFIRMATION)), backlog);
    } else {
      stations.forEach(station -> peer.offer(interrogated(station, request.originator()), backlog));
    }
  }

  private List<byte[]> interrogated(int station, int originator) {
    List<byte[]> asdus = new ArrayList<>();
    asdus.add(Asdu.interrogation(Asdu.CONFIRMATION, originator, station));
    latest.ifPresent(frame -> asdus.addAll(encoder.interrogated(station, frame, originator)));
    asdus.add(Asdu.interrogation(Asdu.TERMINATION, originator, station));
    return asdus;
  }

  /** A change of status may start an estimate at once, so the measurements go before it. */
  @Override
  public synchronized void send(Frame frame) {
    List<byte[]> measurements = encoder.measurements(frame);
    for (Peer peer : peers) {
      if (peer.isStarted()) {
        List<byte[]> asdus = new ArrayList<>(measurements);
        asdus.addAll(encoder.changes(frame, peer.shown(frame)));
        backlog = Math.max(backlog, BACKLOG + FRAMES_OF_BACKLOG * asdus.size());
        peer.offer(asdus, backlog);
      }
    }
    latest = Optional.of(frame);
  }

  @Override
  public int port() {
    return door.socket().getLocalPort();
  }

  @Override
  public boolean hasClient() {
    return peers.stream().anyMatch(Peer::isStarted);
  }

  @Override
  public boolean isBehind() {
    return peers.stream().anyMatch(Peer::isBehind);
  }

  @Override
  public void close() throws IOException {
    door.close();
    long until = Link.now() + Parameters.nanos(5);
    peers.forEach(peer -> peer.finish(until));
    peers.forEach(Peer::awaitEnd);
  }
}
