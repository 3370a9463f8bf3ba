package org.truebus.service.internal;

import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The defaults of SLF4J's simple binding, which writes to standard error. */
final class Logging {
  private Logging() {}

  /** Must come before anything logs. What a user has set in JAVA_OPTS is kept. */
  static Logger start() {
    boolean toJournal = System.getenv("JOURNAL_STREAM") != null; // It adds the time itself.
    Map.of(
            "showDateTime", Boolean.toString(!toJournal),
            "dateTimeFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
            "showThreadName", "false")
        .forEach(
            (key, value) ->
                System.getProperties().putIfAbsent("org.slf4j.simpleLogger." + key, value));
    return LoggerFactory.getLogger("truebus");
  }
}
