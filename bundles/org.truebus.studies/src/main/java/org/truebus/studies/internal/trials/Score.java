package org.truebus.studies.internal.trials;

import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.truebus.report.table.Numbers;

/**
 * A figure by which a study judges a method.
 *
 * @param unit for a person; a figure in "%" is a share from 0 to 1 in files
 * @param intervalKey the name in files of its 95% confidence interval; empty if it has none
 */
record Score(
    String key,
    String name,
    String unit,
    int decimals,
    String intervalKey,
    Function<Tally, Figure> of) {

  /** A value with its interval. */
  record Figure(double value, double low, double high) {
    static final Figure NONE = of(Double.NaN);

    static Figure of(double value) {
      return new Figure(value, Double.NaN, Double.NaN);
    }
  }

  static Score plain(
      String key, String name, String unit, int decimals, ToDoubleFunction<Tally> value) {
    return new Score(key, name, unit, decimals, "", tally -> Figure.of(value.applyAsDouble(tally)));
  }

  boolean hasInterval() {
    return !intervalKey.isEmpty();
  }

  String label() {
    return unit.isEmpty() ? name : name + " (" + unit + ")";
  }

  /** The figure in the unit that a person is shown. */
  Figure shown(Tally tally) {
    Figure figure = of.apply(tally);
    double factor = unit.equals("%") ? 100 : 1;
    return new Figure(factor * figure.value(), factor * figure.low(), factor * figure.high());
  }

  String interval(Tally tally) {
    Figure figure = shown(tally);
    return Double.isNaN(figure.low())
        ? "-"
        : Numbers.fixed(figure.low(), decimals) + " to " + Numbers.fixed(figure.high(), decimals);
  }
}
