package org.truebus.acceptance.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;

/** The least of MQTT that publishes, so that the tests do not send through the code they test. */
final class Gateway implements Closeable {
  private final Socket socket;

  Gateway(int port) throws IOException {
    socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setTcpNoDelay(true);
    send(0x10, "MQTT", new byte[] {4, 2, 0, 0, 0, 0});
    socket.getInputStream().readNBytes(4);
  }

  void publish(String topic, String payload) throws IOException {
    send(0x30, topic, payload.getBytes(UTF_8));
  }

  /** Returns once the broker has it, which its answer to a ping shows. */
  void retain(String topic, String payload) throws IOException {
    send(0x31, topic, payload.getBytes(UTF_8));
    socket.getOutputStream().write(new byte[] {(byte) 0xC0, 0});
    socket.getInputStream().readNBytes(2);
  }

  private void send(int first, String text, byte[] rest) throws IOException {
    ByteArrayOutputStream packet = new ByteArrayOutputStream();
    packet.write(first);
    for (int length = 2 + text.getBytes(UTF_8).length + rest.length; length > 0; length >>= 7) {
      packet.write(length & 0x7F | (length > 0x7F ? 0x80 : 0));
    }
    new DataOutputStream(packet).writeUTF(text);
    packet.write(rest);
    packet.writeTo(socket.getOutputStream());
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
