package org.truebus.io;

/**
 * A change to a meter or point. The reading that was used becomes that × multiplier + correction.
 *
 * @param correction in the meter's unit
 * @param sigmaFactor multiplies the sigma, or the percentages that give it
 */
public record Adjustment(double multiplier, double correction, double sigmaFactor) {
  /** Changes nothing. */
  public static final Adjustment NONE = new Adjustment(1, 0, 1);

  /** The channel that delivers the adjusted reading. */
  public Channel of(Channel channel) {
    return new Channel(
        channel.multiplier() * multiplier,
        channel.correction() * multiplier + correction,
        channel.device(),
        channel.address());
  }
}
