package org.truebus.model.validation;

import java.util.Optional;
import java.util.Set;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Indication;
import org.truebus.model.IndicationType;
import org.truebus.model.MeterUnit;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.Quality;
import org.truebus.model.Shunt;
import org.truebus.model.Transformer;
import org.truebus.model.support.Banks;
import org.truebus.model.support.Elements;
import org.truebus.model.support.TapRange;

/** The rules for the place and value of a status, tap or sections point. */
final class IndicationRules {
  private static final Set<MeterUnit> TAP_UNITS =
      Set.of(MeterUnit.PU, MeterUnit.DEG, MeterUnit.RAD);

  private final Violations violations;

  IndicationRules(Violations violations) {
    this.violations = violations;
  }

  void check(Indication point) {
    if (!point.isEnabled() || !checkPlace(point)) {
      return;
    }
    violations.requireScaling(
        point, Literals.INDICATION__MULTIPLIER, Literals.INDICATION__CORRECTION);
    MeterUnit unit = point.getUnit();
    if (unit != MeterUnit.DEFAULT
        && !(point.getType() == IndicationType.TAP && TAP_UNITS.contains(unit))) {
      String cause = "unit " + unit + " does not fit type " + point.getType();
      violations.error(point, Literals.INDICATION__UNIT, cause);
    } else if (!Double.isNaN(point.getValue()) && point.getQuality() != Quality.BAD) {
      fault(point, point.getValue() * point.getMultiplier() + point.getCorrection())
          .ifPresent(cause -> violations.error(point, Literals.INDICATION__VALUE, cause));
    }
  }

  private boolean checkPlace(Indication point) {
    Branch branch = point.getBranch();
    boolean fits =
        switch (point.getType()) {
          case STATUS -> true;
          case TAP -> branch instanceof Transformer;
          case SECTIONS -> point.getEquipment() instanceof Shunt;
        };
    if ((branch == null) == (point.getEquipment() == null)) {
      violations.error(point, Literals.INDICATION__BRANCH, "it needs either a branch or equipment");
      return false;
    } else if (!fits) {
      String cause = "only a transformer has a tap, and only a shunt has sections";
      violations.error(point, Literals.INDICATION__TYPE, cause);
      return false;
    }
    Bus bus = point.getBus();
    if (bus != null
        && (branch == null || !bus.equals(branch.getFrom()) && !bus.equals(branch.getTo()))) {
      String cause = Elements.label(bus) + " is not an end of its branch";
      violations.error(point, Literals.INDICATION__BUS, cause);
    }
    return violations.requireMember(
        point, branch == null ? Literals.INDICATION__EQUIPMENT : Literals.INDICATION__BRANCH);
  }

  private static Optional<String> fault(Indication point, double reading) {
    return switch (point.getType()) {
      case STATUS -> countFault("a status", reading, 0, 1);
      case SECTIONS ->
          countFault(
              "the count of sections",
              reading,
              0,
              Banks.sectionCount((Shunt) point.getEquipment()));
      case TAP -> tapFault(point, reading);
    };
  }

  private static Optional<String> tapFault(Indication point, double reading) {
    if (point.getUnit() != MeterUnit.DEFAULT) {
      boolean sound = Double.isFinite(reading) && (reading > 0 || point.getUnit() != MeterUnit.PU);
      return sound ? Optional.empty() : Optional.of("a tap cannot be " + reading);
    }
    Optional<TapRange> range = TapRange.of((Transformer) point.getBranch());
    return range.isPresent()
        ? countFault("the tap position", reading, range.get().lowest(), range.get().highest())
        : Optional.of(
            Elements.label(point.getBranch()) + " has no tap steps, so report its ratio, in pu");
  }

  private static Optional<String> countFault(String what, double count, long least, long most) {
    // A multiplier such as 0.1 leaves a rounding error in a count.
    double whole = Math.rint(count);
    return Math.abs(count - whole) < 1e-9 && whole >= least && whole <= most
        ? Optional.empty()
        : Optional.of(
            what + " must be a whole number from " + least + " to " + most + ", not " + count);
  }
}
