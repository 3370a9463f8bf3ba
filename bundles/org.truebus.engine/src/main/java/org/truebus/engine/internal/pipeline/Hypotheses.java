package org.truebus.engine.internal.pipeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.engine.internal.pipeline.Parameter.Kind;

/** Proposes the errors of the model that might explain a solution's residuals, likeliest first. */
final class Hypotheses {
  private static final int MOST_BRANCHES = 24;
  private static final int MOST_SWITCHES = 4;
  private static final int MOST_PROPOSED = 6;

  /** Only what lowers the objective by this share of the best is worth a full estimate. */
  private static final double CONTENDER = 0.7;

  /**
   * One thing that might be wrong.
   *
   * @param changed the branch with its new status; or as it is, if a parameter is to float
   * @param gain by how much the objective would fall, to first order
   */
  record Hypothesis(int branch, Branch changed, Optional<Parameter> parameter, double gain) {}

  private final Solution solution;
  private final Grid grid;
  private final Topology topology;

  private final Symptoms symptoms;

  Hypotheses(Solution solution) {
    this.solution = solution;
    grid = solution.grid();
    topology = solution.problem().topology();
    symptoms = new Symptoms(solution);
  }

  List<Hypothesis> propose() {
    List<Hypothesis> proposed = new ArrayList<>();
    List<Integer> suspects = symptoms.suspectBranches(MOST_BRANCHES);
    suspects.stream()
        .filter(k -> topology.tie(k) == Topology.NONE)
        .forEach(k -> screen(k, proposed));
    proposed.sort(Comparator.comparingDouble(h -> -h.gain()));
    double bar = proposed.isEmpty() ? 0 : CONTENDER * proposed.get(0).gain();
    List<Hypothesis> chosen =
        new ArrayList<>(
            proposed.stream().filter(h -> h.gain() >= bar).limit(MOST_PROPOSED).toList());
    // A closed switch has no equation that could be relaxed, so it is simply tried open.
    suspects.stream()
        .filter(k -> topology.tie(k) != Topology.NONE && symptoms.nearbyBad(k) > 1)
        .limit(MOST_SWITCHES)
        .forEach(k -> chosen.add(status(k, false, false, 0)));
    return chosen;
  }

  private void screen(int index, List<Hypothesis> proposed) {
    Residuals all = solution.first().residuals();
    Branch branch = grid.branch(index);
    double bar = Math.max(Math.pow(solution.threshold(), 2), worstMeter(all, index));
    FreedParameters strayPower = StrayPower.freed(all, index);
    double stray = strayPower.gain();
    if (!branch.closed() && symptoms.hasBadFlow(index)) {
      proposed.add(status(index, true, true, Math.max(stray, bar)));
      return;
    }
    if (stray <= bar) {
      return;
    }
    Rehearsal rehearsal = new Rehearsal(all, symptoms.busesAround(index), solution.threshold());
    if (!rehearsal.favours(strayPower)) {
      return;
    }
    if (!topology.isSeries(index)) {
      if (!branch.closed()) {
        proposed.add(status(index, true, true, stray));
      }
      return;
    }
    for (Kind kind : kinds(branch)) {
      Parameter parameter = new Parameter(index, kind);
      FreedParameters freed = FreedParameters.of(all, List.of(parameter));
      double gain = freed.gain();
      if (gain > bar && rehearsal.favours(freed)) {
        proposed.add(new Hypothesis(index, branch, Optional.of(parameter), gain));
      }
    }
    if (couldBeOpen(index) && StrayPower.cancelsFlow(strayPower, index)) {
      proposed.add(status(index, false, false, stray));
      if (branch.section().bFrom() + branch.section().bTo() > 0) {
        proposed.add(status(index, true, false, stray));
        proposed.add(status(index, false, true, stray));
      }
    }
  }

  /** What removing one meter on the branch would gain; an error of the model must do better. */
  private double worstMeter(Residuals all, int index) {
    return Arrays.stream(FreedParameters.metersOn(all.problem(), index))
        .mapToDouble(i -> Math.pow(all.normalized(i), 2))
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }

  /** An open branch carries no active power, and its own meters would say so. */
  private boolean couldBeOpen(int index) {
    Scan scan = solution.scan();
    return IntStream.of(grid.branch(index).from(), grid.branch(index).to())
        .flatMap(solution.problem().equations()::metersAt)
        .filter(i -> scan.meter(i).branch() == index && scan.meter(i).type() == MeterType.P)
        .noneMatch(i -> Math.abs(scan.value(i)) > solution.threshold() * scan.sigma(i));
  }

  private static List<Kind> kinds(Branch branch) {
    List<Kind> kinds = new ArrayList<>();
    if (branch.kind() == Branch.Kind.TRANSFORMER) {
      kinds.addAll(List.of(Kind.RATIO, Kind.SHIFT));
    }
    if (branch.section().x() != 0) {
      kinds.add(Kind.REACTANCE);
    }
    if (branch.section().r() != 0) {
      kinds.addAll(List.of(Kind.IMPEDANCE, Kind.RESISTANCE));
    }
    if (branch.section().bFrom() + branch.section().bTo() > 0) {
      kinds.add(Kind.CHARGING);
    }
    return kinds;
  }

  private Hypothesis status(int index, boolean fromClosed, boolean toClosed, double gain) {
    Branch changed = grid.branch(index).withStatus(fromClosed, toClosed);
    return new Hypothesis(index, changed, Optional.empty(), gain);
  }
}
