package org.truebus.diagram.internal.scene;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.truebus.model.Bus;

/** Shares out the two sides of a busbar among the things that connect to it. */
final class Busbar {
  private static final double SHORTEST = 80;
  private static final double LONGEST = 20_000;

  final Bus bus;
  final Vec centre;
  final Vec along;
  final Vec across;
  private final List<Tap> taps = new ArrayList<>(4);
  boolean hub;
  private double low;
  private double high;

  /** A connection. Taps that are not fixed are spread in the order of their wishes. */
  static final class Tap {
    /** 1 below or right of the bar, -1 above or left of it. */
    int side;

    double wish;
    double offset;
    boolean fixed;
  }

  Busbar(Bus bus) {
    this.bus = bus;
    centre = Vec.of(bus.getPosition());
    along = bus.isVertical() ? Vec.DOWN : Vec.RIGHT;
    across = bus.isVertical() ? Vec.RIGHT : Vec.DOWN;
    high = length(bus) / 2;
    low = -high;
  }

  /** The length that a bar has at least; it grows if its connections need more. */
  static double length(Bus bus) {
    return bus.getBarLength() > 0
        ? Math.min(LONGEST, Math.max(Scene.PITCH, bus.getBarLength()))
        : SHORTEST;
  }

  /** Whether a point lies straight above or below the bar. */
  boolean faces(Vec point) {
    return Math.abs(point.minus(centre).dot(along)) <= length(bus) / 2;
  }

  /** A tap for something that heads for a point; straight in line with it, if it is pinned. */
  Tap tap(Vec target, boolean pinned) {
    Vec heading = target.minus(centre);
    double depth = heading.dot(across);
    Tap tap = tap(depth < (pinned ? 0 : -Scene.PITCH) ? -1 : 1);
    tap.wish = Math.atan2(heading.dot(along), Math.abs(depth));
    tap.fixed = pinned && faces(target);
    tap.offset = heading.dot(along);
    return tap;
  }

  Tap tap(int side) {
    Tap tap = new Tap();
    tap.side = side;
    taps.add(tap);
    return tap;
  }

  /** Places the taps, and lengthens the bar to hold them. */
  void arrange() {
    if (hub) {
      low = 0;
      high = 0;
      taps.forEach(
          tap -> {
            tap.offset = 0;
            tap.fixed = true;
          });
      return;
    }
    for (int side = -1; side <= 1; side += 2) {
      List<Tap> free = new ArrayList<>();
      List<Double> taken = new ArrayList<>();
      for (Tap tap : taps) {
        if (tap.side == side && tap.fixed) {
          taken.add(tap.offset);
        } else if (tap.side == side) {
          free.add(tap);
        }
      }
      free.sort(Comparator.comparingDouble(tap -> tap.wish));
      double[] slots = taken.isEmpty() ? evenSlots(free.size()) : freeSlots(free.size(), taken);
      for (int i = 0; i < slots.length; i++) {
        free.get(i).offset = slots[i];
        low = Math.min(low, slots[i] - Scene.PITCH / 2);
        high = Math.max(high, slots[i] + Scene.PITCH / 2);
      }
    }
  }

  private double[] evenSlots(int count) {
    double pitch = Math.max(Scene.PITCH, Math.floor(length(bus) / Math.max(1, count)));
    double[] slots = new double[count];
    Arrays.setAll(slots, i -> (i - (count - 1) / 2.0) * pitch);
    return slots;
  }

  private static double[] freeSlots(int count, List<Double> taken) {
    double[] slots = new double[count];
    for (int step = 0, found = 0; found < count; step++) {
      double slot = (step + 1) / 2 * Scene.PITCH / 2 * (step % 2 == 0 ? -1 : 1);
      if (taken.stream().allMatch(other -> Math.abs(other - slot) > Scene.PITCH - 2)) {
        taken.add(slot);
        slots[found++] = slot;
      }
    }
    Arrays.sort(slots);
    return slots;
  }

  Vec at(Tap tap) {
    return centre.plus(along, tap.offset);
  }

  /** The point at a distance straight out from a tap. */
  Vec out(Tap tap, double distance) {
    return at(tap).plus(across, tap.side * distance);
  }

  Vec start() {
    return centre.plus(along, low);
  }

  Vec end() {
    return centre.plus(along, high);
  }
}
