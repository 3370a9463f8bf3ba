package org.truebus.studies.internal.trials;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Option;
import org.truebus.studies.internal.common.Truth;
import org.truebus.study.Request;

/** Withholds flow meters from the estimator, to see what they are worth. They are still scored. */
final class Thinning {
  private static final Option<String> ENDS =
      Option.choice(
          "ends",
          List.of("both", "one"),
          "Use the flow meters at both ends of a branch, or at only one");
  private static final Option<String> LINES =
      Option.choice(
          "lines",
          List.of("all", "no-parallel", "radial"),
          "all: use the flows of every branch. no-parallel: of only the first of parallel ones. radial: of a tree, and no injections");

  static final List<Option<?>> OPTIONS = List.of(ENDS, LINES);

  private Thinning() {}

  /** The meters that the estimator does not get. */
  static BitSet withheld(Request request, Truth truth) {
    Scan scan = truth.exact();
    Map<Integer, Integer> firstEnd = new TreeMap<>();
    scan.meters().stream()
        .filter(Meter::isFlow)
        .forEach(meter -> firstEnd.putIfAbsent(meter.branch(), meter.bus()));
    String lines = request.get(LINES);
    BitSet kept = kept(lines, truth.state().topology(), List.copyOf(firstEnd.keySet()));
    boolean oneEnd = request.get(ENDS).equals("one");
    BitSet withheld = new BitSet();
    for (int i = 0; i < scan.size(); i++) {
      Meter meter = scan.meter(i);
      withheld.set(
          i,
          meter.isFlow()
              ? !kept.get(meter.branch()) || oneEnd && firstEnd.get(meter.branch()) != meter.bus()
              : (meter.isInjection() || meter.equipment().isPresent()) && lines.equals("radial"));
    }
    return withheld;
  }

  private static BitSet kept(String lines, Topology topology, List<Integer> metered) {
    BitSet kept = lines.equals("radial") ? topology.spanningTree(metered) : new BitSet();
    Set<Set<Integer>> corridors = new HashSet<>();
    for (int k : metered) {
      Branch branch = topology.grid().branch(k);
      boolean first =
          !topology.isSeries(k)
              || corridors.add(
                  Set.copyOf(List.of(topology.node(branch.from()), topology.node(branch.to()))));
      if (!topology.isSeries(k) || lines.equals("all") || lines.equals("no-parallel") && first) {
        kept.set(k);
      }
    }
    return kept;
  }
}
