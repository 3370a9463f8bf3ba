package org.truebus.core.meter;

import java.util.Locale;
import java.util.Optional;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Shunt;
import org.truebus.core.grid.TapChanger;

/**
 * What SCADA says of the network itself: a status, a tap or the sections of a bank. It holds until
 * a later scan says otherwise.
 *
 * @param id the id of its point
 * @param branch index of its branch; {@link #NONE} if it is on equipment
 * @param bus index of the bus at the branch end that a status is for; {@link #NONE} for both ends,
 *     and for all else
 * @param value as its {@link Kind} defines it
 */
public record Indication(
    String id, Kind kind, int branch, int bus, Optional<EquipmentId> equipment, double value) {
  /** The branch or bus of an indication that has none. */
  public static final int NONE = -1;

  /** No transformer has an off-nominal ratio beyond this, or below its inverse. */
  private static final double HIGHEST_RATIO = 2;

  /** What an indication reports. */
  public enum Kind {
    /** 1 for closed or in service, 0 for open. */
    STATUS,
    /** A position of the branch's tap changer. */
    TAP_POSITION,
    /** The off-nominal ratio, in pu. */
    TAP_RATIO,
    /** The phase shift, in radians. */
    TAP_SHIFT,
    /** How many of a bank's sections are in service. */
    SECTIONS
  }

  /** The status of both ends of a branch, or its tap. */
  public static Indication ofBranch(String id, Kind kind, int branch, double value) {
    return new Indication(id, kind, branch, NONE, Optional.empty(), value);
  }

  /** The status of a branch's end at a bus. */
  public static Indication ofEnd(String id, int branch, int bus, boolean closed) {
    return new Indication(id, Kind.STATUS, branch, bus, Optional.empty(), closed ? 1 : 0);
  }

  /** The status of a generator, load or bank, or a bank's sections. */
  public static Indication ofEquipment(String id, Kind kind, EquipmentId equipment, double value) {
    return new Indication(id, kind, NONE, NONE, Optional.of(equipment), value);
  }

  /** What the same point reports at another time. */
  public Indication withValue(double other) {
    return new Indication(id, kind, branch, bus, equipment, other);
  }

  /** Why its value cannot be true of its branch, as a clause; empty if it can. */
  public Optional<String> faultOn(Branch target) {
    if (kind == Kind.STATUS) {
      return bus != NONE && bus != target.from() && bus != target.to()
          ? Optional.of("its bus is not an end of branch " + target.id())
          : statusFault();
    }
    if (kind == Kind.SECTIONS) {
      return Optional.of("only a shunt has sections");
    }
    if (target.kind() != Branch.Kind.TRANSFORMER) {
      return Optional.of("branch " + target.id() + " is not a transformer, so it has no tap");
    }
    if (kind == Kind.TAP_RATIO) {
      // A case may fold its rated voltages into the ratio, so the recorded one widens the range.
      return rangeFault(
          "tap ratio",
          Math.min(1, target.ratio()) / HIGHEST_RATIO,
          Math.max(1, target.ratio()) * HIGHEST_RATIO,
          value);
    }
    if (kind == Kind.TAP_SHIFT) {
      return rangeFault("phase shift", -360, 360, Math.toDegrees(value));
    }
    TapChanger changer = target.tapChanger();
    if (changer.steps().isEmpty()) {
      return Optional.of(
          "the network gives transformer "
              + target.id()
              + " no tap steps, so a position means nothing; report its ratio, with the unit pu");
    }
    return countFault("tap position", changer.lowest(), changer.highest());
  }

  /** Why its value cannot be true of its equipment, as a clause; empty if it can. */
  public Optional<String> faultOn(Equipment target) {
    if (kind == Kind.STATUS) {
      return statusFault();
    }
    if (kind != Kind.SECTIONS) {
      return Optional.of("only a transformer has a tap");
    }
    return target instanceof Shunt bank
        ? countFault("section count", 0, bank.sectionCount())
        : Optional.of("only a shunt has sections");
  }

  private Optional<String> statusFault() {
    return value == 0 || value == 1
        ? Optional.empty()
        : Optional.of("a status is 1 or 0, not " + plain(value));
  }

  private Optional<String> countFault(String what, int least, int most) {
    return value == Math.rint(value)
        ? rangeFault(what, least, most, value)
        : Optional.of(what + " " + plain(value) + " is not a whole number");
  }

  private static Optional<String> rangeFault(String what, double least, double most, double shown) {
    return shown >= least && shown <= most
        ? Optional.empty()
        : Optional.of(
            "%s %s is out of range: it goes from %s to %s"
                .formatted(what, plain(shown), plain(least), plain(most)));
  }

  private static String plain(double number) {
    return String.format(Locale.ROOT, "%.6f", number).replaceAll("\\.?0+$", "");
  }
}
