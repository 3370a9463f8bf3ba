package org.truebus.core.meter;

import org.truebus.core.grid.FlowModel;

/** What a meter measures. */
public enum MeterType {
  /** Voltage magnitude. */
  V("v"),
  /** Voltage angle. */
  VA("va"),
  /** Active power. */
  P("p"),
  /** Reactive power. */
  Q("q"),
  /** Current magnitude. */
  I("i"),
  /** Current angle. */
  IA("ia");

  private final String code;

  MeterType(String code) {
    this.code = code;
  }

  /** The name of this type in meter files and JSON. */
  public String code() {
    return code;
  }

  public boolean isAngle() {
    return this == VA || this == IA;
  }

  public boolean isPower() {
    return this == P || this == Q;
  }

  public boolean isVoltage() {
    return this == V || this == VA;
  }

  public boolean isCurrent() {
    return this == I || this == IA;
  }

  /** Whether a model has an equation for it. DC has those of P and of voltage angles. */
  public boolean isIn(FlowModel model) {
    return !model.isDc() || this == P || this == VA;
  }

  /** The unit of a reading that names none. */
  public Unit defaultUnit() {
    return switch (this) {
      case V -> Unit.PU;
      case VA, IA -> Unit.DEGREE;
      case P -> Unit.MW;
      case Q -> Unit.MVAR;
      case I -> Unit.AMPERE;
    };
  }
}
