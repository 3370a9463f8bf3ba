package org.truebus.core.diagnosis;

/** The end of a branch at a bus, both by index. */
public record BranchEnd(int branch, int bus) {}
