package org.truebus.contingency;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.Shunt;
import org.truebus.core.grid.TapChanger;
import org.truebus.core.plugin.Phrases;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.ProblemLog;

/**
 * A control action as a user writes it: {@code open branch:7}, {@code tap branch:8 +1}, {@code set
 * generator:2 150 MW} or {@code scale load 1.05}. An amount with a sign is a change.
 */
final class Action {
  private static final String ALL_LOAD = "load";
  private static final String FORMS =
      "write 'open ELEMENT', 'close ELEMENT', 'tap branch:ID POSITION', 'set generator:ID MW' or 'scale load FACTOR'";

  private static final Pattern AMOUNT =
      Pattern.compile(
          "(?i)(.*?\\S)\\s+(?:(to|by)\\s+)?([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:e[+-]?\\d+)?)\\s*([a-z%]*)");

  private final Change change;
  private final Grid grid;
  private final String target;
  private final double amount;
  private final boolean signed;
  private final boolean relative;
  private final String unit;

  private Action(Change change, String text) {
    Matcher parts = AMOUNT.matcher(text);
    if (!parts.matches() || !Double.isFinite(Double.parseDouble(parts.group(3)))) {
      throw new RefusalException("it needs an element and then an amount");
    }
    this.change = change;
    grid = change.original();
    target =
        parts.group(1).matches("(?i)loads?") ? ALL_LOAD : change.names().spelling(parts.group(1));
    amount = Double.parseDouble(parts.group(3));
    signed = parts.group(3).matches("[+-].*");
    relative = parts.group(2) == null ? signed : parts.group(2).equalsIgnoreCase("by");
    unit = parts.group(4).toLowerCase(Locale.ROOT);
  }

  /**
   * Makes an action part of a change.
   *
   * @throws RefusalException if it is misspelt, or does not suit its element
   */
  static void apply(String text, Change change) {
    String[] words = text.strip().split("\\s+", 2);
    String rest = words.length > 1 ? words[1] : "";
    try {
      switch (words[0].toLowerCase(Locale.ROOT)) {
        case "open" -> change.open(rest);
        case "close" -> change.close(rest);
        case "tap" -> new Action(change, rest).tap();
        case "set", "redispatch" -> new Action(change, rest).set();
        case "scale" -> new Action(change, rest).scale();
        default -> throw new RefusalException(FORMS);
      }
    } catch (RefusalException e) {
      throw new RefusalException("action " + ProblemLog.quote(text) + ": " + e.getMessage(), e);
    }
  }

  private void tap() {
    require(target.startsWith(Elements.BRANCH), "only a branch has a tap");
    int index = change.names().index(target);
    Branch branch = change.branch(index);
    require(branch.kind() == Branch.Kind.TRANSFORMER, target + " is not a transformer");
    change.put(
        index,
        switch (unit) {
          case "" -> branch.withTapPosition(position(branch.tapChanger()));
          case "pu" -> branch.withTapMovedTo(nearOne(from(branch.ratio())), branch.shift());
          case "deg" ->
              branch.withTapMovedTo(
                  branch.ratio(), Math.toRadians(from(Math.toDegrees(branch.shift()))));
          default -> throw wrongUnit("a position, or an amount in pu or deg");
        });
  }

  private int position(TapChanger changer) {
    require(
        !changer.steps().isEmpty(),
        "the case has no tap positions for it; give the ratio, as 1.025 pu, or the shift, as 3 deg");
    return whole(from(changer.position()), changer.lowest(), changer.highest(), "position");
  }

  private void set() {
    if (target.equals(ALL_LOAD)) {
      double total = loads().stream().mapToDouble(Change::power).sum();
      require(total < 0, "the network has no load");
      scaleAll(megawatts(-total) / -total);
      return;
    }
    Equipment equipment = equipment();
    if (equipment instanceof Generator machine) {
      dispatch(machine);
    } else if (equipment instanceof Load load) {
      double p = megawatts(load.p());
      double q = load.p() == 0 ? load.q() : load.q() * p / load.p();
      change.put(load.withPower(p, q), relative ? 1 : 0);
    } else if (equipment instanceof Shunt bank) {
      require(!bank.sections().isEmpty(), "it has no sections; open or close it");
      require(!relative && unit.isEmpty(), "give the number of sections in service");
      change.put(bank.withSections(whole(amount, 0, bank.sectionCount(), "number")), 1);
    }
  }

  private void dispatch(Generator machine) {
    if (unit.equals("pu")) {
      require(machine.voltage() > 0, "it does not regulate its voltage");
      change.regulate(machine.bus(), nearOne(from(machine.voltage())));
      return;
    }
    double p = megawatts(machine.p());
    // Stored and estimated outputs can be beyond their limits; a move towards those is fine.
    require(
        p <= Math.max(machine.maxP(), machine.p()) && p >= Math.min(machine.minP(), machine.p()),
        "that is outside its range of %s to %s MW"
            .formatted(inMw(machine.minP()), inMw(machine.maxP())));
    change.pin(machine.withOutput(p, machine.q()), relative ? 1 : 0);
  }

  private String inMw(double power) {
    return Phrases.rounded(power * grid.baseMva(), 6);
  }

  private void scale() {
    if (!unit.isEmpty() && !unit.equals("%")) {
      throw wrongUnit("a factor, as 1.05, or a percentage, as 105% or +5%");
    }
    require(
        !unit.isEmpty() || !signed, "give a factor without a sign, as 1.05, or a change, as +5%");
    double factor = unit.isEmpty() ? amount : from(100) / 100;
    if (target.equals(ALL_LOAD)) {
      scaleAll(factor);
    } else if (equipment() instanceof Load load) {
      scale(load, factor);
    } else {
      throw new RefusalException("only load can be scaled");
    }
  }

  private void scaleAll(double factor) {
    loads().forEach(load -> scale(load, factor));
  }

  private List<Load> loads() {
    return grid.equipment().stream()
        .filter(each -> each instanceof Load && change.isInService(each))
        .map(each -> (Load) change.current(each))
        .toList();
  }

  private void scale(Load load, double factor) {
    require(factor >= 0 && factor <= 1000, "the factor must be from 0 to 1000");
    change.put(load.withPower(factor * load.p(), factor * load.q()), factor);
  }

  private Equipment equipment() {
    Equipment found = change.names().equipment(target);
    require(found != null, "it must name a generator, load or shunt");
    require(change.isInService(found), "it is out of service; close it first");
    return change.current(found);
  }

  /** The new value of a power, in per unit. */
  private double megawatts(double present) {
    if (!unit.isEmpty() && !unit.equals("mw")) {
      throw wrongUnit("an amount in MW");
    }
    return from(present * grid.baseMva()) / grid.baseMva();
  }

  private double from(double present) {
    return relative ? present + amount : amount;
  }

  private static double nearOne(double value) {
    require(value >= 0.5 && value <= 1.5, "the result must be from 0.5 to 1.5 pu");
    return value;
  }

  private static int whole(double value, int least, int most, String what) {
    require(
        value == Math.rint(value) && value >= least && value <= most,
        "the %s must be a whole number from %d to %d".formatted(what, least, most));
    return (int) value;
  }

  private RefusalException wrongUnit(String expected) {
    return new RefusalException("give " + expected + ", not " + ProblemLog.quote(unit));
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new RefusalException(otherwise);
    }
  }
}
