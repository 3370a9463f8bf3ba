package org.truebus.source.mqtt.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Set;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.ProblemLog;
import org.truebus.io.feed.Point;

/**
 * The name of a point: {@code TOPIC}, or {@code TOPIC#FIELD} for one value among several. No topic
 * that is published can hold a {@code #}.
 *
 * @param field empty if the name has none
 */
public record Address(String topic, String field) {
  private static final int MAX_TOPIC_BYTES = 65_535;

  /** Whether a point's value holds until it changes, so that its message is worth retaining. */
  public static boolean holds(Point point) {
    return Set.of("status", "tap", "sections").contains(point.type());
  }

  /**
   * Reads a name.
   *
   * @throws RefusalException if it has a wildcard, or cannot be a topic
   */
  public static Address of(String name) {
    String[] parts = name.split("#", 2);
    String topic = parts[0];
    if (topic.contains("+") || name.endsWith("#")) {
      throw new RefusalException(
          "point " + ProblemLog.quote(name) + " has a wildcard; give each meter its own topic");
    }
    if (topic.isEmpty()
        || topic.getBytes(UTF_8).length > MAX_TOPIC_BYTES
        || topic.chars().anyMatch(Character::isISOControl)) {
      throw new RefusalException("point " + ProblemLog.quote(name) + " is not an MQTT topic");
    }
    return new Address(topic, parts.length < 2 ? "" : parts[1]);
  }
}
