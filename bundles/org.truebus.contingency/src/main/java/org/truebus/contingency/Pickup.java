package org.truebus.contingency;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.truebus.core.grid.Generator;

/** How the units of one island share a deficit or a surplus, each within its range. */
final class Pickup {
  /** The new output of each unit that takes part. */
  final Map<Generator, Double> outputs = new LinkedHashMap<>();

  /** The part of any further deficit that falls to each unit that has room left. */
  final Map<Generator, Double> shares = new LinkedHashMap<>();

  /** What they could not make up. */
  final double rest;

  /**
   * Shares a deficit in proportion to capacity.
   *
   * @param floor the lowest output of a unit
   */
  Pickup(List<Generator> units, double deficit, ToDoubleFunction<Generator> floor) {
    List<Generator> free = new ArrayList<>(units);
    free.removeIf(unit -> !(capacity(unit) > 0));
    double left = deficit;
    while (!free.isEmpty() && shares.isEmpty()) {
      double total = free.stream().mapToDouble(Pickup::capacity).sum();
      double rate = left / total;
      List<Generator> stillFree = new ArrayList<>();
      for (Generator unit : free) {
        double wanted = unit.p() + rate * capacity(unit);
        double least = Math.min(unit.p(), floor.applyAsDouble(unit));
        double output = Math.max(least, Math.min(Math.max(unit.p(), unit.maxP()), wanted));
        outputs.put(unit, output);
        if (output == wanted) {
          stillFree.add(unit);
        } else {
          left -= output - unit.p();
        }
      }
      if (stillFree.size() == free.size()) {
        free.forEach(unit -> shares.put(unit, capacity(unit) / total));
      }
      free = stillFree;
    }
    rest = shares.isEmpty() ? left : 0;
  }

  /** A unit without a stated capacity counts by its output. */
  private static double capacity(Generator unit) {
    return Double.isFinite(unit.maxP()) ? unit.maxP() : Math.abs(unit.p());
  }
}
