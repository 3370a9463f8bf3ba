package org.truebus.core.internal.equations;

import org.truebus.sparse.internal.BlockMatrix;

/** The value of every channel and the Jacobian, at one state. It is overwritten for the next. */
public final class Linearization {
  final PortEquations equations;
  final Analyses analyses;
  final double[] values;
  final BlockMatrix jacobian;

  /** For each node, the real and imaginary part of its voltage and one over its magnitude. */
  final double[] voltages;

  public Linearization(PortEquations equations) {
    this(equations, equations.analyses);
  }

  /** Room for the equations, and for any further rows and columns of a wider pattern. */
  Linearization(PortEquations equations, Analyses analyses) {
    this.equations = equations;
    this.analyses = analyses;
    values = new double[2 * analyses.pattern.rows()];
    jacobian = new BlockMatrix(analyses.pattern);
    voltages = new double[3 * equations.layout().topology().nodeCount()];
  }

  /** Evaluates the equations at a state vector. */
  public Linearization at(double[] x) {
    equations.evaluate(x, this);
    return this;
  }

  public double value(int channel) {
    return values[channel];
  }

  /** What a meter would read; 0 on a dead bus or an open branch end. */
  public double reading(int meter) {
    int channel = equations.layout().channel(meter);
    return channel == PortLayout.NONE ? 0 : values[channel];
  }

  /** How a channel of a power or current port changes when the power at that port does. */
  public double response(int channel, double dp, double dq) {
    int port = channel / 2;
    if (equations.layout().kind(port) == PortLayout.Kind.POWER) {
      return channel % 2 == 0 ? dp : dq;
    }
    // With the voltage held, dI / I = conj(dS / S).
    int node = 3 * equations.layout().node(port);
    double lag = Math.atan2(voltages[node + 1], voltages[node]) - values[2 * port];
    double current = values[2 * port + 1];
    if (channel % 2 == 1) {
      return (Math.cos(lag) * dp + Math.sin(lag) * dq) * voltages[node + 2];
    }
    return current < PortEquations.NO_CURRENT
        ? 0
        : (Math.sin(lag) * dp - Math.cos(lag) * dq) * voltages[node + 2] / current;
  }

  public BlockMatrix jacobian() {
    return jacobian;
  }
}
