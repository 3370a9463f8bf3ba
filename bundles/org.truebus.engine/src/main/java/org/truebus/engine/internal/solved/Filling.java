package org.truebus.engine.internal.solved;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.diagnosis.CaseSchedule;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Observability;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.loadflow.Controls;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.MeterResult;
import org.truebus.engine.result.ScanResult;

/**
 * Completes an estimate. What the meters determine is held, and the rest is a least-squares fit to
 * the case's schedules. Where those disagree with the flows into an area, its loads and generators
 * share the difference by size; a load flow would leave it all at the border.
 */
final class Filling {
  /** The sigma of a voltage that is to be kept, in pu. */
  private static final double HELD_VOLTAGE = 1e-9;

  /** That of a power, as a share of the mean load. */
  private static final double HELD_POWER = 1e-5;

  /** A schedule is trusted to this share of its size, and a set-point to so many pu. */
  private static final double SCHEDULE_ERROR = 0.3;

  private static final double SET_POINT_ERROR = 0.005;

  /** Likewise for a power of which nothing is known, such as the flow round a ring of switches. */
  private static final double FREE = 30;

  /** Likewise for a bus without load or generator, where its injection cannot be held at zero. */
  private static final double IDLE_ERROR = 0.01;

  /** The mean squared weighted residual up to which the schedules fit as they are. */
  private static final double GOOD_FIT = 2;

  private final State estimate;
  private final Observability seen;
  private final Topology topology;
  private final Grid grid;
  private final Controls controls;
  private final double meanLoad;
  private final double heldSigma;
  private final double freeSigma;
  private final List<Meter> meters = new ArrayList<>();
  private final List<Double> values = new ArrayList<>();
  private final List<Double> sigmas = new ArrayList<>();
  private int firstReading;

  private Filling(State estimate, Observability seen, Topology topology) {
    this.estimate = estimate;
    this.seen = seen;
    this.topology = topology;
    grid = topology.grid();
    controls = Controls.of(topology);
    meanLoad = new CaseSchedule(grid).meanLoad();
    heldSigma = HELD_POWER * meanLoad;
    freeSigma = FREE * meanLoad;
  }

  /** The estimate of a result, on a topology with the same live buses, with no gap left. */
  static State of(ScanResult result, Observability seen, Topology topology) {
    Filling filling = new Filling(result.state().orElseThrow(), seen, topology);
    if (filling.liveBuses().allMatch(filling::isKnown)) {
      return filling.estimate.on(topology);
    }
    Scan strict = filling.all(result);
    Scan relaxed = filling.relaxed(strict);
    // No other meter has checked the unused readings, so one of them may be wild.
    return filling
        .fit(strict, GOOD_FIT * strict.size())
        .or(() -> filling.fit(relaxed, Double.POSITIVE_INFINITY))
        .or(() -> filling.fit(filling.withoutReadings(relaxed), Double.POSITIVE_INFINITY))
        .orElseThrow(
            () ->
                new RefusalException(
                    "the case's schedules for the unobservable buses do not fit the estimate; try pseudo-meters, which are scaled to the readings"));
  }

  /**
   * What is held and what is scheduled, followed by the readings that the estimate could not use.
   */
  private Scan all(ScanResult result) {
    liveBuses().forEach(this::addBus);
    IntStream.range(0, grid.branchCount()).forEach(this::addBranch);
    firstReading = meters.size();
    addUnusedReadings(result);
    return new Scan(
        "",
        meters,
        values.stream().mapToDouble(it -> it).toArray(),
        sigmas.stream().mapToDouble(it -> it).toArray());
  }

  /**
   * What is held is noisy, and may not fit an exact zero injection beside it. And as in a load
   * flow, a bus whose magnitude is held must take the reactive power that this needs.
   */
  private Scan relaxed(Scan scan) {
    double[] wider = scan.sigmas();
    for (int i = 0; i < wider.length; i++) {
      Meter meter = scan.meter(i);
      if (i >= firstReading
          || meter.isInjection() && !seen.knowsInjection(meter.bus(), meter.type())) {
        boolean follows = meter.type() == MeterType.Q && seen.knowsMagnitude(meter.bus());
        wider[i] = Math.max(wider[i], meanLoad * (follows ? FREE : IDLE_ERROR));
      }
    }
    return scan.withSigmas(wider);
  }

  private Scan withoutReadings(Scan scan) {
    double[] kept = scan.values();
    Arrays.fill(kept, firstReading, kept.length, Double.NaN);
    return scan.withValues(kept);
  }

