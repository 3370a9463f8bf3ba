package org.truebus.core.plugin;

/**
 * A meter that was named as bad.
 *
 * @param meter its index in the scan
 * @param statistic the size of the evidence, by the measure of the scheme that named it
 * @param evidence the same in words, such as "normalized residual 24.1, above 4.9"
 * @param shouldRead what it should have read, in per unit or radians; NaN if that is unknown
 */
public record BadMeter(int meter, double statistic, String evidence, double shouldRead) {}
