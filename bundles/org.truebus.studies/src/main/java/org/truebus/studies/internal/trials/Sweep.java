package org.truebus.studies.internal.trials;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.text.Decimals;
import org.truebus.studies.internal.common.Lists;

/**
 * An option that takes several values in turn.
 *
 * @param label its name on an axis
 */
record Sweep(String key, String label, List<String> values) {
  private static final int MOST_POINTS = 1000;

  static final Option<String> OPTION =
      Option.text(
              "sweep",
              "",
              "Repeat the study over KEY=A,B,C for an option of the study or of a plug-in; KEY alone takes the usual values. A second sweep gives a family of curves; none stops --report from adding one")
          .repeatable();
  static final Option<Integer> TRIALS =
      Option.integer(
          "sweep-trials",
          0,
          0,
          100_000_000,
          "The trials at each point of a sweep; 0 for as many as at the main point");

  /** A sweep with the values that it has if the user gives none. */
  static Sweep usual(String key, String label, String values) {
    return new Sweep(key, label, Lists.split(values, ","));
  }

  static List<Sweep> parse(String text, List<Sweep> usual) {
    Map<String, Sweep> sweeps = new LinkedHashMap<>();
    for (String item : text.equals("none") ? List.<String>of() : Lists.split(text, ";")) {
      String[] parts = item.split("=", 2);
      String key = parts[0].strip();
      Sweep known =
          usual.stream()
              .filter(sweep -> sweep.key.equals(key))
              .findFirst()
              .orElse(new Sweep(key, key, List.of()));
      List<String> values =
          parts.length > 1 ? Lists.split(parts[1], ",").stream().distinct().toList() : known.values;
      if (values.isEmpty()) {
        throw new RefusalException(
            "option sweep: give the values, as %s=A,B,C. These have usual values: %s"
                .formatted(key, String.join(", ", usual.stream().map(Sweep::key).toList())));
      }
      if (sweeps.put(key, new Sweep(key, known.label, values)) != null) {
        throw new RefusalException("option sweep: " + key + " is swept twice");
      }
    }
    return List.copyOf(sweeps.values());
  }

  /** Every combination of the values, with the first sweep's changing fastest. */
  static List<List<String>> combinations(List<Sweep> sweeps) {
    if (sweeps.stream().mapToDouble(sweep -> sweep.values.size()).reduce(1, (a, b) -> a * b)
        > MOST_POINTS) {
      throw new RefusalException("option sweep: the limit is " + MOST_POINTS + " combinations");
    }
    List<List<String>> all = List.of(List.of());
    for (Sweep sweep : sweeps) {
      List<List<String>> longer = new ArrayList<>();
      for (String value : sweep.values) {
        all.forEach(start -> longer.add(Stream.concat(start.stream(), Stream.of(value)).toList()));
      }
      all = longer;
    }
    return sweeps.isEmpty() ? List.of() : all;
  }

  boolean isNumeric() {
    return values.stream().allMatch(value -> Double.isFinite(Decimals.parse(value)));
  }
}
