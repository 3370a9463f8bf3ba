package org.truebus.estimator.lineflow.internal;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;

/** The voltage level of each area: that at which its reference voltmeters are right on average. */
final class Level {
  private final Problem problem;
  private final int[] areaOfNode;

  /** By area: the weight of its voltmeters, and the weighted sum of their readings. */
  private final double[] weights;

  private final double[] readings;

  /** By node: the weight of its voltmeters. */
  private final double[] nodeWeights;

  Level(Problem problem, Areas areas, int[] voltmeters) {
    this.problem = problem;
    Topology topology = problem.topology();
    areaOfNode =
        IntStream.range(0, topology.nodeCount()).map(topology::bus).map(areas::of).toArray();
    weights = new double[areaOfNode.length];
    readings = new double[areaOfNode.length];
    nodeWeights = new double[areaOfNode.length];
    for (int meter : voltmeters) {
      int node = topology.node(problem.meter(meter).bus());
      double weight = 1 / (problem.sigma(meter) * problem.sigma(meter));
      nodeWeights[node] += weight;
      weights[areaOfNode[node]] += weight;
      readings[areaOfNode[node]] += weight * problem.value(meter);
    }
  }

  /** Whether a bus's area has a voltmeter. */
  boolean isSet(int bus) {
    return weights[areaOfNode[problem.topology().node(bus)]] > 0;
  }

  /** A state with the magnitudes of each area scaled to a multiple of its level. */
  State fitted(State state, double multiple) {
    double[] x = state.vector();
    double[] computed = weightedSums(node -> x[2 * node + 1]);
    for (int node = 0; node < areaOfNode.length; node++) {
      int area = areaOfNode[node];
      x[2 * node + 1] *= weights[area] > 0 ? multiple * readings[area] / computed[area] : 1;
    }
    return State.of(problem.topology(), x);
  }

  private double[] weightedSums(IntToDoubleFunction ofNode) {
    double[] sums = new double[areaOfNode.length];
    for (int node = 0; node < areaOfNode.length; node++) {
      sums[areaOfNode[node]] += nodeWeights[node] * ofNode.applyAsDouble(node);
    }
    return sums;
  }

  /**
   * The variances of a state: those of the drops, and those of the level. Least squares on the same
   * meters would claim less, since it also learns the level from the losses and the charging.
   *
   * @param slopes how each number of the state moves with a relative change of the level
   */
  double[] variances(State state, double[] slopes, DropMatrix matrix) {
    double[] shares = new double[problem.stateCount()];
    for (int node = 0; node < areaOfNode.length; node++) {
      shares[2 * node] = nodeWeights[node] > 0 ? nodeWeights[node] / weights[areaOfNode[node]] : 0;
    }
    double[] withLevel = matrix.covariances(shares);
    double[] ofLevel = weightedSums(node -> withLevel[2 * node]);
    double[] variances = IntStream.range(0, shares.length).mapToDouble(matrix::variance).toArray();
    for (int node = 0; node < areaOfNode.length; node++) {
      int area = areaOfNode[node];
      if (weights[area] > 0) {
        double relative = weights[area] / (readings[area] * readings[area]);
        double drops = variances[2 * node];
        double againstLevel = drops - 2 * withLevel[2 * node] + ofLevel[area] / weights[area];
        variances[2 * node] =
            drops / Math.pow(state.get(2 * node + 1), 2) + relative * Math.pow(slopes[2 * node], 2);
        variances[2 * node + 1] = againstLevel + relative * Math.pow(slopes[2 * node + 1], 2);
      }
    }
    return variances;
  }
}
