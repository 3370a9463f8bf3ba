package org.truebus.source.mqtt.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.truebus.core.meter.Quality;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Reading;

@Timeout(120)
class MailboxTest {
  private static final int FLOOD = 100_000;
  private static final int MOST = 10_004;

  private final Mailbox mailbox = new Mailbox(2);

  private void put(String name, int count) {
    try {
      for (int value = 1; value <= count; value++) {
        mailbox.put(
            List.of(new Reading(new Point(name, "p", ""), value, Instant.EPOCH, Quality.GOOD)));
      }
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void aFloodDuringTheSubscriptionLeavesTheNewestOfEachPoint() throws IOException {
    put("quiet", 1);
    put("loud", FLOOD);
    List<Reading> readings = mailbox.take();
    assertThat(readings.size()).isLessThanOrEqualTo(MOST);
    assertThat(readings.get(0).point().name()).isEqualTo("quiet");
    assertThat(readings.get(readings.size() - 1).value()).isEqualTo(FLOOD);
  }

  @Test
  void aLaterFloodWaitsForTheReaderAndLosesNothing() throws Exception {
    put("quiet", 1);
    mailbox.take();
    Thread flood = new Thread(() -> put("loud", FLOOD));
    flood.start();
    while (flood.getState() != Thread.State.WAITING) {
      Thread.sleep(1);
    }
    for (int count = 0; count < FLOOD; ) {
      List<Reading> readings = mailbox.take();
      assertThat(readings.size()).isLessThanOrEqualTo(MOST);
      assertThat(readings.get(0).value()).isEqualTo(count + 1);
      count += readings.size();
    }
    put("last", 1);
    mailbox.end(new IOException("gone"));
    assertThat(mailbox.take()).hasSize(1);
    assertThatThrownBy(mailbox::take).hasMessage("gone");
  }
}
