package org.truebus.core.grid;

/** An admittance {@code g + jb} from a bus to ground, per unit. A capacitor has positive b. */
public record Shunt(int bus, double g, double b) {}
