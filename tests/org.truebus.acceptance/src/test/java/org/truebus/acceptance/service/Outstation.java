package org.truebus.acceptance.service;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A bare IEC 104 station on loopback, which can misbehave. It sends floats over and over: those of
 * station 1, with the object addresses 1, 2 and so on.
 */
final class Outstation implements AutoCloseable {
  private static final int START = 0x68;
  private static final int STARTDT = 0x07;
  private static final int TESTFR = 0x43;
  private static final int FLOATS_IN_A_FRAME = 40;

  /** What it does with a connection. */
  enum Conduct {
    SOUND,
    /** Hangs up at once. */
    DEAD,
    /** Keeps the connection, and sends nothing. */
    STALLED,
    /** Sends half a frame, and nothing more. */
    TRUNCATED,
    /** Sends frames of random bytes as fast as it can. */
    RUBBISH
  }

  private final ServerSocket server = new ServerSocket(0, 8, InetAddress.getByName("127.0.0.1"));
  private final Random random = new Random(104);
  private final AtomicInteger connections = new AtomicInteger();
  private final double[] values;
  private volatile Conduct conduct = Conduct.SOUND;

  Outstation(double[] values) throws IOException {
    this.values = values.clone();
    inBackground(this::accept);
  }

  private interface Job {
    void run() throws IOException, InterruptedException;
  }

  private static void inBackground(Job job) {
    Thread thread =
        new Thread(
            () -> {
              try {
                job.run();
              } catch (IOException | InterruptedException e) {
                // The client has left, or the test is over.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  private void accept() throws IOException {
    while (true) {
      Dialogue dialogue = new Dialogue(server.accept());
      connections.incrementAndGet();
      inBackground(dialogue::listen);
      inBackground(dialogue::talk);
    }
  }

  private final class Dialogue {
    private final Socket socket;
    private final OutputStream out;
    private volatile boolean started;
    private volatile int received;
    private int sent;
    private boolean cut;

    Dialogue(Socket socket) throws IOException {
      this.socket = socket;
      out = socket.getOutputStream();
    }

    void listen() throws IOException {
      try (socket;
          DataInputStream in = new DataInputStream(socket.getInputStream())) {
        while (in.read() == START) {
          byte[] frame = new byte[in.readUnsignedByte()];
          in.readFully(frame);
          answer(frame[0]);
        }
      }
    }

    private synchronized void answer(int control) throws IOException {
      if ((control == STARTDT || control == TESTFR) && conduct == Conduct.SOUND) {
        out.write(new byte[] {START, 4, (byte) ((control & ~3) << 1 | 3), 0, 0, 0});
        started |= control == STARTDT;
      }
      received += (control & 1) == 0 ? 1 : 0;
    }

    void talk() throws IOException, InterruptedException {
      try (socket) {
        while (conduct != Conduct.DEAD && !server.isClosed() && !socket.isClosed()) {
          speak();
          Thread.sleep(conduct == Conduct.RUBBISH ? 0 : 20);
        }
      }
    }

    private synchronized void speak() throws IOException {
      if (conduct == Conduct.SOUND && cut) {
        socket.close();
      } else if (conduct == Conduct.SOUND && started) {
        for (int first = 0; first < values.length; first += FLOATS_IN_A_FRAME) {
          out.write(floats(first, Math.min(FLOATS_IN_A_FRAME, values.length - first)));
        }
      } else if (conduct == Conduct.TRUNCATED && !cut) {
        out.write(Arrays.copyOf(floats(0, 1), 9));
        cut = true;
      } else if (conduct == Conduct.RUBBISH) {
        byte[] frame = new byte[2 + random.nextInt(254)];
        random.nextBytes(frame);
        frame[0] = START;
        frame[1] = (byte) (frame.length - 2);
        out.write(frame);
      }
    }

    /** Type 13, as a sequence, spontaneous. */
    private byte[] floats(int first, int count) {
      ByteBuffer frame = ByteBuffer.allocate(15 + 5 * count).order(ByteOrder.LITTLE_ENDIAN);
      frame.put((byte) START).put((byte) (frame.capacity() - 2));
      frame.putShort((short) (sent++ << 1)).putShort((short) (received << 1));
      frame.put((byte) 13).put((byte) (0x80 | count)).putShort((short) 3).putShort((short) 1);
      frame.putShort((short) (first + 1)).put((byte) 0);
      for (int k = first; k < first + count; k++) {
        frame.putFloat((float) values[k]).put((byte) 0);
      }
      return frame.array();
    }
  }

  void behave(Conduct next) {
    conduct = next;
  }

  int connections() {
    return connections.get();
  }

  String uri() {
    return "iec104://127.0.0.1:" + server.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
