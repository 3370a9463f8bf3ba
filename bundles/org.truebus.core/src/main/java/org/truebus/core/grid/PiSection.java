package org.truebus.core.grid;

/**
 * A series impedance with a shunt admittance at each end, in per unit. On a transformer the from
 * shunt lies behind the tap, so the bus sees it divided by the square of the ratio.
 */
public record PiSection(double r, double x, double gFrom, double bFrom, double gTo, double bTo) {

  /** A symmetric section with total charging susceptance {@code b}. */
  public static PiSection of(double r, double x, double b) {
    return new PiSection(r, x, 0, b / 2, 0, b / 2);
  }

  /** This section with another series impedance. */
  public PiSection withImpedance(double newR, double newX) {
    return new PiSection(newR, newX, gFrom, bFrom, gTo, bTo);
  }

  /** The magnitude of the series impedance. */
  public double impedance() {
    return Math.sqrt(r * r + x * x);
  }
}
