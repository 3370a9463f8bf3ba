package org.truebus.engine.internal.explain;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.truebus.core.diagnosis.Effect;
import org.truebus.core.diagnosis.Hypothesis;

/**
 * Faults that are neighbours disturb the same meters, so that none may pay for itself alone. This
 * finds the sets of them that beat every single one.
 */
final class Combinations {
  /** A set is grown from so many of the best sets, by so many of the best single hypotheses. */
  private static final int BEAM = 4;

  private static final int POOL = 12;
  private static final int LARGEST_GROWN = 4;
  private static final int LARGEST_THINNED = 20;

  private final Screen screen;
  private final double badMeter;

  Combinations(Screen screen, double badMeter) {
    this.screen = screen;
    this.badMeter = badMeter;
  }

  List<Screened> of(List<Screened> singles) {
    Optional<Screened> best =
        singles.stream()
            .min(Screened.CHEAPEST)
            .filter(each -> !each.forecast().bad().isEmpty() && screen.meters().size() > 2);
    return best.map(
            single ->
                Stream.concat(grown(singles), thinned(singles))
                    .filter(set -> set.effects().size() > 1 && set.cost() < single.cost())
                    .toList())
        .orElse(List.of());
  }

  /** A beam search, for as long as bad meters are left. */
  private Stream<Screened> grown(List<Screened> singles) {
    List<Screened> pool =
        Stream.of(Screened.CHEAPEST, Screened.STRONGEST)
            .flatMap(order -> Screened.varied(singles.stream().sorted(order), 1).limit(POOL))
            .distinct()
            .toList();
    List<Screened> found = new ArrayList<>();
    List<Screened> beam = pool.stream().limit(BEAM).toList();
    Set<Set<Hypothesis>> tried = new HashSet<>();
    for (int size = 2; size <= LARGEST_GROWN; size++) {
      List<Screened> larger = new ArrayList<>();
      for (Screened set : beam) {
        for (Screened added : set.forecast().bad().isEmpty() ? List.<Screened>of() : pool) {
          Map<Hypothesis, Effect> effects = new LinkedHashMap<>(set.effects());
          effects.putAll(added.effects());
          if (effects.keySet().stream().map(Hypothesis::buses).distinct().count() == size
              && tried.add(effects.keySet())) {
            Optional.of(Screened.of(effects, screen))
                .filter(more -> more.cost() < set.cost())
                .ifPresent(larger::add);
          }
        }
      }
      beam = larger.stream().sorted(Screened.CHEAPEST).limit(BEAM).toList();
      found.addAll(beam);
    }
    return found.stream();
  }

  /**
   * Faults that are commoner than bad meters, as stale taps are, come many at a time. All of such a
   * kind are freed, and then dropped one by one.
   */
  private Stream<Screened> thinned(List<Screened> singles) {
    Map<String, List<Screened>> byKind =
        singles.stream()
            .filter(each -> each.first().hasAmount())
            .sorted(Screened.STRONGEST)
            .collect(
                Collectors.groupingBy(
                    each -> Diagnostics.idOf(each.first()), TreeMap::new, Collectors.toList()));
    return byKind.values().stream()
        .filter(kind -> kind.stream().anyMatch(each -> each.forecast().price() < badMeter))
        .map(
            kind -> {
              Map<Hypothesis, Effect> all = new LinkedHashMap<>();
              kind.stream().limit(LARGEST_THINNED).forEach(each -> all.putAll(each.effects()));
              return thinned(Screened.of(all, screen));
            });
  }

  private Screened thinned(Screened set) {
    return set.effects().keySet().stream()
        .map(
            dropped -> {
              Map<Hypothesis, Effect> rest = new LinkedHashMap<>(set.effects());
              rest.remove(dropped);
              return Screened.of(rest, screen);
            })
        .min(Screened.CHEAPEST)
        .filter(smaller -> smaller.cost() < set.cost())
        .map(this::thinned)
        .orElse(set);
  }
}
