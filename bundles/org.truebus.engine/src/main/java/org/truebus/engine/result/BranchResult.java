package org.truebus.engine.result;

/**
 * The power into a branch at each end, in MW and Mvar. What the data do not determine is NaN.
 *
 * @param from id of the from bus
 * @param to id of the to bus
 * @param iFrom the current at the from end, in A; NaN if its bus has no rated voltage
 * @param iTo likewise
 */
public record BranchResult(
    String id,
    String from,
    String to,
    double pFrom,
    double qFrom,
    double pTo,
    double qTo,
    double iFrom,
    double iTo) {
  /** A result without currents. */
  public BranchResult(
      String id, String from, String to, double pFrom, double qFrom, double pTo, double qTo) {
    this(id, from, to, pFrom, qFrom, pTo, qTo, Double.NaN, Double.NaN);
  }

  /** The active power that it consumes. */
  public double pLoss() {
    return pFrom + pTo;
  }

  /** The reactive power that it consumes, less its charging. */
  public double qLoss() {
    return qFrom + qTo;
  }
}
