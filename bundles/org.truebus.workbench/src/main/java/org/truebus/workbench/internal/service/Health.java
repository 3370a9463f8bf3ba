package org.truebus.workbench.internal.service;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a service says of itself.
 *
 * @param problems why it is degraded, a clause each
 * @param faults why a part does not work, such as the history, by the name of the part
 * @param interval the seconds between scans
 * @param age the seconds since its newest result; NaN before the first
 * @param network changes only with the network that it serves
 */
public record Health(
    List<String> problems,
    List<Source> sources,
    Map<String, String> faults,
    double interval,
    double age,
    String network) {
  /** One of its feeds. */
  public record Source(String name, boolean connected, String problem) {
    String sentence() {
      return "The source " + name + " is down" + (problem.isEmpty() ? "." : ": " + problem + ".");
    }
  }

  static Health of(Fields all) {
    if (all.text("network").isEmpty() || !(all.number("interval") > 0)) {
      throw new IllegalArgumentException("it is not a TrueBus service");
    }
    Map<String, String> faults = new TreeMap<>();
    for (String part : List.of("history", "contingency")) {
      all.object(part)
          .map(it -> it.text("problem"))
          .filter(problem -> !problem.isEmpty())
          .ifPresent(problem -> faults.put(part, problem));
    }
    return new Health(
        all.texts("problems"),
        all.rows(
            "sources",
            row -> new Source(row.text("name"), row.flag("connected"), row.text("problem"))),
        faults,
        all.number("interval"),
        all.number("age"),
        all.text("network"));
  }

  public List<Source> sourcesDown() {
    return sources.stream().filter(source -> !source.connected()).toList();
  }
}
