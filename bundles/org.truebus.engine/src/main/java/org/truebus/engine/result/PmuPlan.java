package org.truebus.engine.result;

import java.util.List;
import org.truebus.core.meter.Meter;

/**
 * New PMUs that would make a network observable, beside the meters that it has.
 *
 * @param exposedBuses the ids of the buses for which no placement will do, such as an island of one
 *     bus whose PMU may be lost
 */
public record PmuPlan(List<Pmu> pmus, List<String> exposedBuses) {

  /**
   * One PMU.
   *
   * @param bus the id of the bus whose voltage it measures
   * @param meters the magnitude and then the angle of each phasor: that voltage, and the current of
   *     each branch. Their ids and their device are new
   */
  public record Pmu(String bus, List<Meter> meters) {
    /** Copies the list, so that the record cannot change. */
    public Pmu {
      meters = List.copyOf(meters);
    }
  }

  /** Copies the lists, so that the record cannot change. */
  public PmuPlan {
    pmus = List.copyOf(pmus);
    exposedBuses = List.copyOf(exposedBuses);
  }

  /** The meters of all the PMUs. */
  public List<Meter> meters() {
    return pmus.stream().flatMap(pmu -> pmu.meters().stream()).toList();
  }
}
