package org.truebus.source.iec104.internal.wire;

import java.io.IOException;
import java.net.ProtocolException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * One end of a connection: its frames, sequence numbers, windows and timers. It has no socket and
 * no clock. Times are in nanoseconds, from any positive start.
 */
public final class Session {
  /** The time of a timer that is not running. */
  public static final long NEVER = Long.MAX_VALUE;

  private static final int START = 0x68;
  private static final int CONTROL_BYTES = 4;
  private static final int SEQUENCE_MASK = 0x7fff;
  private static final int S_FORMAT = 0x01;
  private static final int STARTDT_ACT = 0x07;
  private static final int STARTDT_CON = 0x0b;
  private static final int STOPDT_ACT = 0x13;
  private static final int STOPDT_CON = 0x23;
  private static final int TESTFR_ACT = 0x43;
  private static final int TESTFR_CON = 0x83;

  /** Data may fill half of it. The rest is for the answers that the peer's frames call for. */
  private static final int OUTPUT_BYTES = 1 << 18;

  /** The controlling station connects, and starts the transfer of data. */
  public enum Role {
    CONTROLLING,
    CONTROLLED
  }

  /** Takes the content of each information frame. It is valid only during the call. */
  @FunctionalInterface
  public interface Receiver {
    void take(Asdu asdu) throws IOException;
  }

  private final Role role;
  private final Parameters parameters;
  private final ByteBuffer output =
      ByteBuffer.allocate(OUTPUT_BYTES).order(ByteOrder.LITTLE_ENDIAN);

  /** When each frame that the peer has not acknowledged was sent. */
  private final Deque<Long> inFlight = new ArrayDeque<>();

  private int sent;
  private int received;
  private int unacknowledged;
  private boolean started;
  private boolean stopping;
  private long startDue = NEVER;
  private long testAnswerDue = NEVER;
  private long restOfFrameDue = NEVER;
  private long acknowledgeAt = NEVER;
  private long testAt;

  public Session(Role role, Parameters parameters, long now) throws IOException {
    this.role = role;
    this.parameters = parameters;
    testAt = now + parameters.t3();
    if (role == Role.CONTROLLING) {
      control(STARTDT_ACT, 0);
      startDue = now + parameters.t1();
    }
  }

  /** The bytes to be sent lie before its position. Whoever sends them takes them out. */
  public ByteBuffer output() {
    return output;
  }

  public boolean isStarted() {
    return started;
  }

  public boolean canSend() {
    return started && inFlight.size() < parameters.k() && output.position() < OUTPUT_BYTES / 2;
  }

  /** Sends an ASDU, when it {@linkplain #canSend can}. */
  public void send(byte[] asdu, long now) {
    output.put((byte) START).put((byte) (CONTROL_BYTES + asdu.length));
    output.putShort((short) (sent << 1)).putShort((short) (received << 1)).put(asdu);
    sent = sent + 1 & SEQUENCE_MASK;
    inFlight.add(now);
    unacknowledged = 0;
    acknowledgeAt = NEVER;
  }

  /** Takes the whole frames out of the input, and leaves the start of any other. */
  public void receive(ByteBuffer input, long now, Receiver receiver) throws IOException {
    while (input.remaining() >= 2) {
      int at = input.position();
      int length = input.get(at + 1) & 0xff;
      if (input.get(at) != START
          || length < CONTROL_BYTES
          || length > CONTROL_BYTES + Asdu.LONGEST) {
        throw new ProtocolException(
            "not IEC 104: a frame starts with %02x %02x".formatted(input.get(at), length));
      }
      if (input.remaining() < 2 + length) {
        break;
      }
      input.position(at + 2 + length);
      restOfFrameDue = NEVER;
      testAt = now + parameters.t3();
      frame(input.slice(at + 2, length).order(ByteOrder.LITTLE_ENDIAN), now, receiver);
    }
    if (input.hasRemaining()) {
      restOfFrameDue = Math.min(restOfFrameDue, now + parameters.t1());
    }
  }

