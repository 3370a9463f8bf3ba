package org.truebus.source.c37118.internal.wire;

import java.time.Instant;
import java.util.Optional;

/** What a client may ask of a PMU, in the order of the codes. None of it operates anything. */
public enum Command {
  STOP,
  START,
  SEND_HEADER,
  SEND_CFG1,
  SEND_CFG2,
  SEND_CFG3;

  /** Its frame for a stream. */
  public byte[] to(int id) {
    return Packet.seal(
        Packet.start(Packet.Type.COMMAND, id, Instant.now(), 2).putChar((char) (ordinal() + 1)));
  }

  /** Empty if the frame is not one of these. */
  public static Optional<Command> of(Packet packet) {
    boolean isCommand = packet.type() == Packet.Type.COMMAND && packet.body().limit() >= 2;
    int code = isCommand ? packet.body().getChar(0) : 0;
    return code < 1 || code > values().length ? Optional.empty() : Optional.of(values()[code - 1]);
  }
}
