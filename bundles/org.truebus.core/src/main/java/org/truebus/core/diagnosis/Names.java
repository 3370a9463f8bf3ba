package org.truebus.core.diagnosis;

import java.util.List;
import java.util.Locale;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.Phrases;

/** How findings refer to elements and quantities. */
public final class Names {
  private static final int MOST_LISTED = 8;

  private Names() {}

  /** "transformer 8 (4-7)". */
  public static String branch(Grid grid, int index) {
    Branch branch = grid.branch(index);
    // In a model of substations the ids of nodes tell an operator nothing.
    if (!branch.name().isEmpty() && !grid.bus(branch.from()).substation().isEmpty()) {
      return "%s %s (%s)"
          .formatted(branch.kind().name().toLowerCase(Locale.ROOT), branch.id(), branch.name());
    }
    return "%s %s (%s-%s)"
        .formatted(
            branch.kind().name().toLowerCase(Locale.ROOT),
            branch.id(),
            grid.bus(branch.from()).id(),
            grid.bus(branch.to()).id());
  }

  public static String branches(Grid grid, List<Integer> indices) {
    return Phrases.listed(indices.stream().map(k -> branch(grid, k)).toList(), MOST_LISTED);
  }

  public static String buses(List<String> ids) {
    return Phrases.named("bus", "buses", ids, MOST_LISTED);
  }

  public static String meters(List<String> ids) {
    return Phrases.named("meter", "meters", ids, MOST_LISTED);
  }

  /** A per-unit value in a meter's own unit. */
  public static String reading(Grid grid, Meter meter, double value) {
    return Phrases.rounded(value * meter.scale(grid), 4) + " " + meter.unit().symbol();
  }

  public static String power(Grid grid, MeterType type, double value) {
    return Phrases.rounded(value * grid.baseMva(), 3) + " " + type.defaultUnit().symbol();
  }

  public static String capitalized(String text) {
    return Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }
}
