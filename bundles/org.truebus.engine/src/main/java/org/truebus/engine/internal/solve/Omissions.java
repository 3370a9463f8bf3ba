package org.truebus.engine.internal.solve;

import java.util.BitSet;

/**
 * What an estimate had to do without in order to settle.
 *
 * @param weakBuses see {@link WeakSpots}
 * @param faintCurrents see {@link FaintCurrents}
 */
public record Omissions(BitSet weakBuses, BitSet faintCurrents) {}
