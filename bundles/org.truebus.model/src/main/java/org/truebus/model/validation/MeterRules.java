package org.truebus.model.validation;

import java.util.Set;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Equipment;
import org.truebus.model.Meter;
import org.truebus.model.MeterType;
import org.truebus.model.MeterUnit;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.support.Elements;

/** The rules for a meter's place, unit and accuracy. */
final class MeterRules {
  private static final Set<MeterUnit> NEED_BASE_KV =
      Set.of(MeterUnit.KV, MeterUnit.V, MeterUnit.A, MeterUnit.KA);

  private final Violations violations;

  MeterRules(Violations violations) {
    this.violations = violations;
  }

  void check(Meter meter) {
    if (!meter.isEnabled()) {
      return;
    }
    if (violations.requireMember(meter, Literals.METER__BUS)) {
      checkBranch(meter);
      checkEquipment(meter);
      checkUnit(meter);
    }
    if (meter.getMultiplier() != 1 || meter.getCorrection() != 0) {
      violations.requireScaling(meter, Literals.METER__MULTIPLIER, Literals.METER__CORRECTION);
    }
    checkAccuracy(meter);
    if (Double.isInfinite(meter.getValue())) {
      violations.requireFinite(meter, Literals.METER__VALUE);
    }
    if (!(meter.getMin() <= meter.getMax())) {
      violations.error(meter, Literals.METER__MIN, "min must not be above max");
    }
  }

  private void checkBranch(Meter meter) {
    Branch branch = meter.getBranch();
    if (branch == null || !violations.requireMember(meter, Literals.METER__BRANCH)) {
      return;
    }
    Bus bus = meter.getBus();
    if (!bus.equals(branch.getFrom()) && !bus.equals(branch.getTo())) {
      String cause = Elements.label(branch) + " does not touch " + Elements.label(bus);
      violations.error(meter, Literals.METER__BRANCH, cause);
    }
  }

  private void checkEquipment(Meter meter) {
    Equipment equipment = meter.getEquipment();
    if (equipment == null || !violations.requireMember(meter, Literals.METER__EQUIPMENT)) {
      return;
    }
    if (meter.getBranch() != null
        || meter.getType() != MeterType.P && meter.getType() != MeterType.Q) {
      String cause = "a meter on equipment must be a p or q meter without a branch";
      violations.error(meter, Literals.METER__EQUIPMENT, cause);
    } else if (!meter.getBus().equals(equipment.getBus())) {
      String cause = Elements.label(equipment) + " is not at " + Elements.label(meter.getBus());
      violations.error(meter, Literals.METER__EQUIPMENT, cause);
    }
  }

  private void checkUnit(Meter meter) {
    MeterType type = meter.getType();
    MeterUnit unit = meter.getUnit();
    boolean inAmperes = unit == MeterUnit.DEFAULT && type == MeterType.I;
    if (!fits(unit, type)) {
      violations.error(meter, Literals.METER__UNIT, "unit " + unit + " does not fit type " + type);
    } else if ((inAmperes || NEED_BASE_KV.contains(unit)) && meter.getBus().getBaseKv() == 0) {
      String cause = Elements.label(meter.getBus()) + " has no base voltage, so read in pu";
      violations.error(meter, Literals.METER__UNIT, cause);
    }
  }

  private static boolean fits(MeterUnit unit, MeterType type) {
    boolean angle = type == MeterType.VA || type == MeterType.IA;
    return switch (unit) {
      case DEFAULT -> true;
      case PU -> !angle;
      case KV, V -> type == MeterType.V;
      case MW, KW -> type == MeterType.P;
      case MVAR, KVAR -> type == MeterType.Q;
      case A, KA -> type == MeterType.I;
      case DEG, RAD -> angle;
    };
  }

  private void checkAccuracy(Meter meter) {
    violations.requireNotNegative(
        meter,
        Literals.METER__PERCENT_OF_READING,
        Literals.METER__PERCENT_OF_SCALE,
        Literals.METER__FULL_SCALE,
        Literals.METER__BIAS_SIGMA);
    if (Double.isNaN(meter.getSigma())) {
      boolean given =
          meter.getPercentOfReading() > 0 || meter.getPercentOfScale() * meter.getFullScale() > 0;
      if (!given && !Double.isNaN(meter.getValue())) {
        violations.error(meter, Literals.METER__SIGMA, "it needs a sigma or a percentage");
      }
    } else if (meter.getType() == MeterType.P || meter.getType() == MeterType.Q) {
      violations.requireNotNegative(meter, Literals.METER__SIGMA);
    } else {
      violations.requirePositive(meter, Literals.METER__SIGMA);
    }
  }
}
