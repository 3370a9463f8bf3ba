package org.truebus.source.c37118.internal.wire;

import java.util.Optional;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Subscription;

/** The part of a phasor that a meter reads. */
public enum Quantity {
  VOLTAGE,
  VOLTAGE_ANGLE,
  CURRENT,
  CURRENT_ANGLE;

  /** Empty if the point is of a type that no phasor has. */
  public static Optional<Quantity> of(Point point) {
    return switch (point.type()) {
      case "v" -> Optional.of(VOLTAGE);
      case "va" -> Optional.of(VOLTAGE_ANGLE);
      case "i" -> Optional.of(CURRENT);
      case "ia" -> Optional.of(CURRENT_ANGLE);
      default -> Optional.empty();
    };
  }

  public boolean isAngle() {
    return this == VOLTAGE_ANGLE || this == CURRENT_ANGLE;
  }

  public boolean isCurrent() {
    return this == CURRENT || this == CURRENT_ANGLE;
  }

  /**
   * The factor from volts line to neutral, amperes or radians to a point's unit. Meters read line
   * to line. Where a bus has no base voltage, a phasor can only be in per unit already.
   */
  public double factor(Point point, Subscription subscription) {
    double toLine = this == VOLTAGE ? Math.sqrt(3) : 1;
    return switch (point.unit()) {
      case "deg" -> Math.toDegrees(1);
      case "kV", "kA" -> toLine / 1000;
      case "pu" -> toLine / subscription.base(point).orElse(toLine);
      default -> toLine;
    };
  }
}
