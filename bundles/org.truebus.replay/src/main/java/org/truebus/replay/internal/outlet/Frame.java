package org.truebus.replay.internal.outlet;

import java.time.Instant;
import org.truebus.core.meter.Quality;

/**
 * The values of all an outlet's points at one time, in the order of its subscription. Nobody
 * changes the arrays, so an outlet may keep them.
 *
 * @param values in each point's unit, before the meter file's multiplier and correction; NaN if
 *     lost. A status is 1 or 0
 */
public record Frame(Instant time, double[] values, Quality[] qualities) {}
