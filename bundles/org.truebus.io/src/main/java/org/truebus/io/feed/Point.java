package org.truebus.io.feed;

/**
 * A value that the meter file expects of a source. One name may stand for several: a phasor channel
 * has a magnitude and an angle, which the type tells apart.
 *
 * @param name the {@code POINT} of the address {@code SOURCE:POINT}
 * @param type as in the meter file, such as {@code p}, {@code v}, {@code status} or {@code tap}
 * @param unit the meter's, such as {@code kV}, for a source whose protocol fixes other units; empty
 *     for a status, a tap position or a count
 */
public record Point(String name, String type, String unit) {}
