package org.truebus.source.c37118.internal;

import java.io.ByteArrayOutputStream;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.truebus.source.c37118.internal.wire.Packet;

/** Joins the frames of a CFG-3 that is too large for one. A gap voids those that came before. */
final class Fragments {
  private static final int MOST_BYTES = 4 << 20;

  private ByteArrayOutputStream joined = new ByteArrayOutputStream();
  private int id;

  /** The CONT_IDX that should come next; 0 between configurations. */
  private int expected;

  /** The whole body from TIME_BASE on, if this frame completes it. */
  Optional<ByteBuffer> add(Packet packet) throws ProtocolException {
    ByteBuffer body = packet.body();
    if (body.limit() < 2) {
      throw new ProtocolException("a configuration frame is empty");
    }
    int index = body.getChar(0);
    ByteBuffer rest = body.slice(2, body.limit() - 2);
    if (index == 0) {
      return Optional.of(rest);
    }
    boolean last = index == Packet.LAST_FRAGMENT;
    if (index == 1) {
      joined = new ByteArrayOutputStream();
      id = packet.id();
    } else if (expected == 0 || packet.id() != id || index != expected && !last) {
      expected = 0;
      return Optional.empty();
    }
    expected = 0;
    if (joined.size() + rest.limit() > MOST_BYTES) {
      throw new ProtocolException("a configuration is larger than 4 MB");
    }
    joined.write(rest.array(), rest.arrayOffset(), rest.limit());
    expected = last ? 0 : index + 1;
    return last ? Optional.of(ByteBuffer.wrap(joined.toByteArray())) : Optional.empty();
  }
}