  private void frame(ByteBuffer frame, long now, Receiver receiver) throws IOException {
    int first = frame.getShort() & 0xffff;
    int second = frame.getShort() & 0xffff;
    if ((first & 1) == 0) {
      if (first >> 1 != received) {
        throw new ProtocolException(
            "frame " + (first >> 1) + " came where " + received + " was due");
      }
      acknowledged(second >> 1);
      received = received + 1 & SEQUENCE_MASK;
      acknowledgeAt = Math.min(acknowledgeAt, now + parameters.t2());
      if (++unacknowledged >= parameters.w()) {
        acknowledge();
      }
      receiver.take(Asdu.of(frame));
    } else if (frame.hasRemaining()) {
      throw new ProtocolException("a control frame has " + frame.limit() + " bytes");
    } else if ((first & 3) == S_FORMAT) {
      acknowledged(second >> 1);
    } else {
      function(first & 0xff);
    }
    if (stopping && inFlight.isEmpty()) {
      stopping = false;
      acknowledge();
      control(STOPDT_CON, 0);
    }
  }

  private void acknowledged(int upTo) throws ProtocolException {
    int left = sent - upTo & SEQUENCE_MASK;
    if (left > inFlight.size()) {
      throw new ProtocolException("the peer acknowledges " + upTo + " frames of " + sent);
    }
    while (inFlight.size() > left) {
      inFlight.remove();
    }
  }

  private void function(int code) throws IOException {
    boolean controlled = role == Role.CONTROLLED;
    if (code == TESTFR_ACT) {
      control(TESTFR_CON, 0);
    } else if (code == TESTFR_CON) {
      testAnswerDue = NEVER;
    } else if (code == STARTDT_CON && !controlled) {
      started = true;
      startDue = NEVER;
    } else if (code == STARTDT_ACT && controlled) {
      started = true;
      stopping = false;
      control(STARTDT_CON, 0);
    } else if (code == STOPDT_ACT && controlled) {
      started = false;
      stopping = true;
    } else {
      throw new ProtocolException("the control function %02x is out of place".formatted(code));
    }
  }

  private void acknowledge() throws IOException {
    if (unacknowledged > 0) {
      control(S_FORMAT, received << 1);
    }
    unacknowledged = 0;
    acknowledgeAt = NEVER;
  }

  private void control(int first, int second) throws IOException {
    if (output.remaining() < 2 + CONTROL_BYTES) {
      throw new IOException("the peer does not read what is sent to it");
    }
    output.put((byte) START).put((byte) CONTROL_BYTES);
    output.putShort((short) first).putShort((short) second);
  }

  /** When {@link #runTimers} next has something to do. */
  public long nextTimer() {
    long answers = Math.min(Math.min(startDue, restOfFrameDue), acknowledgementDue());
    return Math.min(
        Math.min(answers, acknowledgeAt), testAnswerDue == NEVER ? testAt : testAnswerDue);
  }

  private long acknowledgementDue() {
    return inFlight.isEmpty() ? NEVER : inFlight.element() + parameters.t1();
  }

  public void runTimers(long now) throws IOException {
    expect(startDue, now, "no answer to STARTDT");
    expect(restOfFrameDue, now, "a frame was not completed");
    expect(acknowledgementDue(), now, "no acknowledgement");
    expect(testAnswerDue, now, "no answer to a test frame");
    if (now >= acknowledgeAt) {
      acknowledge();
    }
    if (now >= testAt && testAnswerDue == NEVER) {
      control(TESTFR_ACT, 0);
      testAnswerDue = now + parameters.t1();
    }
  }

  private void expect(long due, long now, String what) throws SocketTimeoutException {
    if (now >= due) {
      throw new SocketTimeoutException(what + " within t1, " + parameters.t1() / 1e9 + " s");
    }
  }
}
