package org.truebus.engine.result;

/**
 * The power into a branch at each end, in MW and Mvar. What the data do not determine is NaN.
 *
 * @param from id of the from bus
 * @param to id of the to bus
 */
public record BranchResult(
    String id, String from, String to, double pFrom, double qFrom, double pTo, double qTo) {}
