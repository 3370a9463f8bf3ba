package org.truebus.audit.internal.diagnosis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.truebus.audit.internal.calibration.Calibration;
import org.truebus.audit.internal.calibration.Fault;
import org.truebus.audit.internal.calibration.Quantity;
import org.truebus.audit.internal.calibration.Tuning;
import org.truebus.core.diagnosis.Names;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Phrases;
import org.truebus.report.document.Clock;
import org.truebus.report.table.Numbers;

/** The things to mend, the most harmful first. */
public final class WorkList {
  /** A device fails as a whole if this share of its checked meters do, in one way. */
  private static final double WHOLE = 2.0 / 3;

  /** Fewer meters than this that fail together may be one transducer's P and Q. */
  private static final int LEAST_OF_A_DEVICE = 3;

  /** A status that the readings contradict in fewer scans may be a slow report. */
  private static final int LASTING = 3;

  private final Calibration calibration;
  private final Tuning tuning;
  private final List<Item> items = new ArrayList<>();

  /**
   * One job.
   *
   * @param harm in sigmas; NaN for a wrong status or a lost device, which have no size
   * @param meters the indices of the meters concerned
   */
  public record Item(
      Finding.Subject subject,
      String element,
      String diagnosis,
      double harm,
      double confidence,
      String evidence,
      List<String> rivals,
      List<Integer> meters) {

    /** A wrong status puts whole flows wrong. A lost device only takes redundancy away. */
    private double rank() {
      if (Double.isNaN(harm)) {
        return subject == Finding.Subject.DEVICE ? 0 : Double.POSITIVE_INFINITY;
      }
      return harm;
    }
  }

  private WorkList(Calibration calibration) {
    this.calibration = calibration;
    tuning = calibration.tuning();
  }

  public static List<Item> of(
      Calibration calibration,
      List<MeterVerdict> verdicts,
      List<Timeline.Event> events,
      int scans) {
    WorkList list = new WorkList(calibration);
    list.addMeters(verdicts);
    calibration.faults().stream()
        .filter(fault -> !calibration.tuning().quantity(fault.error()).isOfMeter())
        .forEach(fault -> list.addParameter(fault, scans));
    events.stream()
        .collect(
            Collectors.groupingBy(
                Timeline.Event::happening, LinkedHashMap::new, Collectors.toList()))
        .forEach(list::addEvents);
    return list.items.stream().sorted(Comparator.comparingDouble(item -> -item.rank())).toList();
  }

  private void addMeters(List<MeterVerdict> verdicts) {
    Set<Integer> listed = new HashSet<>();
    Devices.of(tuning.meters(), tuning.recorded())
        .forEach(
            (device, members) -> {
              List<MeterVerdict> checked =
                  members.stream()
                      .map(verdicts::get)
                      .filter(verdict -> verdict.diagnosis() != Diagnosis.UNCHECKED)
                      .toList();
              for (Diagnosis diagnosis : Diagnosis.values()) {
                List<MeterVerdict> alike =
                    checked.stream().filter(verdict -> verdict.diagnosis() == diagnosis).toList();
                if (diagnosis.isFault()
                    && alike.size() >= Math.max(LEAST_OF_A_DEVICE, WHOLE * checked.size())) {
                  addDevice(device, alike);
                  alike.forEach(verdict -> listed.add(verdict.index()));
                }
              }
            });
    verdicts.stream()
        .filter(verdict -> verdict.diagnosis().isFault() && !listed.contains(verdict.index()))
        .forEach(
            verdict ->
                items.add(
                    new Item(
                        Finding.Subject.METER,
                        verdict.meter().id(),
                        verdict.diagnosis().code(),
                        harm(verdict),
                        verdict.confidence(),
                        verdict.evidence(),
                        verdict.rivals(),
                        List.of(verdict.index()))));
  }

  private double harm(MeterVerdict verdict) {
    return calibration.conduct(verdict.index()).harm();
  }

  private void addDevice(String device, List<MeterVerdict> members) {
    List<MeterVerdict> worstFirst =
        members.stream().sorted(Comparator.comparingDouble(verdict -> -harm(verdict))).toList();
    MeterVerdict worst = worstFirst.get(0);
    String evidence =
        "Its %s fail alike. %s: %s"
            .formatted(
                Names.meters(worstFirst.stream().map(verdict -> verdict.meter().id()).toList()),
                worst.meter().id(),
                worst.evidence());
    double harm =
        Math.sqrt(members.stream().mapToDouble(verdict -> harm(verdict) * harm(verdict)).sum());
    items.add(
        new Item(
            Finding.Subject.DEVICE,
            device,
            worst.diagnosis().code(),
            harm,
            worst.confidence(),
            evidence,
            List.of(),
            worstFirst.stream().map(MeterVerdict::index).toList()));
  }

  private void addParameter(Fault fault, int scans) {
    Quantity quantity = tuning.quantity(fault.error());
    int k = tuning.element(fault.error());
    double recorded = quantity.of(tuning.recorded().branch(k));
    double error = tuning.error(quantity, k);
    double unit = quantity == Quantity.TAP ? 1 : recorded;
    String evidence =
        "The %s of %s is %s pu, not %s."
            .formatted(
                Wording.name(quantity),
                Names.branch(tuning.recorded(), k),
                Wording.withSigma(recorded + error * unit, Math.abs(fault.size().sigma() * unit)),
                Phrases.rounded(recorded, 5));
    double harm = Math.abs(error) / fault.size().sigma() / Math.sqrt(scans);
    items.add(
        new Item(
            Finding.Subject.BRANCH,
            tuning.recorded().branch(k).id(),
            "wrong " + Wording.name(quantity),
            harm,
            fault.confidence(),
            evidence,
            Wording.rivals(tuning, fault),
            List.of()));
  }

  private void addEvents(Timeline.Happening happening, List<Timeline.Event> spells) {
    int scans = spells.stream().mapToInt(Timeline.Event::scans).sum();
    boolean lost = happening.kind() == Timeline.Kind.LOST_DEVICE;
    boolean listed =
        items.stream()
            .anyMatch(
                item ->
                    item.subject() == happening.subject()
                        && item.element().equals(happening.element()));
    if (spells.stream().anyMatch(spell -> spell.scans() >= LASTING)
        && (lost && !listed || happening.kind() == Timeline.Kind.WRONG_STATUS)) {
      String evidence =
          "%s, in %s from %s to %s."
              .formatted(
                  happening.what(),
                  Numbers.count(scans, "scan"),
                  Clock.readable(spells.get(0).first().time()),
                  Clock.readable(spells.get(spells.size() - 1).last().time()));
      items.add(
          new Item(
              happening.subject(),
              happening.element(),
              lost ? "lost" : "wrong status",
              Double.NaN,
              Double.NaN,
              evidence,
              List.of(),
              List.of()));
    }
  }
}
