package org.truebus.studies.internal.sensitivity;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.core.grid.Topology;
import org.truebus.core.grid.TwoPort;
import org.truebus.core.plugin.Phrases;
import org.truebus.studies.internal.common.AssumedGrid;

/**
 * One parameter of one branch, made wrong.
 *
 * @param parameter its name: r, x, b, ratio, shift or status
 * @param wrong the branch with that parameter alone changed
 * @param size the change, in words
 */
record Change(int branch, String parameter, Branch wrong, String size) {
  private static final double ONE_PERCENT_MORE = 1.01;

  /** Every resistance, reactance, charging and ratio, 1% too high. */
  static List<Change> onePercent(Topology topology) {
    List<Change> changes = new ArrayList<>();
    for (int k = 0; k < topology.grid().branchCount(); k++) {
      Branch branch = topology.grid().branch(k);
      Branch wrong =
          branch.withSection(
              AssumedGrid.scaled(
                  branch.section(), ONE_PERCENT_MORE, ONE_PERCENT_MORE, 1, ONE_PERCENT_MORE));
      boolean tapped = branch.kind() == Branch.Kind.TRANSFORMER;
      changes.addAll(
          between(
              topology,
              k,
              tapped ? wrong.withTap(ONE_PERCENT_MORE * branch.ratio(), branch.shift()) : wrong));
    }
    return changes;
  }

  /** The parameters in which an assumed network differs from the true one. */
  static List<Change> towards(Topology topology, Grid assumed) {
    return IntStream.range(0, topology.grid().branchCount())
        .mapToObj(k -> between(topology, k, assumed.branch(k)))
        .flatMap(List::stream)
        .toList();
  }

  private static List<Change> between(Topology topology, int k, Branch wrong) {
    Branch right = topology.grid().branch(k);
    List<Change> changes = new ArrayList<>();
    if (TwoPort.isTie(right) || !topology.isLive(right.from()) || !topology.isLive(right.to())) {
      return changes;
    }
    boolean turned = wrong.from() != right.from();
    if (wrong.closed() != right.closed()) {
      Branch switched = right.withStatus(wrong.fromClosed(), wrong.toClosed());
      return List.of(new Change(k, "status", switched, wrong.closed() ? "closed" : "open"));
    }
    PiSection pi = right.section();
    PiSection to = wrong.section();
    PiSection charged = turned ? pi : to.withImpedance(pi.r(), pi.x());
    double ratio = turned ? 1 / wrong.ratio() : wrong.ratio();
    double shift = turned ? -wrong.shift() : wrong.shift();
    add(changes, k, "r", right.withSection(pi.withImpedance(to.r(), pi.x())), pi.r(), to.r());
    add(changes, k, "x", right.withSection(pi.withImpedance(pi.r(), to.x())), pi.x(), to.x());
    add(
        changes,
        k,
        "b",
        right.withSection(charged),
        pi.bFrom() + pi.bTo(),
        charged.bFrom() + charged.bTo());
    add(changes, k, "ratio", right.withTap(ratio, right.shift()), right.ratio(), ratio);
    if (shift != right.shift()) {
      String size = signed(Math.toDegrees(shift - right.shift())) + " deg";
      changes.add(new Change(k, "shift", right.withTap(right.ratio(), shift), size));
    }
    return changes;
  }

  private static void add(
      List<Change> changes, int k, String name, Branch wrong, double was, double is) {
    if (Math.abs(is - was) > 1e-9 * Math.abs(was)) {
      changes.add(
          new Change(k, name, wrong, was == 0 ? "from 0" : signed(100 * (is / was - 1)) + "%"));
    }
  }

  private static String signed(double value) {
    return (value > 0 ? "+" : "") + Phrases.rounded(value, 3);
  }
}
