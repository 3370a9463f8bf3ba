package org.truebus.engine.result;

/**
 * The computing time of one scan, in milliseconds.
 *
 * @param estimateMs from the readings in memory to their converged state, set-up included
 * @param badDataMs the rest: variances, identification, findings and re-estimation
 */
public record Timing(double estimateMs, double badDataMs) {}
