package org.truebus.service.internal.live;

import java.time.Duration;
import org.truebus.engine.result.ScanResult;

/**
 * A result that clients may see.
 *
 * @param nanos when it was published, by {@link System#nanoTime}
 */
public record Publication(long id, ScanResult result, long nanos) {
  public Duration age() {
    return Duration.ofNanos(System.nanoTime() - nanos);
  }
}
