package org.truebus.core.plugin;

import java.util.List;
import java.util.Locale;

/**
 * Something that an analyst should know about the model or the readings.
 *
 * @param element id of the element concerned; empty when there is no single one
 * @param message one or two sentences, in the analyst's terms
 * @param value the estimated value of a wrong parameter; otherwise NaN
 * @param meters ids of the meters involved
 */
public record Finding(
    Kind kind, Subject subject, String element, String message, double value, List<String> meters) {

  /** What a finding says. */
  public enum Kind {
    /** A tap or an impedance looks wrong. */
    PARAMETER,
    /** A status looks wrong. */
    TOPOLOGY,
    /** Readings contradict their limits, physics or each other. */
    PLAUSIBILITY,
    /** The data allow more than one explanation. */
    AMBIGUOUS,
    /** The meters leave something undetermined, or pseudo-meters filled a gap. */
    OBSERVABILITY,
    /** The iteration did not converge. */
    CONVERGENCE;

    /** The name of this kind in JSON. */
    public String code() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** What the element's id refers to. */
  public enum Subject {
    BUS,
    BRANCH,
    METER,
    NETWORK,
    SHUNT,
    GENERATOR,
    LOAD,
    /** An RTU or PMU. */
    DEVICE
  }

  /** Copies the list, so that the finding cannot change. */
  public Finding {
    meters = List.copyOf(meters);
  }

  /** A finding without a value or meters. */
  public static Finding of(Kind kind, Subject subject, String element, String message) {
    return new Finding(kind, subject, element, message, Double.NaN, List.of());
  }

  /** A finding about the network or the scan as a whole. */
  public static Finding general(Kind kind, String message) {
    return of(kind, Subject.NETWORK, "", message);
  }

  public Finding withValue(double estimated) {
    return new Finding(kind, subject, element, message, estimated, meters);
  }

  public Finding withMeters(List<String> ids) {
    return new Finding(kind, subject, element, message, value, ids);
  }
}
