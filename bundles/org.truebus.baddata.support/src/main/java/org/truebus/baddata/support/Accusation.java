package org.truebus.baddata.support;

/**
 * A method's claim that a meter is bad.
 *
 * @param statistic the size of the evidence, by the method's own measure
 */
public record Accusation(int meter, double statistic, String evidence) {}
