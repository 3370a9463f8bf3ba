package org.truebus.diagnostics.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.diagnosis.BranchEnd;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Change;
import org.truebus.core.diagnosis.Diagnostic;
import org.truebus.core.diagnosis.Effect;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.diagnosis.Names;
import org.truebus.core.diagnosis.Trouble;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.grid.TwoPort;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Finding.Kind;
import org.truebus.core.plugin.Finding.Subject;

/** Branches and switches that are open or closed against the record. */
public final class Statuses implements Diagnostic {
  /** A reading of so many sigmas is no noise around zero. */
  private static final double FLOWING = 10;

  @Override
  public List<Hypothesis> propose(Trouble trouble) {
    Problem problem = trouble.estimate().problem();
    List<Hypothesis> found = new ArrayList<>();
    for (int k : trouble.branches()) {
      Branch branch = problem.grid().branch(k);
      if (!branch.closed()) {
        found.add(new Status(k, branch, true, true, false));
      } else if (!carriesPower(problem, k)) {
        found.addAll(openings(problem.topology(), k));
      }
    }
    return found;
  }

  /** Where a bay has a breaker, that stands for its disconnectors and for the end of its line. */
  private static List<Hypothesis> openings(Topology topology, int k) {
    Branch branch = topology.grid().branch(k);
    boolean fromBreaker = Bays.hasBreaker(topology, k, branch.from());
    boolean toBreaker = Bays.hasBreaker(topology, k, branch.to());
    List<Hypothesis> found = new ArrayList<>();
    if (!(fromBreaker || toBreaker)
        || branch.kind() == Branch.Kind.SWITCH && !branch.disconnector()) {
      found.add(new Status(k, branch, false, false, false));
    }
    if (branch.section().bFrom() + branch.section().bTo() > 0) {
      if (!toBreaker) {
        found.add(new Status(k, branch, true, false, false));
      }
      if (!fromBreaker) {
        found.add(new Status(k, branch, false, true, false));
      }
    }
    return found;
  }

  /** An open branch carries no active power, and its own meters would say so. */
  private static boolean carriesPower(Problem problem, int index) {
    Branch branch = problem.grid().branch(index);
    int[] own =
        IntStream.of(branch.from(), branch.to())
            .flatMap(problem.equations()::metersAt)
            .filter(
                i ->
                    problem.meter(i).branch() == index
                        && problem.meter(i).type() == MeterType.P
                        && !problem.scan().isLost(i))
            .toArray();
    return own.length > 0
        && IntStream.of(own).allMatch(i -> Math.abs(problem.value(i)) > FLOWING * problem.sigma(i));
  }

  /**
   * An island that has a voltage but no source is fed through a branch that is open on record. Its
   * readings fit either way.
   */
  @Override
  public List<Hypothesis> inspect(Case given, MeterEquations equations) {
    Topology topology = equations.topology();
    if (topology.islandCount() < 2) {
      return List.of();
    }
    Grid grid = given.grid();
    BitSet sourceless = new BitSet();
    IntStream.range(0, topology.islandCount())
        .filter(island -> grid.bus(topology.referenceBus(island)).role() != Bus.Role.REFERENCE)
        .forEach(sourceless::set);
    grid.generators().stream()
        .filter(unit -> topology.isLive(unit.bus()))
        .forEach(unit -> sourceless.clear(topology.island(topology.node(unit.bus()))));
    List<Hypothesis> found = new ArrayList<>();
    for (int k = 0; k < grid.branchCount() && !sourceless.isEmpty(); k++) {
      Branch branch = grid.branch(k);
      if (!branch.closed()
          && topology.isLive(branch.from())
          && topology.isLive(branch.to())
          && sourceless.get(topology.island(topology.node(branch.from())))
              != sourceless.get(topology.island(topology.node(branch.to())))) {
        found.add(new Status(k, branch, true, true, true));
      }
    }
    return found;
  }

  /**
   * A branch has another status. With {@code feedsIsland}, nothing else could supply what lies
   * behind it.
   */
  private record Status(
      int index, Branch recorded, boolean fromClosed, boolean toClosed, boolean feedsIsland)
      implements Hypothesis {
    @Override
    public List<Integer> buses() {
      return List.of(recorded.from(), recorded.to());
    }

    @Override
    public double price(double badMeter, double amount) {
      return feedsIsland
          ? Prices.EVIDENT * badMeter
          : badMeter + (fromClosed == toClosed ? Prices.STATUS : Prices.ONE_END);
    }

    @Override
    public Case apply(Case before, double amount) {
      return before.with(
          before
              .grid()
              .withBranch(index, before.grid().branch(index).withStatus(fromClosed, toClosed)));
    }

    @Override
    public Optional<Effect> effect(Estimate estimate) {
      if (fromClosed && toClosed) {
        return Optional.empty();
      }
      State state = estimate.state();
      BranchEnd from = new BranchEnd(index, recorded.from());
      BranchEnd to = new BranchEnd(index, recorded.to());
      if (state.topology().tie(index) != Topology.NONE) {
        return Optional.of(Busbars.behindSwitch(estimate, index).where(List.of(from), 0, 0));
      }
      BranchFlow idle =
          TwoPort.of(recorded.withStatus(fromClosed, toClosed))
              .flow(state.vm(recorded.from()), state.vm(recorded.to()), 0);
      List<Change> anyFlow =
          List.of(
              Change.ofFlow(from, 1, 0),
              Change.ofFlow(from, 0, 1),
              Change.ofFlow(to, 1, 0),
              Change.ofFlow(to, 0, 1));
      return Optional.of(
          Effect.free(anyFlow)
              .where(List.of(from), idle.pFrom(), idle.qFrom())
              .where(List.of(to), idle.pTo(), idle.qTo()));
    }

    @Override
    public Finding finding(Case before, double amount, double sigma) {
      Grid grid = before.grid();
      String message =
          "The status of %s looks wrong: it is recorded as %s, but the readings fit it being %s.%s"
              .formatted(
                  Names.branch(grid, index),
                  words(grid, grid.branch(index)),
                  words(grid, grid.branch(index).withStatus(fromClosed, toClosed)),
                  feedsIsland
                      ? " The buses behind it have a voltage, but no other source."
                      : alike(grid));
      return Finding.of(Kind.TOPOLOGY, Subject.BRANCH, recorded.id(), message);
    }

    private String alike(Grid grid) {
      if (recorded.kind() != Branch.Kind.SWITCH || fromClosed) {
        return "";
      }
      List<Integer> others = Bays.disconnectors(Topology.of(grid), index);
      return others.isEmpty()
          ? ""
          : " They would be the same with a disconnector of its bay open: "
              + Names.branches(grid, others)
              + ".";
    }

    private static String words(Grid grid, Branch branch) {
      if (branch.fromClosed() == branch.toClosed()) {
        return branch.closed() ? "closed" : "open";
      }
      return "open at bus " + grid.bus(branch.fromClosed() ? branch.to() : branch.from()).id();
    }
  }
}
