package org.truebus.source.c37118.internal.wire;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.ProblemLog;
import org.truebus.io.feed.Point;

/**
 * A channel of a PMU.
 *
 * @param pmu the IDCODE of the PMU, which in a concentrator's stream is not the stream's
 */
public record Address(int pmu, String channel) {
  private static final Pattern FORM = Pattern.compile("(\\d{1,5})\\s*/\\s*(\\S.*)");
  private static final Pattern BLANKS = Pattern.compile("\\s+");

  /**
   * That of a point.
   *
   * @throws RefusalException if its name is not {@code IDCODE/CHANNEL-NAME}
   */
  public static Address of(Point point) {
    Matcher parts = FORM.matcher(point.name());
    if (!parts.matches() || Integer.parseInt(parts.group(1)) > 0xffff) {
      throw new RefusalException(
          "a C37.118 point is IDCODE/CHANNEL-NAME, with an IDCODE of up to 65535, not "
              + ProblemLog.quote(point.name()));
    }
    return new Address(Integer.parseInt(parts.group(1)), parts.group(2));
  }

  /** For comparing: letter case and the number of spaces do not count. */
  public Address key() {
    return new Address(
        pmu, BLANKS.matcher(channel.trim()).replaceAll(" ").toUpperCase(Locale.ROOT));
  }

  @Override
  public String toString() {
    return pmu + "/" + channel;
  }
}