  private IntStream liveBuses() {
    return IntStream.range(0, grid.busCount()).filter(topology::isLive);
  }

  private boolean hasVoltage(int bus) {
    return seen.knowsMagnitude(bus) && seen.knowsAngle(bus);
  }

  private boolean isKnown(int bus) {
    return hasVoltage(bus)
        && seen.knowsInjection(bus, MeterType.P)
        && seen.knowsInjection(bus, MeterType.Q);
  }

  private void addBus(int bus) {
    double setPoint = controls.setPoint(topology.node(bus));
    if (seen.knowsMagnitude(bus)) {
      add(MeterType.V, bus, Meter.AT_BUS, estimate.vm(bus), HELD_VOLTAGE);
    } else if (!Double.isNaN(setPoint)) {
      add(MeterType.V, bus, Meter.AT_BUS, setPoint, SET_POINT_ERROR);
    }
    if (seen.knowsAngle(bus)) {
      add(MeterType.VA, bus, Meter.AT_BUS, estimate.va(bus), HELD_VOLTAGE);
    }
    addInjection(bus, MeterType.P, estimate.p(bus));
    addInjection(bus, MeterType.Q, estimate.q(bus));
  }

  private void addInjection(int bus, MeterType type, double estimated) {
    if (seen.knowsInjection(bus, type)) {
      add(type, bus, Meter.AT_BUS, estimated, heldSigma);
      return;
    }
    boolean active = type == MeterType.P;
    double sum = 0;
    double sigma = heldSigma;
    for (Equipment unit : topology.units().equipmentAt(bus)) {
      if (unit instanceof Load load) {
        sum -= active ? load.p() : load.q();
        sigma = Math.hypot(sigma, SCHEDULE_ERROR * Math.hypot(load.p(), load.q()));
      } else if (unit instanceof Generator machine) {
        boolean free = active ? controls.balances(bus) : controls.regulates(machine);
        sum += active ? machine.p() : machine.q();
        sigma = Math.hypot(sigma, free ? freeSigma : SCHEDULE_ERROR * machine.p());
      }
    }
    add(type, bus, Meter.AT_BUS, sum, sigma);
  }

  private void addBranch(int index) {
    Branch branch = grid.branch(index);
    boolean isTie = topology.tie(index) != Topology.NONE;
    if (isTie
        || topology.isSeries(index) && !(hasVoltage(branch.from()) && hasVoltage(branch.to()))) {
      BranchFlow flow = estimate.flow(index);
      for (MeterType type : List.of(MeterType.P, MeterType.Q)) {
        if (seen.knowsFlow(index, type)) {
          add(
              type,
              branch.from(),
              index,
              type == MeterType.P ? flow.pFrom() : flow.qFrom(),
              heldSigma);
        } else if (isTie) {
          add(type, branch.from(), index, 0, freeSigma);
        }
      }
    }
  }

  /** The power meters that look into an unobservable area are of use now. */
  private void addUnusedReadings(ScanResult result) {
    Scan scan = result.scan();
    for (int i = 0; i < scan.size(); i++) {
      Meter meter = seen.equations().meters().get(i);
      if (meter.type().isPower()
          && meter.equipment().isEmpty()
          && !scan.isLost(i)
          && !seen.knows(i)
          && (i >= result.meters().size()
              || result.meters().get(i).status() != MeterResult.State.BAD)) {
        add(
            meter.type(),
            meter.bus(),
            meter.branch(),
            scan.value(i),
            Math.max(heldSigma, scan.sigma(i)));
      }
    }
  }

  private void add(MeterType type, int bus, int branch, double value, double sigma) {
    meters.add(Meter.of("", type, bus, branch));
    values.add(value);
    sigmas.add(sigma);
  }

  private Optional<State> fit(Scan scan, double worstObjective) {
    Problem problem =
        Observability.of(MeterEquations.of(topology, scan.meters()), scan).problem(scan);
    Estimate fit = new LeastSquares().solve(problem, Cancellation.NEVER);
    if (!fit.converged()
        || problem.objective(fit.state()) > worstObjective
        || !fit.state().isRealistic() && estimate.isRealistic()) {
      return Optional.empty();
    }
    double[] x = fit.state().vector();
    liveBuses()
        .filter(seen::knowsAngle)
        .forEach(bus -> x[topology.angleIndex(bus)] = estimate.va(bus));
    liveBuses()
        .filter(seen::knowsMagnitude)
        .forEach(bus -> x[topology.angleIndex(bus) + 1] = estimate.vm(bus));
    return Optional.of(State.of(topology, x));
  }
}
