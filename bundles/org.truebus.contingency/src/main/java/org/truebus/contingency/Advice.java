package org.truebus.contingency;

import org.truebus.core.meter.MeterType;

/**
 * The one meter whose addition would do most to settle a doubtful violation.
 *
 * @param bus the id of the bus at which it would sit
 * @param branch the id of the branch whose flow it would measure; empty for a meter of the bus
 * @param meterSigma in MW, Mvar or pu: that of the present meters of its type and size
 * @param sigmaAfter the standard deviation that the violation's value would then have
 * @param chance that the violation would then no longer be doubtful
 */
public record Advice(
    MeterType type,
    String bus,
    String branch,
    double meterSigma,
    double sigmaAfter,
    double chance) {}
