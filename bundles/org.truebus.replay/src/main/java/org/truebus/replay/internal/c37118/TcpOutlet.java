package org.truebus.replay.internal.c37118;

import java.io.EOFException;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.truebus.replay.internal.outlet.Frame;
import org.truebus.replay.internal.outlet.Outlet;
import org.truebus.replay.internal.outlet.Protocol.Setup;
import org.truebus.source.c37118.internal.wire.Command;
import org.truebus.source.c37118.internal.wire.Framer;

/** Serves clients over TCP. Each has a thread that writes, so a slow one holds nobody up. */
final class TcpOutlet implements Outlet {
  private static final int MOST_CLIENTS = 16;

  /** Instants that may wait for one client. */
  private static final int BACKLOG = 300;

  private static final long FAREWELL_SECONDS = 5;

  private final ServerSocket door;
  private final Concentrator concentrator;
  private final Consumer<String> notes;
  private final List<Client> clients = new CopyOnWriteArrayList<>();

  TcpOutlet(Setup setup, Concentrator concentrator) throws IOException {
    this.concentrator = concentrator;
    notes = setup.notes();
    door = new ServerSocket(setup.address().getPort(), MOST_CLIENTS, setup.address().getAddress());
    daemon(this::accept).start();
  }

  static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "c37118 replay");
    thread.setDaemon(true);
    return thread;
  }

  private void accept() {
    try {
      while (true) {
        Client client = new Client(door.accept());
        if (clients.size() < MOST_CLIENTS) {
          clients.add(client);
          client.writer.start();
          daemon(client::read).start();
        } else {
          client.drop();
        }
      }
    } catch (IOException e) {
      if (!door.isClosed()) {
        notes.accept("no more clients can connect: " + e.getMessage());
      }
    }
  }

  private final class Client {
    private final Socket socket;
    private final Thread writer = daemon(this::write);

    /** An empty list ends it. */
    private final BlockingQueue<List<byte[]>> queue = new ArrayBlockingQueue<>(BACKLOG);

    private volatile boolean started;

    Client(Socket socket) {
      this.socket = socket;
    }

    private void read() {
      Framer framer = new Framer();
      try {
        while (true) {
          Optional<Command> command = framer.next(this::receive).flatMap(Command::of);
          if (command.isPresent()) {
            obey(command.get());
          }
        }
      } catch (IOException e) {
        drop();
      }
    }

    private int receive(byte[] into, int offset, int room) throws IOException {
      int count = socket.getInputStream().read(into, offset, room);
      if (count < 0) {
        throw new EOFException();
      }
      return count;
    }

    /** No frame may overtake the configuration by which it is to be read. */
    private void obey(Command command) throws IOException {
      synchronized (TcpOutlet.this) {
        if (command == Command.START || command == Command.STOP) {
          started = command == Command.START;
        }
        List<byte[]> answer = concentrator.answer(command);
        if (!answer.isEmpty()) {
          post(answer);
        }
      }
    }

    private void post(List<byte[]> frames) {
      if (!queue.offer(frames)) {
        notes.accept("a client does not take its frames, and is dropped");
        drop();
      }
    }

    private void write() {
      try {
        socket.setTcpNoDelay(true);
        for (List<byte[]> frames = queue.take(); !frames.isEmpty(); frames = queue.take()) {
          for (byte[] frame : frames) {
            socket.getOutputStream().write(frame);
          }
        }
      } catch (IOException | InterruptedException e) {
        // It has gone, or has been dropped.
      } finally {
        drop();
      }
    }

    private void drop() {
      clients.remove(this);
      writer.interrupt();
      try {
        socket.close();
      } catch (IOException e) {
        notes.accept("a connection did not close: " + e.getMessage());
      }
    }
  }

  @Override
  public int port() {
    return door.getLocalPort();
  }

  @Override
  public boolean hasClient() {
    return clients.stream().anyMatch(client -> client.started);
  }

  @Override
  public boolean isBehind() {
    return clients.stream().anyMatch(client -> client.queue.size() > 1);
  }

  @Override
  public synchronized void send(Frame frame) throws IOException {
    List<byte[]> frames = concentrator.data(frame);
    clients.stream().filter(client -> client.started).forEach(client -> client.post(frames));
  }

  @Override
  public void close() throws IOException {
    door.close();
    clients.forEach(client -> client.post(List.of()));
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(FAREWELL_SECONDS);
    try {
      for (Client client : clients) {
        TimeUnit.NANOSECONDS.timedJoin(client.writer, end - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    clients.forEach(Client::drop);
  }
}
