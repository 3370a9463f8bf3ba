package org.truebus.audit.internal.diagnosis;

import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.truebus.audit.internal.calibration.Calibration;
import org.truebus.audit.internal.calibration.Tuning;
import org.truebus.audit.internal.series.Availability;
import org.truebus.audit.internal.series.Recording;
import org.truebus.audit.internal.series.SpotChecks;
import org.truebus.audit.internal.series.Survey;
import org.truebus.core.grid.Grid;
import org.truebus.engine.run.Pipeline;
import org.truebus.study.Progress;

/**
 * All that the audit of a series finds.
 *
 * @param asGiven how some of the scans fare with the files as they are
 * @param tuning the changes that the tuned files get
 */
public record Audit(
    Survey survey,
    Availability asGiven,
    Calibration calibration,
    Tuning tuning,
    List<MeterVerdict> meters,
    Rerun rerun,
    List<WorkList.Item> workList) {
  /** With fewer scans, a lasting fault cannot be told from a passing one. Nothing is changed. */
  public static final int FEWEST_SCANS = 12;

  /** The suspects beyond these get no plot. */
  public static final int MOST_TRACED = 60;

  /**
   * Audits a series.
   *
   * @param pipelines each with the user's options of {@code estimate}
   * @param checks how many scans are to be estimated with the files as given
   */
  public static Audit of(
      Recording recording,
      Grid grid,
      Function<Grid, Pipeline.Builder> pipelines,
      int checks,
      Progress progress)
      throws IOException {
    // A forecast is no evidence against a meter.
    Function<Grid, Pipeline> preparers =
        of -> pipelines.apply(of).pseudoMeters(false).pseudoMetersEverywhere(false).build();
    SpotChecks spotChecks =
        new SpotChecks(recording, grid, pipelines.apply(grid).build(), checks, progress);
    Survey survey = new Survey(recording, grid, preparers.apply(grid), spotChecks, progress);
    Calibration calibration =
        Calibration.of(
            new Calibration.Series(recording, spotChecks, survey, preparers), grid, progress);

    boolean tunes = survey.distinctScans() >= FEWEST_SCANS;
    MeterDiagnoses diagnoses = new MeterDiagnoses(calibration, survey);
    List<MeterVerdict> meters =
        IntStream.range(0, recording.meters().size())
            .mapToObj(diagnoses::of)
            .map(verdict -> tunes ? verdict : verdict.unadjusted())
            .toList();
    Tuning tuning =
        tunes
            ? calibration.tuning().withSigmaFactors(i -> meters.get(i).adjustment().sigmaFactor())
            : new Tuning(grid, recording.meters(), survey::sigma);

    List<Integer> suspects =
        WorkList.of(calibration, meters, List.of(), survey.distinctScans()).stream()
            .flatMap(item -> item.meters().stream().limit(1))
            .limit(MOST_TRACED)
            .toList();
    Rerun rerun =
        new Rerun(
            recording,
            grid,
            pipelines.apply(tuning.grid()).build(),
            tuning::apply,
            suspects,
            progress);
    List<WorkList.Item> workList =
        WorkList.of(calibration, meters, rerun.timeline().events(), survey.distinctScans());
    return new Audit(
        survey, spotChecks.availability(), calibration, tuning, meters, rerun, workList);
  }

  public Grid grid() {
    return tuning.recorded();
  }

  /**
   * The share of the scans that are solved. Where only some were estimated as given, the rerun
   * tells of the others: tuning does not change what the meters can see.
   */
  public double solved() {
    Availability tuned = rerun.availability();
    return asGiven.scans() == scans()
        ? asGiven.solved()
        : Math.max(0, tuned.solved() - asGiven.diverged());
  }

  public int scans() {
    return rerun.availability().scans();
  }
}
