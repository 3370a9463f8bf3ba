package org.truebus.service.internal.live;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.truebus.core.plugin.RefusalException;
import org.truebus.report.table.Page;

/**
 * Why one part of the service is not working, for its health. It is logged once a minute at most.
 */
public final class Trouble {
  private static final Logger LOG = LoggerFactory.getLogger("truebus");
  private static final long QUIET = Duration.ofMinutes(1).toNanos();

  private final String consequence;
  private final String recovery;
  private volatile Optional<String> problem = Optional.empty();
  private volatile long failures;
  private long nextLog = System.nanoTime();
  private boolean logged;

  /** The arguments are such as "scans are not stored" and "scans are stored again". */
  Trouble(String consequence, String recovery) {
    this.consequence = consequence;
    this.recovery = recovery;
  }

  void raise(Throwable cause) {
    boolean isFault = cause instanceof RuntimeException && !(cause instanceof RefusalException);
    if (raise(Objects.requireNonNullElse(cause.getMessage(), cause.toString())) && isFault) {
      LOG.error("please report this fault", cause);
    }
  }

  /** Tells whether it was logged. */
  boolean raise(String reason) {
    String sentence = consequence + ": " + Page.printable(reason);
    problem = Optional.of(sentence);
    failures++;
    if (System.nanoTime() - nextLog < 0) {
      return false;
    }
    nextLog = System.nanoTime() + QUIET;
    logged = true;
    LOG.warn(sentence);
    return true;
  }

  void clear() {
    problem = Optional.empty();
    if (logged) {
      logged = false;
      LOG.info(recovery);
    }
  }

  public Optional<String> problem() {
    return problem;
  }

  /** How often it has been raised. */
  public long failures() {
    return failures;
  }
}
