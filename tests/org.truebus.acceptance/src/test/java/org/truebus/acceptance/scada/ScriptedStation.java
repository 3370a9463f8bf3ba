package org.truebus.acceptance.scada;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A station on loopback that says just what a test tells it to, to each client in turn. */
final class ScriptedStation implements Closeable {
  private final ServerSocket door = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();

  interface Script {
    void run(Line line) throws IOException, InterruptedException;
  }

  /** One connection. It is closed when its script ends. */
  static final class Line {
    final Socket socket;
    private int sent;
    private int received;

    Line(Socket socket) {
      this.socket = socket;
    }

    /** The next frame, in hexadecimal and without its start and length. */
    String read() throws IOException {
      DataInputStream in = new DataInputStream(socket.getInputStream());
      byte[] frame = new byte[in.readUnsignedShort() & 0xff];
      in.readFully(frame);
      received += ~frame[0] & 1;
      return HexFormat.of().formatHex(frame);
    }

    /** Confirms STARTDT, and takes the interrogation that follows. */
    void start() throws IOException {
      read();
      write(HexFormat.of().parseHex("68040b000000"));
      read();
    }

    void write(byte[] bytes) throws IOException {
      socket.getOutputStream().write(bytes);
    }

    /** Sends one float of station 1. */
    void send(int cause, int object, double value, int quality) throws IOException {
      ByteBuffer frame = ByteBuffer.allocate(20).order(ByteOrder.LITTLE_ENDIAN);
      frame
          .putShort((short) 0x1268)
          .putShort((short) (sent++ << 1))
          .putShort((short) (received << 1));
      frame.put(new byte[] {13, 1, (byte) cause, 0, 1, 0, (byte) object, 0, 0});
      write(frame.putFloat((float) value).put((byte) quality).array());
    }

    /** Reads, and answers nothing, until the client hangs up. */
    void drain() throws IOException {
      socket.getInputStream().transferTo(OutputStream.nullOutputStream());
    }
  }

  ScriptedStation(Script script) throws IOException {
    Thread thread =
        new Thread(
            () -> {
              while (!door.isClosed()) {
                try (Socket socket = door.accept()) {
                  sockets.add(socket);
                  socket.setTcpNoDelay(true);
                  if (!door.isClosed()) {
                    script.run(new Line(socket));
                  }
                } catch (IOException | InterruptedException e) {
                  // The client has gone, or the test is over.
                }
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  int port() {
    return door.getLocalPort();
  }

  void hangUp() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  @Override
  public void close() throws IOException {
    door.close();
    hangUp();
  }
}
