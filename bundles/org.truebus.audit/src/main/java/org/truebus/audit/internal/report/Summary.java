package org.truebus.audit.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.truebus.audit.internal.calibration.Calibration;
import org.truebus.audit.internal.calibration.Quantity;
import org.truebus.audit.internal.diagnosis.Audit;
import org.truebus.audit.internal.diagnosis.Diagnosis;
import org.truebus.audit.internal.diagnosis.MeterVerdict;
import org.truebus.audit.internal.diagnosis.Wording;
import org.truebus.audit.internal.series.Availability;
import org.truebus.core.plugin.Phrases;
import org.truebus.report.table.Numbers;

/** The verdict of an audit: availability first, then the faults, then what cannot be said. */
final class Summary {
  /** Flows that vary by less than this share show little more than one operating point does. */
  private static final double STEADY = 0.03;

  /** Fewer scans give a sigma to no better than about a fifth. */
  private static final int FEWEST_FOR_SIGMAS = 48;

  private Summary() {}

  static List<String> of(Audit audit, int changes) {
    List<String> verdict = new ArrayList<>(List.of(availability(audit)));
    Availability tuned = audit.rerun().availability();
    verdict.add(
        changes == 0
            ? audit.workList().isEmpty()
                ? "Nothing needs to be changed, as far as these readings can tell."
                : "The files get no changes."
            : "With the tuned files (%s), the readings agree in %s of the scans, and a scan has %s bad meters instead of %s."
                .formatted(
                    Numbers.count(changes, "change"),
                    Wording.percent(tuned.agreeing()),
                    Numbers.fixed(tuned.badMeters(), 2),
                    Numbers.fixed(audit.asGiven().badMeters(), 2)));
    verdict.add(meters(audit));
    model(audit.calibration()).ifPresent(verdict::add);
    verdict.addAll(limits(audit));
    return verdict;
  }

  private static String availability(Audit audit) {
    Availability given = audit.asGiven();
    String sample =
        given.scans() == audit.scans() ? "" : " of " + given.scans() + " that were checked";
    return "%s%s: %s solved, and the readings agree in %s%s."
        .formatted(
            Numbers.count(audit.scans(), "scan"),
            audit.rerun().span(),
            Wording.percent(audit.solved()),
            Wording.percent(given.agreeing()),
            sample);
  }

  private static String meters(Audit audit) {
    Map<Diagnosis, Long> counts =
        audit.meters().stream()
            .collect(
                Collectors.groupingBy(
                    MeterVerdict::diagnosis, TreeMap::new, Collectors.counting()));
    List<String> parts =
        counts.entrySet().stream()
            .map(count -> count.getValue() + " " + count.getKey().code())
            .toList();
    return Numbers.count(audit.meters().size(), "meter")
        + ": "
        + Phrases.listed(parts, parts.size())
        + ".";
  }

  private static Optional<String> model(Calibration calibration) {
    List<String> parts =
        Stream.of(Quantity.values())
            .filter(quantity -> quantity != Quantity.OFFSET && calibration.spread(quantity) > 0)
            .map(
                quantity ->
                    Phrases.rounded(100 * calibration.spread(quantity), 2)
                        + "% in "
                        + (quantity == Quantity.GAIN
                            ? "the meters' ratios"
                            : Wording.name(quantity)))
            .toList();
    return parts.isEmpty()
        ? Optional.empty()
        : Optional.of("Ordinary errors are about " + Phrases.listed(parts, parts.size()) + ".");
  }

  private static List<String> limits(Audit audit) {
    int distinct = audit.survey().distinctScans();
    List<String> limits = new ArrayList<>();
    if (distinct < audit.scans()) {
      limits.add(
          "%d of the scans only repeat the one before, and are no evidence."
              .formatted(audit.scans() - distinct));
    }
    if (distinct < Audit.FEWEST_SCANS) {
      limits.add(
          "The series is too short to tell a lasting fault from a passing one, or to find frozen and noisy meters. The diagnoses are provisional, and nothing is tuned; that takes "
              + Audit.FEWEST_SCANS
              + " scans.");
    } else if (distinct < FEWEST_FOR_SIGMAS) {
      limits.add(
          "The series is too short to fit any but grossly wrong sigmas; that takes about "
              + FEWEST_FOR_SIGMAS
              + " scans.");
    }
    if (!audit.calibration().isSettled()) {
      limits.add(
          "The search for faults had not settled when it stopped. Where several lie close together, check them before you use the tuned files.");
    }
    if (audit.survey().variation() < STEADY) {
      limits.add(
          "The flows hardly vary, so a wrong ratio cannot be told from a bias, nor always from a wrong impedance, and a frozen meter may pass. Any changes hold only near this loading.");
    }
    return limits;
  }
}
