package org.truebus.studies.internal.simulation;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.function.Function;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.text.Decimals;
import org.truebus.study.Request;

/** The times of the scans of a series. */
final class Clock {
  static final Option<Double> INTERVAL =
      Option.number("interval", 10, 0.001, 1e7, "Seconds from one scan to the next");
  static final Option<String> START =
      Option.text(
          "start",
          "0",
          "The time of the first scan: seconds, or ISO 8601 with a zone, as 2026-01-05T08:00:00Z");

  static final List<Option<?>> OPTIONS = List.of(INTERVAL, START);

  private final BigDecimal interval;
  private final Function<BigDecimal, String> spelling;

  Clock(Request request) {
    interval = BigDecimal.valueOf(request.get(INTERVAL));
    String start = request.get(START);
    double seconds = Decimals.parse(start);
    if (Double.isFinite(seconds)) {
      spelling =
          elapsed -> elapsed.add(BigDecimal.valueOf(seconds)).stripTrailingZeros().toPlainString();
      return;
    }
    try {
      Instant first = OffsetDateTime.parse(start).toInstant();
      spelling = elapsed -> first.plusMillis(elapsed.movePointRight(3).longValue()).toString();
    } catch (DateTimeException e) {
      throw new RefusalException(
          "option start must be seconds, or a time such as 2026-01-05T08:00:00Z, not '"
              + start
              + "'",
          e);
    }
  }

  /** The seconds since the first scan. */
  double elapsed(int scan) {
    return scan * interval.doubleValue();
  }

  String time(int scan) {
    return spelling.apply(interval.multiply(BigDecimal.valueOf(scan)));
  }
}
