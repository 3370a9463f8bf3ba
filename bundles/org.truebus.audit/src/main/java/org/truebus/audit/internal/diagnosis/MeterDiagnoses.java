package org.truebus.audit.internal.diagnosis;

import java.util.List;
import java.util.Optional;
import org.truebus.audit.internal.calibration.Calibration;
import org.truebus.audit.internal.calibration.Conduct;
import org.truebus.audit.internal.calibration.Fault;
import org.truebus.audit.internal.calibration.Quantity;
import org.truebus.audit.internal.calibration.Tuning;
import org.truebus.audit.internal.series.Holds;
import org.truebus.audit.internal.series.Survey;
import org.truebus.core.estimation.Significance;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.Phrases;
import org.truebus.io.Adjustment;
import org.truebus.report.document.Clock;
import org.truebus.report.table.Numbers;

/** Names what is wrong with each meter, from its calibration and its conduct. */
public final class MeterDiagnoses {
  /** In its sigmas: a meter that is off by less is trimmed, but needs no technician. */
  private static final double MATERIAL = 2;

  /** A guessed sigma is seldom too small by this factor. */
  private static final double NOISY = 2.5;

  /** A hold with less than this chance is no accident, whatever the other meters say. */
  private static final double IMPOSSIBLE = 1e-9;

  /** Readings with less than this share of their sigma have no noise that must move them. */
  private static final double NOISELESS = 0.3;

  /** Every meter is upset now and then, as by switching between the polls of one scan. */
  private static final double OFTEN = 0.03;

  private static final int REPEATEDLY = 4;

  private final Calibration calibration;
  private final Tuning tuning;
  private final Survey survey;

  private record Found(
      Diagnosis diagnosis, double confidence, String evidence, List<String> rivals) {
    Found(Diagnosis diagnosis, double confidence, String evidence) {
      this(diagnosis, confidence, evidence, List.of());
    }
  }

  public MeterDiagnoses(Calibration calibration, Survey survey) {
    this.calibration = calibration;
    this.survey = survey;
    tuning = calibration.tuning();
  }

  public MeterVerdict of(int i) {
    Meter meter = tuning.meters().get(i);
    Found found =
        frozen(i)
            .or(() -> miscalibrated(i))
            .or(() -> intermittent(i))
            .or(() -> noisy(i))
            .orElseGet(() -> sound(i));
    double factor = tuning.sigmaFactor(i);
    if (found.diagnosis() == Diagnosis.FROZEN) {
      // A sigma as wide as its worst error keeps it from doing harm, and still fills a gap.
      factor = Math.max(factor, calibration.conduct(i).largestHeldError() / tuning.givenSigma(i));
    }
    Adjustment adjustment =
        new Adjustment(
            tuning.multiplier(i), tuning.correction(i) * meter.scale(tuning.recorded()), factor);
    return new MeterVerdict(
        i,
        meter,
        found.diagnosis(),
        found.confidence(),
        found.evidence(),
        found.rivals(),
        adjustment);
  }

  private Optional<Found> frozen(int i) {
    Conduct conduct = calibration.conduct(i);
    String off =
        conduct.largestHeldError() > 0
            ? " The other meters put it up to " + amount(i, conduct.largestHeldError()) + " off."
            : "";
    Optional<Found> held =
        survey
            .holds()
            .longest(i)
            .filter(hold -> conduct.isHeldWrongly() || cannotBeChance(i, hold))
            .map(
                hold ->
                    new Found(
                        Diagnosis.FROZEN,
                        1 - survey.holds().chance(i, hold),
                        "It stood at %s from %s, for %s.%s"
                            .formatted(
                                amount(i, hold.value()),
                                Clock.readable(hold.since()),
                                Numbers.count(hold.repeats() + 1L, "scan"),
                                off)));
    return held.or(
        () ->
            Optional.of(
                    new Found(
                        Diagnosis.FROZEN,
                        1,
                        "Its readings stay near zero, whatever its quantity does." + off))
                .filter(found -> calibration.isDead(i)));
  }

  private boolean cannotBeChance(int i, Holds.Hold hold) {
    return hold.value() != 0
        && survey.holds().isRestless(i)
        && survey.holds().chance(i, hold) < IMPOSSIBLE
        && tuning.sigmaFactor(i) > NOISELESS;
  }

  private Optional<Found> miscalibrated(int i) {
    double byGain = Math.abs(1 - tuning.multiplier(i)) * survey.size(i);
    double byOffset = Math.abs(tuning.correction(i));
    Optional<Fault> gain = calibration.fault(Quantity.GAIN, i);
    Optional<Fault> offset = calibration.fault(Quantity.OFFSET, i);
    if (gain.isPresent() && gain.get().isReversal()) {
      return gain.map(fault -> scaled(Diagnosis.REVERSED, 1 + fault.size().estimate(), fault));
    }
    if (Math.hypot(byGain, byOffset)
        < MATERIAL * tuning.givenSigma(i) * Math.min(1, tuning.sigmaFactor(i))) {
      return Optional.empty();
    }
    if (gain.isPresent() && (offset.isEmpty() || byGain > byOffset)) {
      return gain.map(fault -> scaled(Diagnosis.SCALED, tuning.multiplier(i), fault));
    }
    return offset.map(fault -> biased(i, fault));
  }

