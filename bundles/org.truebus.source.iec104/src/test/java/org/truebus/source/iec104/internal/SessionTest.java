package org.truebus.source.iec104.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.truebus.core.plugin.Settings;
import org.truebus.source.iec104.internal.wire.Asdu;
import org.truebus.source.iec104.internal.wire.Parameters;
import org.truebus.source.iec104.internal.wire.Session;

/** The link layer, with a clock that the test moves. */
class SessionTest {
  private static final long SECOND = 1_000_000_000;
  private static final byte[] ASDU = Asdu.interrogation(Asdu.ACTIVATION, 0, 1);
  private static final Parameters USUAL = Parameters.of(Settings.DEFAULTS);

  private final Session session = new Session(Session.Role.CONTROLLING, USUAL, 0);
  private int frames;

  SessionTest() throws IOException {}

  private static String sent(Session end) {
    ByteBuffer output = end.output();
    String bytes = HexFormat.of().formatHex(output.array(), 0, output.position());
    output.clear();
    return bytes;
  }

  private static void give(Session end, String bytes, long second) throws IOException {
    end.receive(ByteBuffer.wrap(HexFormat.of().parseHex(bytes)), second * SECOND, asdu -> {});
  }

  private void start() throws IOException {
    assertThat(sent(session)).isEqualTo("680407000000");
    assertThat(session.canSend()).isFalse();
    give(session, "68040b000000", 0);
  }

  private void giveData(long second) throws IOException {
    give(session, "680a%02x000000ff0003000100".formatted(frames++ << 1), second);
  }

  private String at(double second) throws IOException {
    long now = (long) (second * SECOND);
    boolean due = now >= session.nextTimer();
    session.runTimers(now);
    String bytes = sent(session);
    assertThat(!bytes.isEmpty()).as("it acts when it said that it would").isEqualTo(due);
    return bytes;
  }

  @Test
  void acknowledgesAfterWFramesOrAfterT2() throws IOException {
    start();
    for (int k = 0; k < 7; k++) {
      giveData(1);
    }
    assertThat(sent(session)).isEmpty();
    giveData(1);
    assertThat(sent(session)).isEqualTo("680401001000");
    giveData(2);
    giveData(9);
    assertThat(at(11.9)).isEmpty();
    assertThat(at(12)).isEqualTo("680401001400");
  }

  @Test
  void sendsNoMoreThanKFramesAndWaitsT1ForTheOldest() throws IOException {
    start();
    for (int k = 0; k < 12; k++) {
      assertThat(session.canSend()).isTrue();
      session.send(ASDU, k * SECOND);
    }
    assertThat(session.canSend()).isFalse();
    sent(session);
    give(session, "680401000400", 12);
    assertThat(session.canSend()).isTrue();
    assertThat(at(16.9)).isEmpty();
    assertThatThrownBy(() -> at(17)).hasMessage("no acknowledgement within t1, 15.0 s");
  }

  @Test
  void testsASilentLinkAfterT3AndAnswersThePeersTests() throws IOException {
    start();
    give(session, "680443000000", 5);
    assertThat(sent(session)).isEqualTo("680483000000");
    assertThat(at(24.9)).isEmpty();
    assertThat(at(25)).isEqualTo("680443000000");
    give(session, "680483000000", 26);
    assertThat(at(46)).isEqualTo("680443000000");
    assertThat(at(60.9)).isEmpty();
    assertThatThrownBy(() -> at(61)).hasMessageStartingWith("no answer to a test frame");
  }

  @Test
  void aFrameThatTricklesInMustEndWithinT1() throws IOException {
    start();
    give(session, "68f000", 1);
    give(session, "68f00000", 15);
    assertThatThrownBy(() -> at(16)).hasMessageStartingWith("a frame was not completed");
  }

  @Test
  void refusesFramesThatBreakTheRules() throws IOException {
    Map<String, String> faults =
        Map.of(
            "680a02000000ff0003000100", "frame 1 came where 0 was due",
            "680401000200", "the peer acknowledges 1 frames of 0",
            "68fe", "not IEC 104: a frame starts with 68 fe",
            "6803", "not IEC 104: a frame starts with 68 03",
            "680400000000", "an ASDU has only 0 bytes",
            "68050100000000", "a control frame has 5 bytes",
            "680407000000", "the control function 07 is out of place");
    for (String bytes : faults.keySet()) {
      Session fresh = new Session(Session.Role.CONTROLLING, USUAL, 0);
      assertThatThrownBy(() -> give(fresh, bytes, 0))
          .isInstanceOf(ProtocolException.class)
          .hasMessage(faults.get(bytes));
    }
  }

  @Test
  void aStationStopsOnlyWhenItsFramesAreAcknowledged() throws IOException {
    Session station = new Session(Session.Role.CONTROLLED, USUAL, 0);
    give(station, sent(session), 0);
    station.send(ASDU, 0);
    sent(station);
    give(station, "680413000000", 0);
    assertThat(station.canSend()).isFalse();
    assertThat(sent(station)).isEmpty();
    give(station, "680401000200", 0);
    assertThat(sent(station)).isEqualTo("680423000000");
  }

  @Test
  void sequenceNumbersWrapAroundBothWays() throws IOException {
    Session station = new Session(Session.Role.CONTROLLED, USUAL, 0);
    AtomicInteger passed = new AtomicInteger();
    for (int round = 0; passed.get() < 140_000; round++) {
      Session from = round % 2 == 0 ? session : station;
      while (from.canSend()) {
        from.send(ASDU, 0);
      }
      assertThat(from.output().position()).isPositive();
      (from == session ? station : session)
          .receive(from.output().flip(), 0, asdu -> passed.incrementAndGet());
      from.output().clear();
    }
  }
}
