package org.truebus.source.mqtt.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;

/**
 * A broker's packets, less any message that is too large. Paho would make room for whatever length
 * a packet claims, up to 256 MB.
 */
final class SmallPackets extends InputStream {
  private static final int PUBLISH = 3;
  private static final int LENGTH_BYTES = 4;

  private final DataInputStream in;
  private final Consumer<String> oversized;
  private byte[] packet = {};
  private int position;

  /** Tells a listener the topic of each message that is left out. */
  SmallPackets(InputStream in, Consumer<String> oversized) {
    this.in = new DataInputStream(new BufferedInputStream(in, 1 << 16));
    this.oversized = oversized;
  }

  @Override
  public int read() throws IOException {
    fill();
    return packet[position++] & 0xFF;
  }

  @Override
  public int read(byte[] bytes, int start, int length) throws IOException {
    if (length == 0) {
      return 0;
    }
    fill();
    int count = Math.min(length, packet.length - position);
    System.arraycopy(packet, position, bytes, start, count);
    position += count;
    return count;
  }

  private void fill() throws IOException {
    while (position == packet.length) {
      ByteArrayOutputStream next = new ByteArrayOutputStream();
      int first = in.readUnsignedByte();
      next.write(first);
      int length = length(next);
      if (length <= Broker.MAX_MESSAGE_BYTES) {
        byte[] body = new byte[length];
        in.readFully(body);
        next.write(body);
        packet = next.toByteArray();
        position = 0;
      } else if (first >> 4 == PUBLISH) {
        byte[] topic = in.readNBytes(in.readUnsignedShort());
        in.skipNBytes(length - Short.BYTES - topic.length);
        oversized.accept(new String(topic, UTF_8));
      } else {
        throw notMqtt();
      }
    }
  }

  /** Seven bits to a byte, lowest first; the eighth says that more follow. */
  private int length(ByteArrayOutputStream copy) throws IOException {
    int length = 0;
    for (int i = 0; i < LENGTH_BYTES; i++) {
      int digit = in.readUnsignedByte();
      copy.write(digit);
      length |= (digit & 0x7F) << 7 * i;
      if (digit < 0x80) {
        return length;
      }
    }
    throw notMqtt();
  }

  private static IOException notMqtt() {
    return new IOException("what it sends is not MQTT");
  }
}
