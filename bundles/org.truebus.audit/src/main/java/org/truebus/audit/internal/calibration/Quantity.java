package org.truebus.audit.internal.calibration;

import java.util.List;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.PiSection;

/**
 * What can be wrong with a meter or a branch. Each has two priors: a narrow one for ordinary
 * errors, whose spread is learnt from the series, and a wide one for faults.
 */
public enum Quantity {
  /**
   * The truth is a reading × (1 + gain) + offset, which is linear in both however large they are.
   */
  GAIN(0.002, 0.01, 0.3),
  /** In the meter's sigmas. */
  OFFSET(0.2, 1, 10),
  /** As a share of the value on record, as are the next two. */
  RESISTANCE(0.03, 0.15, 0.5),
  REACTANCE(0.02, 0.08, 0.3),
  CHARGING(0.03, 0.15, 0.5),
  /** Added to the ratio at every position, in pu. */
  TAP(0.001, 0.006, 0.025);

  public static final List<Quantity> OF_BRANCH = List.of(RESISTANCE, REACTANCE, CHARGING, TAP);

  /** The spread of ordinary errors with which the calibration starts. */
  final double usualSpread;

  final double widestSpread;
  final double faultSpread;

  Quantity(double usualSpread, double widestSpread, double faultSpread) {
    this.usualSpread = usualSpread;
    this.widestSpread = widestSpread;
    this.faultSpread = faultSpread;
  }

  public boolean isOfMeter() {
    return this == GAIN || this == OFFSET;
  }

  /** Whether a branch has this quantity. A coupler has none. */
  public boolean isOn(Branch branch) {
    PiSection pi = branch.section();
    boolean transformer = branch.kind() == Branch.Kind.TRANSFORMER;
    return pi.impedance() > 1e-6
        && switch (this) {
          case RESISTANCE -> pi.r() != 0;
          case REACTANCE -> pi.x() != 0;
          case CHARGING -> !transformer && pi.bFrom() + pi.bTo() != 0;
          case TAP -> transformer;
          case GAIN, OFFSET -> false;
        };
  }

  /** Its value on a branch, in pu. */
  public double of(Branch branch) {
    PiSection pi = branch.section();
    return switch (this) {
      case RESISTANCE -> pi.r();
      case REACTANCE -> pi.x();
      case CHARGING -> pi.bFrom() + pi.bTo();
      case TAP -> branch.ratio();
      case GAIN, OFFSET -> Double.NaN;
    };
  }

  /** A branch with an error of this quantity mended. */
  Branch change(Branch branch, double by) {
    PiSection pi = branch.section();
    return switch (this) {
      case RESISTANCE -> branch.withSection(pi.withImpedance(pi.r() * (1 + by), pi.x()));
      case REACTANCE -> branch.withSection(pi.withImpedance(pi.r(), pi.x() * (1 + by)));
      case CHARGING ->
          branch.withSection(
              new PiSection(
                  pi.r(),
                  pi.x(),
                  pi.gFrom(),
                  pi.bFrom() * (1 + by),
                  pi.gTo(),
                  pi.bTo() * (1 + by)));
      case TAP -> branch.withTapMovedTo(branch.ratio() + by, branch.shift());
      case GAIN, OFFSET -> branch;
    };
  }
}
