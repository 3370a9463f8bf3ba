package org.truebus.acceptance.cgmes;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.ScanResult;
import org.truebus.io.GridMapping;
import org.truebus.model.Network;
import org.truebus.model.Switch;
import org.truebus.model.SwitchType;

/** Seeded scans of a node-breaker network in which one breaker has the wrong status on record. */
public final class BreakerTrials {
  /** In pu: a breaker that carries this much plainly changes the flows. */
  private static final double PLAIN = 0.15;

  private final Grid grid;
  private final Flows flows;
  private final List<Integer> breakers;

  /**
   * Where the flows are measured. Every busbar has a voltmeter, and every load and unit its power.
   */
  public enum Flows {
    BOTH_ENDS,
    ONE_END,
    BREAKERS
  }

  /** One scan, with the id of the breaker that is wrong. */
  public record Trial(String breaker, ScanResult result) {
    /** Whether it is named, as the cause or as a rival. */
    public boolean isNamed() {
      return result.findings().stream()
          .anyMatch(it -> it.subject() == Finding.Subject.BRANCH && it.element().equals(breaker));
    }
  }

  public BreakerTrials(Network network, Flows flows) {
    grid = GridMapping.toGrid(network);
    this.flows = flows;
    breakers =
        IntStream.range(0, grid.branchCount())
            .filter(
                k ->
                    network.getBranches().get(k) instanceof Switch it
                        && it.getSwitchType() == SwitchType.BREAKER
                        && grid.branch(k).closed())
            .boxed()
            .toList();
  }

  /** With an even seed the breaker is really open, and with an odd one really closed. */
  public Trial run(int seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    State closed = LoadFlow.solve(grid).state();
    while (true) {
      int k = breakers.get(random.nextInt(breakers.size()));
      if (Math.abs(closed.flow(k).pFrom()) > PLAIN && LoadFlow.solve(opened(k)).converged()) {
        return run(k, seed % 2 == 0, random);
      }
    }
  }

  Trial run(int breaker, boolean isOpen, Random random) {
    Scan scan = Metering.withNoise(metering(isOpen ? opened(breaker) : grid).exact(), random);
    return new Trial(grid.branch(breaker).id(), estimate(isOpen ? grid : opened(breaker), scan));
  }

  private Grid opened(int breaker) {
    return grid.withBranch(breaker, grid.branch(breaker).withStatus(false, false));
  }

  public static ScanResult estimate(Grid recorded, Scan scan) {
    return new TrueBus().pipeline(recorded, TrueBus.DEFAULT_ESTIMATOR).build().estimate(scan);
  }

  public Metering metering(Grid real) {
    Metering metering = new Metering(real);
    for (int bus = 0; bus < grid.busCount(); bus++) {
      if (grid.bus(bus).role() != Bus.Role.STAR_POINT) {
        metering.add(MeterType.V, bus, Meter.AT_BUS);
      }
    }
    Stream.concat(grid.loads().stream(), grid.generators().stream())
        .map(unit -> unit.bus())
        .distinct()
        .forEach(bus -> addPowers(metering, bus, Meter.AT_BUS));
    for (int k = 0; k < grid.branchCount(); k++) {
      Branch branch = grid.branch(k);
      if (flows == Flows.BREAKERS ? breakers.contains(k) : branch.kind() != Branch.Kind.SWITCH) {
        addPowers(metering, branch.from(), k);
        if (flows == Flows.BOTH_ENDS) {
          addPowers(metering, branch.to(), k);
        }
      }
    }
    return metering;
  }

  private static void addPowers(Metering metering, int bus, int branch) {
    metering.add(MeterType.P, bus, branch).add(MeterType.Q, bus, branch);
  }
}
