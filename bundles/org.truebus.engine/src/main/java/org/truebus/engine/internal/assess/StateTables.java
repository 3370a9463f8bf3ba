package org.truebus.engine.internal.assess;

import static java.lang.Double.NaN;

import java.util.List;
import java.util.Optional;
import org.truebus.core.estimation.Observability;
import org.truebus.core.grid.Angles;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.MeterType;
import org.truebus.engine.result.BranchResult;
import org.truebus.engine.result.BusResult;

/** The bus and branch tables of a state, in the user's units, with NaN for what is not known. */
public final class StateTables {

  /** Which numbers of a state can be trusted. */
  private interface Knowledge {
    boolean magnitude(int bus);

    boolean angle(int bus);

    boolean injection(int bus, MeterType power);

    boolean flow(int branch, MeterType power);
  }

  private record Estimated(Observability seen) implements Knowledge {
    @Override
    public boolean magnitude(int bus) {
      return seen.knowsMagnitude(bus);
    }

    @Override
    public boolean angle(int bus) {
      return seen.knowsAngle(bus);
    }

    @Override
    public boolean injection(int bus, MeterType power) {
      return seen.knowsInjection(bus, power);
    }

    @Override
    public boolean flow(int branch, MeterType power) {
      return seen.knowsFlow(branch, power);
    }
  }

  private record Scheduled(LoadFlow solution) implements Knowledge {
    @Override
    public boolean magnitude(int bus) {
      return true;
    }

    @Override
    public boolean angle(int bus) {
      return true;
    }

    @Override
    public boolean injection(int bus, MeterType power) {
      return true;
    }

    @Override
    public boolean flow(int branch, MeterType power) {
      return solution.knowsFlow(branch);
    }
  }

  private final State state;
  private final Topology topology;

  /** As it is on record. A state may have more buses, where one is split. */
  private final Grid grid;

  /** Empty after a run that failed. */
  private final Optional<Knowledge> known;

  /** By state index; empty for a load flow. */
  private final double[] variances;

  private StateTables(Grid grid, State state, Optional<Knowledge> known, double[] variances) {
    this.state = state;
    this.known = known;
    this.variances = variances;
    topology = state.topology();
    this.grid = grid;
  }

  public static StateTables of(LoadFlow flow) {
    Optional<Knowledge> known =
        flow.converged() ? Optional.of(new Scheduled(flow)) : Optional.empty();
    return new StateTables(flow.state().topology().grid(), flow.state(), known, new double[0]);
  }

  static StateTables of(Grid recorded, State state, Observability seen, double[] variances) {
    return new StateTables(recorded, state, Optional.of(new Estimated(seen)), variances);
  }

  static StateTables failed(Grid recorded, State last) {
    return new StateTables(recorded, last, Optional.empty(), new double[0]);
  }

  public List<BusResult> buses() {
    return new Rows<>(grid.busCount(), this::bus);
  }

  public List<BranchResult> branches() {
    return new Rows<>(grid.branchCount(), this::branch);
  }

  private BusResult bus(int bus) {
    String id = grid.bus(bus).id();
    if (!topology.isLive(bus) || known.isEmpty()) {
      BusResult.State unknown =
          topology.isLive(bus) ? BusResult.State.UNOBSERVABLE : BusResult.State.DEAD;
      return new BusResult(id, NaN, NaN, NaN, NaN, NaN, NaN, unknown);
    }
    Knowledge knows = known.get();
    boolean magnitude = knows.magnitude(bus);
    boolean angle = knows.angle(bus);
    return new BusResult(
        id,
        magnitude ? state.vm(bus) : NaN,
        angle ? Math.toDegrees(Angles.wrap(state.va(bus))) : NaN,
        knows.injection(bus, MeterType.P) ? grid.baseMva() * state.injections().p(bus) : NaN,
        knows.injection(bus, MeterType.Q) ? grid.baseMva() * state.injections().q(bus) : NaN,
        magnitude ? sigma(topology.angleIndex(bus) + 1) : NaN,
        angle ? Math.toDegrees(sigma(topology.angleIndex(bus))) : NaN,
        angle ? BusResult.State.ESTIMATED : BusResult.State.UNOBSERVABLE);
  }

  private double sigma(int stateIndex) {
    return variances.length == 0 ? NaN : Math.sqrt(variances[stateIndex]);
  }

  private BranchResult branch(int index) {
    Branch branch = grid.branch(index);
    Branch solved = topology.grid().branch(index);
    BranchFlow flow = state.flow(index);
    double p = known.isPresent() && known.get().flow(index, MeterType.P) ? grid.baseMva() : NaN;
    double q = known.isPresent() && known.get().flow(index, MeterType.Q) ? grid.baseMva() : NaN;
    // Adding zero turns the -0.0 of an idle branch into 0.0.
    return new BranchResult(
        branch.id(),
        grid.bus(branch.from()).id(),
        grid.bus(branch.to()).id(),
        p * flow.pFrom() + 0.0,
        q * flow.qFrom() + 0.0,
        p * flow.pTo() + 0.0,
        q * flow.qTo() + 0.0,
        amperes(solved.from(), p * flow.pFrom(), q * flow.qFrom()),
        amperes(solved.to(), p * flow.pTo(), q * flow.qTo()));
  }

  private double amperes(int bus, double mw, double mvar) {
    double kv = topology.grid().bus(bus).baseKv();
    double mva = Math.sqrt(mw * mw + mvar * mvar);
    if (kv <= 0 || Double.isNaN(mva)) {
      return NaN;
    }
    if (mva == 0) {
      return 0;
    }
    return known.orElseThrow().magnitude(bus)
        ? 1e3 * mva / (Math.sqrt(3) * kv * state.vm(bus))
        : NaN;
  }
}
