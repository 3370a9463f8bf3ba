package org.truebus.study;

import java.io.IOException;
import java.util.List;
import org.truebus.engine.TrueBus;
import org.truebus.study.internal.comparison.Comparison;
import org.truebus.study.internal.sensitivity.Sensitivity;
import org.truebus.study.internal.simulation.Simulation;
import org.truebus.study.internal.trials.AccuracyStudy;
import org.truebus.study.internal.trials.IdentificationStudy;
import org.truebus.study.internal.trials.Parcel;
import org.truebus.study.internal.trials.TrialStudy;

/** The studies that there are. */
public final class Studies {
  private static final List<Study> ALL =
      List.of(
          new Simulation(),
          new Comparison(),
          new Sensitivity(),
          new AccuracyStudy(),
          new IdentificationStudy());

  private Studies() {}

  public static List<Study> all() {
    return ALL;
  }

  /** The study with this id, which must be one of {@link #all}. */
  public static Study named(String id) {
    return ALL.stream().filter(study -> study.id().equals(id)).findFirst().orElseThrow();
  }

  /** Makes a job again from {@link Job#pack}, with the plug-ins that are installed here. */
  public static Job unpack(byte[] packed) throws IOException {
    Parcel parcel = Parcel.of(packed);
    return ((TrialStudy) named(parcel.study())).plan(parcel.request(new TrueBus()));
  }
}
