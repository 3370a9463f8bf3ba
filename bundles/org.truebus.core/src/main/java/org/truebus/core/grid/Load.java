package org.truebus.core.grid;

/** A load in service at the bus with index {@code bus}, consuming {@code p + jq} per unit. */
public record Load(int bus, double p, double q) {}
