package org.truebus.engine.internal.solved;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.truebus.core.grid.Bus;
import org.truebus.core.plugin.Phrases;

/** What had to be assumed for a solved case: one sentence for each reason, with its buses. */
final class Notes {
  private static final int MOST_LISTED = 10;

  private final Map<String, Set<String>> buses = new LinkedHashMap<>();

  /** The sentence has {@code %s} where the buses are to be named. */
  void add(String sentence, Bus bus) {
    buses.computeIfAbsent(sentence, unused -> new LinkedHashSet<>()).add(bus.id());
  }

  List<String> sentences() {
    return buses.entrySet().stream()
        .map(
            note ->
                note.getKey()
                    .formatted(
                        Phrases.named("bus", "buses", List.copyOf(note.getValue()), MOST_LISTED)))
        .toList();
  }
}
