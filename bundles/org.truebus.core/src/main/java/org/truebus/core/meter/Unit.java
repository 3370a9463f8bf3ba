package org.truebus.core.meter;

/** The units in which readings are given. Voltages are line to line, powers three-phase. */
public enum Unit {
  PU("pu"),
  KV("kV"),
  VOLT("V"),
  MW("MW"),
  KW("kW"),
  MVAR("Mvar"),
  KVAR("kvar"),
  AMPERE("A"),
  KA("kA"),
  DEGREE("deg"),
  RADIAN("rad");

  private final String symbol;

  Unit(String symbol) {
    this.symbol = symbol;
  }

  /** The name of this unit in meter files and reports. */
  public String symbol() {
    return symbol;
  }

  /** Whether a meter of the given type can read in this unit. */
  public boolean fits(MeterType type) {
    return switch (this) {
      case PU -> !type.isAngle();
      case KV, VOLT -> type == MeterType.V;
      case MW, KW -> type == MeterType.P;
      case MVAR, KVAR -> type == MeterType.Q;
      case AMPERE, KA -> type == MeterType.I;
      case DEGREE, RADIAN -> type.isAngle();
    };
  }

  /** Whether this unit has a meaning only at a bus with a rated voltage. */
  public boolean needsBaseKv() {
    return this == KV || this == VOLT || this == AMPERE || this == KA;
  }

  /** How many of this unit make one per unit, or one radian. */
  public double scale(double baseMva, double baseKv) {
    return switch (this) {
      case PU, RADIAN -> 1;
      case KV -> baseKv;
      case VOLT -> 1e3 * baseKv;
      case MW, MVAR -> baseMva;
      case KW, KVAR -> 1e3 * baseMva;
      case KA -> baseMva / (Math.sqrt(3) * baseKv);
      case AMPERE -> 1e3 * baseMva / (Math.sqrt(3) * baseKv);
      case DEGREE -> 180 / Math.PI;
    };
  }
}
