package org.truebus.engine.internal.wording;

import java.util.List;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Finding.Kind;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.engine.internal.assess.MeterWatch;

/**
 * Says which faults of meters stand. Each is worded alike in every scan, so a log can give it once.
 */
final class WatchFindings {
  private WatchFindings() {}

  static List<Finding> of(List<MeterWatch.Entry> entries) {
    return PlausibilityFindings.capped(
        entries.stream().map(WatchFindings::finding).toList(), "meters have standing faults");
  }

  private static Finding finding(MeterWatch.Entry entry) {
    String message =
        switch (entry.verdict()) {
          case BAD -> "Meter %s has been bad scan after scan since %s.";
          case BAD_OR_RIVAL ->
              "Meter %s, or one that the readings cannot tell from it, has been bad scan after scan since %s.";
          case FROZEN ->
              "Meter %s is frozen: its reading has not changed since %s, though the other meters show that the quantity has.";
          case RECOVERED -> "Meter %s, which had been bad since %s, agrees with the others again.";
        };
    return Finding.of(
            Kind.PLAUSIBILITY,
            Subject.METER,
            entry.meter(),
            message.formatted(entry.meter(), entry.since()))
        .withValue(entry.scans())
        .withMeters(List.of(entry.meter()));
  }
}
