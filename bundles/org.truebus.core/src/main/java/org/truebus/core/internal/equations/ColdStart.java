package org.truebus.core.internal.equations;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import org.truebus.core.grid.Angles;
import org.truebus.core.grid.Topology;
import org.truebus.core.internal.equations.PortLayout.Kind;

/**
 * A first state from the readings alone: their fit to the {@link LinearModel}. Gauss-Newton
 * converges from it on networks where it diverges from a flat start.
 */
final class ColdStart {
  /** A current phasor becomes a power by way of an angle, which the pass before has fitted. */
  private static final int PHASOR_PASSES = 3;

  private static final int REFINEMENTS = 2;

  /** A longer one shows that the linear model is too far off to be refined. */
  private static final double LONGEST_REFINEMENT = 0.2;

  /** No start has a magnitude further than this factor from 1 pu, whatever was read. */
  private static final double MAGNITUDE_RANGE = 2;

  private final Targets readings;
  private final PortLayout layout;
  private final Topology topology;
  private final double[] origin;
  private final Targets targets;
  private final BitSet fixed;

  /** The islands that have a voltage-angle meter. */
  private final BitSet clocked;

  private final LinearModel model;

  ColdStart(LinearModel model, Targets readings, BitSet fixedStates) {
    this.model = model;
    this.readings = readings;
    layout = readings.layout;
    topology = layout.topology();
    origin = model.origin();
    targets = readings.linear();
    clocked = turnToMeters(origin, Kind.VOLTAGE, port -> origin[2 * layout.node(port)]);
    fixed = (BitSet) fixedStates.clone();
    for (int island = 0; island < topology.islandCount(); island++) {
      if (!clocked.get(island)) {
        fixed.set(topology.angleIndex(topology.referenceBus(island)));
      }
    }
    // The model is for 1 pu, and powers grow with the square of the voltage.
    double perSquare = 1 / Math.pow(meanVoltage(), 2);
    for (int port = 0; port < layout.portCount(); port++) {
      if (layout.kind(port) == Kind.POWER) {
        targets.value[2 * port] *= perSquare;
        targets.value[2 * port + 1] *= perSquare;
      } else if (layout.kind(port) == Kind.VOLTAGE) {
        translateVoltage(port);
      } else if (layout.kind(port) == Kind.CURRENT) {
        weighCurrent(port);
      }
    }
  }

  private double meanVoltage() {
    double sum = 0;
    int count = 0;
    for (int port = 0; port < layout.portCount(); port++) {
      double vm = readings.value[2 * port + 1];
      if (layout.kind(port) == Kind.VOLTAGE && vm > 1 / MAGNITUDE_RANGE && vm < MAGNITUDE_RANGE) {
        sum += vm;
        count++;
      }
    }
    return count == 0 ? 1 : sum / count;
  }

  Targets targets() {
    return targets;
  }

  BitSet fixed() {
    return fixed;
  }

  /** The fitted state, given the gain of the model. It overwrites a linearization. */
  double[] fit(Linearization work, GainFactor gain) {
    double[] step = new double[origin.length];
    int[] currents = work.equations.currentPorts();
    for (int pass = 0; pass < (currents.length == 0 ? 1 : PHASOR_PASSES); pass++) {
      for (int port : currents) {
        translateCurrent(port, origin[2 * layout.node(port)] + step[2 * layout.node(port)]);
      }
      gain.step(model.atOrigin(), targets, step);
    }
    double[] x = state(step);
    if (currents.length > 0) {
      work.at(x);
      turnToMeters(x, Kind.CURRENT, port -> work.values[2 * port]);
      return x;
    }
    for (int pass = 0; pass < REFINEMENTS && refine(work, gain, step, x); pass++) {
      x = state(step);
    }
    return x;
  }

  private double[] state(double[] fit) {
    double[] x = fit.clone();
    double widest = Math.log(MAGNITUDE_RANGE);
    for (int node = 0; node < topology.nodeCount(); node++) {
      x[2 * node] += origin[2 * node];
      x[2 * node + 1] = Math.exp(Math.max(-widest, Math.min(widest, fit[2 * node + 1])));
    }
    return x;
  }

  /**
   * Fits what the true equations leave over, which is mostly losses, with the same factor. From so
   * near the optimum one more factorization is enough. Says whether the fit was changed.
   */
  private boolean refine(Linearization work, GainFactor gain, double[] fit, double[] x) {
    double[] values = work.at(x).values;
    for (int channel = 0; channel < values.length; channel++) {
      int node = layout.node(channel / 2);
      if (layout.kind(channel / 2) == Kind.VOLTAGE) {
        values[channel] = fit[2 * node + channel % 2];
      } else {
        double vm = x[2 * node + 1];
        values[channel] =
            targets.value[channel] - (readings.value[channel] - values[channel]) / (vm * vm);
      }
    }

    double[] more = new double[fit.length];
    gain.step(model.withValues(values), targets, more);
    for (int k = 0; k < 2 * topology.nodeCount(); k++) {
      if (!(Math.abs(more[k]) < LONGEST_REFINEMENT)) {
        return false;
      }
    }
    Arrays.setAll(fit, k -> fit[k] + more[k]);
    return true;
  }

  private void translateVoltage(int port) {
    double angle = readings.value[2 * port] - origin[2 * layout.node(port)];
    targets.value[2 * port] = Angles.wrap(angle);
    targets.value[2 * port + 1] =
        Math.log(Math.max(1 / MAGNITUDE_RANGE, readings.value[2 * port + 1]));
  }

  /** A whole phasor on a known clock is as good as a P/Q pair. Half of one is not linear. */
  private void weighCurrent(int port) {
    double weight = 0;
    if (readings.isPaired(port) && clocked.get(topology.island(layout.node(port)))) {
      double current = readings.value[2 * port + 1];
      weight =
          1 / (1 / readings.weight[2 * port + 1] + current * current / readings.weight[2 * port]);
    }
    targets.weight[2 * port] = weight;
    targets.weight[2 * port + 1] = weight;
  }

  private void translateCurrent(int port, double voltageAngle) {
    double lag = voltageAngle - readings.value[2 * port];
    targets.value[2 * port] = readings.value[2 * port + 1] * Math.cos(lag);
    targets.value[2 * port + 1] = readings.value[2 * port + 1] * Math.sin(lag);
  }

  /** Turns each island by the mean error of its angle meters of one kind; returns those turned. */
  private BitSet turnToMeters(double[] x, Kind kind, IntToDoubleFunction angle) {
    double[] cos = new double[topology.islandCount()];
    double[] sin = new double[topology.islandCount()];
    BitSet turned = new BitSet();
    for (int port = 0; port < layout.portCount(); port++) {
      if (layout.kind(port) == kind && readings.weight[2 * port] > 0) {
        int island = topology.island(layout.node(port));
        if (kind == Kind.VOLTAGE || !clocked.get(island)) {
          double error = readings.value[2 * port] - angle.applyAsDouble(port);
          cos[island] += Math.cos(error);
          sin[island] += Math.sin(error);
          turned.set(island);
        }
      }
    }
    for (int node = 0; node < topology.nodeCount(); node++) {
      int island = topology.island(node);
      x[2 * node] += turned.get(island) ? Math.atan2(sin[island], cos[island]) : 0;
    }
    return turned;
  }
}
