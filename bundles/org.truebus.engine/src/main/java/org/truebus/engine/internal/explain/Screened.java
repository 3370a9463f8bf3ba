package org.truebus.engine.internal.explain;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.truebus.core.diagnosis.Effect;
import org.truebus.core.diagnosis.Hypothesis;

/** Some hypotheses with their effects, and what they promise together. */
record Screened(Map<Hypothesis, Effect> effects, Screen.Forecast forecast) {
  static final Comparator<Screened> CHEAPEST = Comparator.comparingDouble(Screened::cost);

  /** By what they gain alone, whatever bad meters they leave. */
  static final Comparator<Screened> STRONGEST =
      Comparator.comparingDouble(each -> each.forecast.price() - each.forecast.gain());

  static Screened of(Map<Hypothesis, Effect> effects, Screen screen) {
    return new Screened(effects, screen.forecast(effects));
  }

  double cost() {
    return forecast.cost();
  }

  double atBest() {
    return forecast.atBest();
  }

  Hypothesis first() {
    return effects.keySet().iterator().next();
  }

  /** With at most so many of one kind at one place, such as the ways to split a bus. */
  static Stream<Screened> varied(Stream<Screened> all, int most) {
    Map<Set<List<Object>>, Integer> alike = new HashMap<>();
    return all.filter(
        each ->
            alike.merge(
                    each.effects.keySet().stream().map(Screened::place).collect(Collectors.toSet()),
                    1,
                    Integer::sum)
                <= most);
  }

  private static List<Object> place(Hypothesis hypothesis) {
    return List.of(Diagnostics.idOf(hypothesis), hypothesis.buses());
  }
}
