package org.truebus.engine.internal.pipeline;

import org.truebus.core.grid.Branch;
import org.truebus.core.grid.PiSection;

/** One number of one branch, which may be recorded wrongly. */
record Parameter(int branch, Kind kind) {

  enum Kind {
    RATIO,
    SHIFT,
    REACTANCE,
    RESISTANCE,
    /** The magnitude of the series impedance, as when a line's length is wrong. */
    IMPEDANCE,
    CHARGING
  }

  private static final double RATIO_RANGE = 1.5;
  private static final double IMPEDANCE_RANGE = 200;
  private static final double RESISTANCE_RANGE = 5;

  double valueIn(Branch at) {
    PiSection pi = at.section();
    return switch (kind) {
      case RATIO -> at.ratio();
      case SHIFT -> at.shift();
      case REACTANCE -> pi.x();
      case RESISTANCE -> pi.r();
      case IMPEDANCE -> pi.impedance();
      case CHARGING -> pi.bFrom() + pi.bTo();
    };
  }

  Branch setIn(Branch at, double value) {
    PiSection pi = at.section();
    double scale = value / pi.impedance();
    double more = (value - valueIn(at)) / 2;
    return switch (kind) {
      case RATIO -> at.withTap(value, at.shift());
      case SHIFT -> at.withTap(at.ratio(), value);
      case REACTANCE -> at.withSection(pi.withImpedance(pi.r(), value));
      case RESISTANCE -> at.withSection(pi.withImpedance(value, pi.x()));
      case IMPEDANCE -> at.withSection(pi.withImpedance(scale * pi.r(), scale * pi.x()));
      case CHARGING ->
          at.withSection(
              new PiSection(
                  pi.r(), pi.x(), pi.gFrom(), pi.bFrom() + more, pi.gTo(), pi.bTo() + more));
    };
  }

  /** A change that is small against the parameter's own size. */
  double nudge(Branch at) {
    boolean impedance = kind == Kind.REACTANCE || kind == Kind.RESISTANCE || kind == Kind.IMPEDANCE;
    return 1e-5 * (impedance ? at.section().impedance() : 1);
  }

  /** The value after a step. One that cannot change its sign is at most halved or doubled. */
  double after(double value, double step) {
    boolean signed = kind == Kind.SHIFT || kind == Kind.CHARGING || kind == Kind.RESISTANCE;
    return signed ? value + step : value * Math.max(0.5, Math.min(2, 1 + step / value));
  }

  /** Whether real equipment that was recorded one way could have the other value. */
  boolean isCredible(Branch recorded, double value) {
    double factor = value / valueIn(recorded);
    return switch (kind) {
      case RATIO -> factor > 1 / RATIO_RANGE && factor < RATIO_RANGE;
      case REACTANCE, IMPEDANCE -> factor > 1 / IMPEDANCE_RANGE && factor < IMPEDANCE_RANGE;
      case RESISTANCE -> value >= 0 && value < RESISTANCE_RANGE * recorded.section().impedance();
      case CHARGING -> factor > -0.1 && factor < IMPEDANCE_RANGE;
      case SHIFT -> true;
    };
  }
}