  private Found scaled(Diagnosis diagnosis, double multiplier, Fault fault) {
    String ratio =
        Wording.withSigma(1 / multiplier, fault.size().sigma() / (multiplier * multiplier));
    return found(diagnosis, fault, "It reads " + ratio + " times what the other meters say.");
  }

  private Found biased(int i, Fault fault) {
    Meter meter = tuning.meters().get(i);
    double sigma = tuning.givenSigma(i) * meter.scale(tuning.recorded());
    double bias = -tuning.error(Quantity.OFFSET, i) * sigma;
    return found(
        Diagnosis.BIASED,
        fault,
        "It reads %s %s too %s."
            .formatted(
                Wording.withSigma(Math.abs(bias), fault.size().sigma() * sigma),
                meter.unit().symbol(),
                bias > 0 ? "high" : "low"));
  }

  private Found found(Diagnosis diagnosis, Fault fault, String evidence) {
    return new Found(diagnosis, fault.confidence(), evidence, Wording.rivals(tuning, fault));
  }

  private Optional<Found> intermittent(int i) {
    Conduct conduct = calibration.conduct(i);
    if (conduct.upsets() >= Math.max(REPEATEDLY, OFTEN * conduct.checked())) {
      double byChance = OFTEN / 2 * conduct.checked();
      return Optional.of(
          new Found(
              Diagnosis.INTERMITTENT,
              Significance.normal((conduct.upsets() - byChance) / Math.sqrt(byChance)),
              "It was grossly wrong in %d of %s, between %s and %s."
                  .formatted(
                      conduct.upsets(),
                      Numbers.count(conduct.checked(), "scan"),
                      Clock.readable(conduct.firstUpset()),
                      Clock.readable(conduct.lastUpset()))));
    }
    return Optional.of(
            new Found(
                Diagnosis.INTERMITTENT,
                1,
                "Its readings broke off " + survey.dropouts(i) + " times."))
        .filter(
            found -> survey.dropouts(i) >= Math.max(REPEATEDLY, OFTEN * survey.distinctScans()));
  }

  private Optional<Found> noisy(int i) {
    double excess = Math.log(calibration.noise(i) / NOISY);
    return Optional.of(
            new Found(
                Diagnosis.NOISY,
                Significance.normal(excess / calibration.noiseUncertainty(i)),
                "It scatters by %s, which is %s times its sigma."
                    .formatted(
                        amount(i, tuning.givenSigma(i) * tuning.sigmaFactor(i)),
                        Phrases.rounded(tuning.sigmaFactor(i), 2))))
        .filter(found -> excess > 0);
  }

  private Found sound(int i) {
    Conduct conduct = calibration.conduct(i);
    if (survey.readings(i) == 0) {
      return new Found(Diagnosis.UNCHECKED, Double.NaN, "It has no readings.");
    }
    if (conduct.checked() == 0) {
      return new Found(
          Diagnosis.UNCHECKED,
          Double.NaN,
          survey.sigma(i) == 0 ? "It is taken as exact." : "No other meter checks it.");
    }
    List<String> suspects =
        calibration.faults().stream()
            .filter(
                fault ->
                    fault.rivals().stream().anyMatch(rival -> isOn(rival.error(), i))
                        && !isOn(fault.error(), i))
            .map(fault -> Wording.fault(tuning, fault.error()))
            .toList();
    double doubt =
        calibration.faults().stream()
            .mapToDouble(
                fault ->
                    fault.rivals().stream()
                        .filter(rival -> isOn(rival.error(), i))
                        .mapToDouble(
                            rival ->
                                fault.confidence() * Math.exp((rival.odds() - fault.odds()) / 2))
                        .sum())
            .sum();
    return new Found(
        Diagnosis.HEALTHY,
        Math.max(0, 1 - doubt),
        "It agrees with the other meters in %d of %s."
            .formatted(
                conduct.checked() - conduct.upsets(), Numbers.count(conduct.checked(), "scan")),
        suspects);
  }

  private boolean isOn(int error, int meter) {
    return tuning.quantity(error).isOfMeter() && tuning.element(error) == meter;
  }

  private String amount(int i, double value) {
    Meter meter = tuning.meters().get(i);
    return Phrases.rounded(value * meter.scale(tuning.recorded()), 4) + " " + meter.unit().symbol();
  }
}
