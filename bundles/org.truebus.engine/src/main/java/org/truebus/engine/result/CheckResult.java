package org.truebus.engine.result;

import java.util.List;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.Finding;

/**
 * What can be known of a network and its meters without solving.
 *
 * @noimplement Later releases may add methods.
 */
public interface CheckResult {

  /** Whether the meters determine the voltage of every live bus. */
  boolean observable();

  /** The ids of the live buses, in groups within which all flows are known; largest first. */
  List<List<String>> islands();

  /** The ids of the live buses whose magnitude or angle is undetermined. */
  List<String> unobservableBuses();

  List<String> deadBuses();

  /** The ids of the meters that no other meter checks. */
  List<String> criticalMeters();

  /** Sets of meter ids in which an error shows, but cannot be traced to one meter. */
  List<List<String>> criticalSets();

  /** New meters that would make the network observable. */
  List<Meter> suggestedMeters();

  /** New meters that would check the critical ones. */
  List<Meter> reinforcingMeters();

  /**
   * A small set of new PMUs that would make the network observable; none if it is. It is worked out
   * at the first call.
   */
  PmuPlan suggestedPmus();

  /** Likewise, a set that would keep it observable with any one PMU lost, new or present. */
  PmuPlan redundantPmus();

  List<Finding> findings();

  /** The computing time in milliseconds. */
  double checkMs();
}
