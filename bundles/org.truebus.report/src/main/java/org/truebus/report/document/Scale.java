package org.truebus.report.document;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.truebus.core.plugin.Phrases;

/** Maps the values of an axis to pixels, and chooses its ticks. */
final class Scale {
  private static final int TICKS = 6;
  private static final int LONGEST_NAME = 14;
  private static final int FEW_NAMES = 12;
  static final double CHARACTER_WIDTH = 6.4;
  private static final double LINE_HEIGHT = 12;

  private final List<String> categories;
  private final boolean clock;
  private final double low;
  private final double high;
  private final double step;
  private final int nameLength;
  private final double from;
  private final double to;

  record Tick(double value, List<String> lines) {}

  /** A scale for the given values, between two pixel positions. */
  Scale(Plot.Axis axis, DoubleStream values, double from, double to) {
    this.from = from;
    this.to = to;
    categories = axis.categories();
    clock = axis.clock();
    if (!categories.isEmpty()) {
      low = -0.5;
      high = categories.size() - 0.5;
      double room = Math.abs(to - from) / categories.size();
      int longest = categories.stream().mapToInt(String::length).max().orElse(1);
      boolean upright = to < from;
      boolean all = upright ? room >= LINE_HEIGHT : categories.size() <= FEW_NAMES;
      nameLength =
          upright
              ? Integer.MAX_VALUE
              : all ? (int) (room / CHARACTER_WIDTH) : Math.min(longest, LONGEST_NAME);
      step =
          all ? 1 : Math.ceil((upright ? LINE_HEIGHT : (nameLength + 2) * CHARACTER_WIDTH) / room);
      return;
    }
    nameLength = Integer.MAX_VALUE;
    double[] all =
        DoubleStream.concat(values, DoubleStream.of(axis.min(), axis.max()))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    double least = all.length == 0 ? 0 : all[0];
    double most = all.length == 0 ? 1 : all[all.length - 1];
    if (clock) {
      low = most > least ? least : least - 1;
      high = most > least ? most : most + 1;
      step = Clock.step(high - low);
      return;
    }
    double size = Math.max(Math.abs(least), Math.abs(most));
    double margin = most - least > 1e-9 * size ? 0 : size == 0 ? 1 : 0.05 * size;
    boolean whole = Arrays.stream(all).allMatch(value -> value == Math.rint(value));
    step = Math.max(whole ? 1 : 0, round((most - least + 2 * margin) / TICKS));
    low = step * Math.floor((least - margin) / step + 1e-9);
    high = step * Math.ceil((most + margin) / step - 1e-9);
  }

  /** The nearest of 1, 2 and 5 times a power of ten. */
  private static double round(double rough) {
    double power = Math.pow(10, Math.floor(Math.log10(rough)));
    double mantissa = rough / power;
    return power * (mantissa < 1.5 ? 1 : mantissa < 3.5 ? 2 : mantissa < 7.5 ? 5 : 10);
  }

  double pixel(double value) {
    return from + (to - from) * (value - low) / (high - low);
  }

  List<Tick> ticks() {
    List<Tick> ticks = new ArrayList<>();
    for (double k = Math.ceil(low / step - 1e-6); k <= high / step + 1e-6; k++) {
      ticks.add(
          new Tick(
              k * step, clock ? List.of(Clock.tick(k * step, step)) : lines(label(k * step, 12))));
    }
    return ticks;
  }

  /** The name at a position, or a number to some significant digits. */
  String label(double value, int digits) {
    if (clock) {
      return Clock.text(value);
    }
    return categories.isEmpty() ? Phrases.rounded(value, digits) : categories.get((int) value);
  }

  /** A name that is too wide takes a second line, if it has a place to break. */
  private List<String> lines(String name) {
    int cut =
        name.length() <= nameLength
            ? 0
            : 1
                + Math.max(
                    name.lastIndexOf('-', nameLength - 1), name.lastIndexOf(' ', nameLength));
    return cut == 0
        ? List.of(shortened(name))
        : List.of(name.substring(0, cut), shortened(name.substring(cut)));
  }

  private String shortened(String name) {
    boolean fits = name.codePointCount(0, name.length()) <= nameLength;
    return fits ? name : name.substring(0, name.offsetByCodePoints(0, nameLength - 1)) + "…";
  }
}
