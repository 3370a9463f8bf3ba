package org.truebus.core.grid;

/** The power into a branch at each end, in per unit. */
public record BranchFlow(double pFrom, double qFrom, double pTo, double qTo) {}
