package org.truebus.service.internal.live;

import java.util.List;
import org.truebus.engine.result.Status;

/** Counts the published results, by how they ended and by how long they took. */
public final class Tally {
  /** The upper bounds of the classes of latency, in seconds. One is a frame at 60 a second. */
  public static final List<Double> BOUNDS =
      List.of(0.002, 0.004, 0.008, 0.016, 0.05, 0.1, 0.25, 0.5, 0.75, 1.0, 2.0, 5.0, 15.0);

  private final long[] byStatus = new long[Status.values().length];
  private final long[] within = new long[BOUNDS.size()];
  private long scans;
  private double seconds;

  synchronized void add(Status status, double latency) {
    scans++;
    seconds += latency;
    byStatus[status.ordinal()]++;
    for (int k = 0; k < within.length; k++) {
      within[k] += latency <= BOUNDS.get(k) ? 1 : 0;
    }
  }

  /** The counts of one moment. */
  synchronized Tally copy() {
    Tally copy = new Tally();
    System.arraycopy(byStatus, 0, copy.byStatus, 0, byStatus.length);
    System.arraycopy(within, 0, copy.within, 0, within.length);
    copy.scans = scans;
    copy.seconds = seconds;
    return copy;
  }

  public long scans() {
    return scans;
  }

  public long scans(Status status) {
    return byStatus[status.ordinal()];
  }

  /** The scans whose latency was within the bound with this index. */
  public long within(int bound) {
    return within[bound];
  }

  /** The sum of the latencies. */
  public double seconds() {
    return seconds;
  }
}
