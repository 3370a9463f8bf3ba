package org.truebus.engine.internal.prepare;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.plugin.BadMeter;

/**
 * The meters of a case that can take part in an estimate.
 *
 * @param rejected those that are bad whatever the estimate
 */
public record UsableMeters(BitSet meters, List<BadMeter> rejected) {
  /** If the readings are not doubted, only their own limits reject them. */
  public static UsableMeters of(Case given, MeterAnalysis analysis, boolean doubtsReadings) {
    MeterEquations equations = analysis.equations(given.scan());
    List<BadMeter> rejected = new ArrayList<>(given.rejected());
    rejected.addAll(ImpossibleReadings.in(equations, given.scan(), doubtsReadings));
    BitSet meters = analysis.available(given.scan());
    rejected.forEach(bad -> meters.clear(bad.meter()));
    return new UsableMeters(meters, rejected);
  }
}
