package org.truebus.core.plugin;

import java.util.List;
import org.truebus.core.estimation.Estimate;

/**
 * A bad-data scheme's verdict on one scan.
 *
 * @param estimate the state to report, found with the bad readings set aside or corrected. Its
 *     statistics are taken on the original readings, without the bad ones.
 */
public record Identification(Estimate estimate, List<BadMeter> badMeters, List<Finding> findings) {

  /** Copies the lists, so that the verdict cannot change. */
  public Identification {
    badMeters = List.copyOf(badMeters);
    findings = List.copyOf(findings);
  }

  /** The verdict that no meter is bad. */
  public static Identification clean(Estimate estimate) {
    return new Identification(estimate, List.of(), List.of());
  }
}
