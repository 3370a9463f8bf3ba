package org.truebus.io;

/**
 * How the values of a meter or a point reach us.
 *
 * @param device the RTU or PMU that delivers them; empty for that of the bus or substation
 * @param address {@code SOURCE:POINT} in a live feed; empty if there is none
 */
public record Channel(double multiplier, double correction, String device, String address) {
  /** Values that are used as they stand, from no named device. */
  public static final Channel DIRECT = new Channel(1, 0, "", "");

  /** The reading used: value × multiplier + correction. */
  public double reading(double value) {
    // Adding a zero would turn -0 into 0.
    return correction == 0 ? value * multiplier : value * multiplier + correction;
  }
}
