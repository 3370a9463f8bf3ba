package org.truebus.core.internal.equations;

import org.truebus.sparse.internal.BlockMatrix;

/** The value of every channel and the Jacobian, at one state. It is overwritten for the next. */
public final class Linearization {
  final PortEquations equations;
  final double[] values;
  final BlockMatrix jacobian;

  /** For each node, the real and imaginary part of its voltage and one over its magnitude. */
  final double[] voltages;

  public Linearization(PortEquations equations) {
    this.equations = equations;
    values = new double[equations.layout().channelCount()];
    jacobian = new BlockMatrix(equations.pattern());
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

  public BlockMatrix jacobian() {
    return jacobian;
  }
}
