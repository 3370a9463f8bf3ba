package org.truebus.core.estimation;

import java.util.Arrays;
import org.truebus.core.grid.Angles;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.grid.TwoPort;
import org.truebus.core.internal.equations.DcBranch;
import org.truebus.core.internal.equations.PortLayout;
import org.truebus.core.meter.MeterType;

/**
 * The errors of the DC model that belong to no one {@link DcBranch}: the scale of all angles, and
 * the power of shunts away from 1 pu.
 */
final class DcError {
  /** The spread of V² about 1 pu, which scales all angles together and leaves no residual. */
  private static final double VOLTAGE_LEVEL = 0.07;

  private final Problem problem;
  private final Topology topology;
  private final State state;
  private final double allowance;

  /** By island, the angle that the meters or the reference pin down. */
  private final double[] anchors;

  /** The error of all angles, as a share of their distance from that. */
  private final double angleScale;

  DcError(Problem problem, State state) {
    this.problem = problem;
    topology = problem.topology();
    this.state = state.on(topology);
    allowance = topology.flowModel().allowance();
    anchors = anchors();
    angleScale = Math.hypot(VOLTAGE_LEVEL, DcBranch.REACTIVE * resistanceOverReactance());
  }

  /** Of the branches that make the angles. */
  private double resistanceOverReactance() {
    double resistive = 0;
    double reactive = 0;
    for (int k = 0; k < topology.grid().branchCount(); k++) {
      if (topology.isSeries(k)) {
        Branch branch = topology.grid().branch(k);
        resistive += Math.abs(state.flow(k).pFrom() * branch.section().r());
        reactive += Math.abs(state.flow(k).pFrom() / TwoPort.dcSusceptance(branch));
      }
    }
    return reactive > 0 ? resistive / reactive : 0;
  }

  private double[] anchors() {
    double[] offsets = new double[topology.islandCount()];
    int[] counts = new int[offsets.length];
    problem
        .metersInUse()
        .filter(i -> problem.meter(i).type() == MeterType.VA)
        .map(i -> problem.meter(i).bus())
        .forEach(
            bus -> {
              offsets[island(bus)] += state.va(bus) - state.va(topology.referenceBus(island(bus)));
              counts[island(bus)]++;
            });
    Arrays.setAll(
        offsets, k -> state.va(topology.referenceBus(k)) + offsets[k] / Math.max(1, counts[k]));
    return offsets;
  }

  private int island(int bus) {
    return topology.island(topology.node(bus));
  }

  /** A problem with these errors in its sigmas. Exact readings stay exact. */
  Problem addedTo(Problem noisy) {
    double[] sigmas = noisy.scan().sigmas();
    PortLayout layout = problem.equations().layout;
    for (int i = 0; i < sigmas.length; i++) {
      if (sigmas[i] > 0 && layout.channel(i) != PortLayout.NONE) {
        int port = layout.channel(i) / 2;
        double variance =
            problem.meter(i).type() == MeterType.VA
                ? Math.pow(angleError(layout.bus(port)), 2)
                : shuntVariance(layout, port);
        sigmas[i] = Math.hypot(sigmas[i], allowance * Math.sqrt(variance));
      }
    }
    return noisy.withScan(noisy.scan().withSigmas(sigmas));
  }

  /** Those of a fit that allows for the model's error, widened by this state's distance from it. */
  double[] stateVariances(Residuals fit) {
    double[] variances = fit.gain().step(fit.problem(), state);
    Arrays.setAll(variances, k -> variances[k] * variances[k] + fit.stateVariance(k));
    for (int node = 0; node < topology.nodeCount(); node++) {
      variances[2 * node] += Math.pow(allowance * angleError(topology.bus(node)), 2);
    }
    return variances;
  }

  private double angleError(int bus) {
    return angleScale * Angles.wrap(state.va(bus) - anchors[island(bus)]);
  }

  private double shuntVariance(PortLayout layout, int port) {
    double g = layout.isFlow(port) ? 0 : topology.shuntG(layout.bus(port));
    return Math.pow(VOLTAGE_LEVEL * g, 2);
  }
}
