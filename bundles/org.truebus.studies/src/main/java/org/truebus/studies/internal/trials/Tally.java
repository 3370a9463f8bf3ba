package org.truebus.studies.internal.trials;

import java.io.Serializable;
import java.util.TreeMap;

/** Named sums and maxima over some trials. */
final class Tally implements Serializable {
  private static final long serialVersionUID = 1L;

  private final TreeMap<String, Double> sums = new TreeMap<>();
  private final TreeMap<String, Double> maxima = new TreeMap<>();
  private String refusal = "";
  private String fault = "";

  void add(String name, double value) {
    sums.merge(name, value, Double::sum);
  }

  /** Adds one if something happened. */
  void count(String name, boolean happened) {
    add(name, happened ? 1 : 0);
  }

  /** Keeps the greatest value of a name. */
  void raise(String name, double value) {
    maxima.merge(name, value, Math::max);
  }

  /** Keeps the first reason for which a plug-in declined a trial. */
  void noteRefusal(String reason) {
    refusal = refusal.isEmpty() ? reason : refusal;
  }

  /** Keeps the first fault of a plug-in. */
  void noteFault(String message) {
    fault = fault.isEmpty() ? message : fault;
  }

  /** Adds the trials of another tally. Round-off depends on the order of these calls. */
  void include(Tally other) {
    other.sums.forEach(this::add);
    other.maxima.forEach(this::raise);
    noteRefusal(other.refusal);
    noteFault(other.fault);
  }

  /** A sum; 0 if nothing was added to it. */
  double sum(String name) {
    return sums.getOrDefault(name, 0.0);
  }

  /** A maximum; NaN if there is none. */
  double max(String name) {
    return maxima.getOrDefault(name, Double.NaN);
  }

  /** How a plug-in failed in a trial; empty if it never did. */
  String fault() {
    return fault;
  }

  /** Why a trial was declined; empty if none was. */
  String refusal() {
    return refusal;
  }
}
