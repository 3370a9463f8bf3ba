package org.truebus.engine.internal.solve;

import java.util.BitSet;

/**
 * What an estimate had to do without in order to settle.
 *
 * @param weakBuses see {@link WeakSpots}
 * @param meters see {@link VagueFlows}
 */
public record Omissions(BitSet weakBuses, BitSet meters) {}
