package org.truebus.source.mqtt.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Reading;
import org.truebus.io.feed.Subscription;

class DecoderTest {
  private static String decode(byte[] payload, String type, String field, String query) {
    URI uri = URI.create("mqtt://127.0.0.1?" + query);
    try {
      return new Decoder(new Subscription(uri, List.of()).settings())
          .read(new Payload(payload), new Point("topic", type, ""), field)
          .map(DecoderTest::brief)
          .orElse("nothing");
    } catch (BadPayload e) {
      return "bad: " + e.getMessage();
    }
  }

  private static String brief(Reading reading) {
    return reading.value()
        + " "
        + reading.quality().code()
        + " "
        + (reading.stamped() ? reading.time() : "now");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      emptyValue = "",
      textBlock =
          """
          -12.5e1 | p | `` | `` | -125.0 good now
          "12.5" | p | `` | `` | 12.5 good now
          unavailable | p | `` | `` | NaN good now
          Closed | status | `` | `` | 1.0 good now
          {"value":false} | status | `` | `` | 0.0 good now
          on | p | `` | `` | bad: 'on' is not a number
          ajar | status | `` | `` | bad: 'ajar' is not 1, 0, closed
          1e999 | p | `` | `` | bad: '1e999' is not a number
          {"Value":"3","Timestamp":1767571200,"Quality":192} | p | `` | `` | 3.0 good 2026-01-05T00:00:00Z
          {"value":3,"ts":1767571200250,"quality":"Uncertain"} | p | `` | `` | 3.0 suspect 2026-01-05T00:00:00.250Z
          {"value":3,"ts":1767571200250000000} | p | `` | `` | 3.0 good 2026-01-05T00:00:00.250Z
          {"value":null,"time":"2026-01-05T01:00:00+0100"} | p | `` | `` | NaN good 2026-01-05T00:00:00Z
          {"value":3,"time":"2026-01-05 01:00:00"} | p | `` | zone=Europe/Oslo | 3.0 good 2026-01-05T00:00:00Z
          {"value":3,"time":4711} | p | `` | `` | bad: time '4711' is neither
          {"value":3,"time":4711} | p | `` | time-field= | 3.0 good now
          {"value":3,"quality":0} | p | `` | `` | bad: quality '0' is not known
          {"value":3,"quality":0} | p | `` | quality-codes=opc-da | 3.0 bad now
          {"value":3,"quality":"Held"} | p | `` | quality-words=held=good | 3.0 good now
          {"d":{"v":3,"q":false},"t":1767571200} | p | `` | field=d.v&time-field=t&quality-field=q | 3.0 bad 2026-01-05T00:00:00Z
          {"v":3} | p | `` | `` | bad: it has no field 'value'
          {"p":3,"q":4,"time":1767571200} | q | Q | `` | 4.0 good 2026-01-05T00:00:00Z
          {"quality":"good","m":[{"value":1},{"value":2,"quality":"bad"}]} | p | m.1 | `` | 2.0 bad now
          {"p":3} | q | q | `` | nothing
          {"value":3} {"value":4} | p | `` | `` | bad: there is more
          [1,2 | p | 0 | `` | bad: it is not valid JSON
          """)
  void payloadsAsUsersHaveThem(
      String payload, String type, String field, String query, String expected) {
    assertThat(decode(payload.getBytes(UTF_8), type, field, query)).startsWith(expected);
  }

  @Test
  void noDamageMakesItThrow() {
    Random random = new Random(1);
    byte[] letters = "{}[]\":,.-+eE019 \\uTZ\0".getBytes(UTF_8);
    int refused = 0;
    for (int trial = 0; trial < 5000; trial++) {
      byte[] payload =
          "{\"a\":[1,{}],\"value\":12.5,\"time\":\"2026-01-05T00:00:00Z\",\"quality\":\"0x40\"}"
              .getBytes(UTF_8);
      for (int change = random.nextInt(3); change >= 0; change--) {
        payload[random.nextInt(payload.length)] =
            random.nextInt(4) == 0
                ? (byte) random.nextInt()
                : letters[random.nextInt(letters.length)];
      }
      refused += decode(payload, "p", "", "").startsWith("bad") ? 1 : 0;
    }
    assertThat(refused).isBetween(2500, 4900);
    assertThat(decode("[".repeat(100_000).getBytes(UTF_8), "p", "", "")).startsWith("bad");
  }
}
