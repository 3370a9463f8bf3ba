package org.truebus.core.estimation;

import org.truebus.core.internal.equations.Linearization;
import org.truebus.core.internal.equations.PortLayout;
import org.truebus.sparse.SparseMatrix;
import org.truebus.sparse.internal.RowPattern;

/**
 * The derivatives of the readings by the state, with a sparse row for each meter, whether in use or
 * not. Its columns are the indices of the state vector, fixed ones included. Immutable.
 */
public final class Jacobian {
  private final PortLayout layout;
  private final Linearization at;
  private final RowPattern blocks;

  Jacobian(PortLayout layout, Linearization at) {
    this.layout = layout;
    this.at = at;
    blocks = at.jacobian().pattern();
  }

  /** What a meter would read at the state of this Jacobian. */
  public double reading(int meter) {
    return at.reading(meter);
  }

  /** The number of entries in a meter's row. It does not depend on the state. */
  public int length(int meter) {
    int channel = layout.channel(meter);
    return channel == PortLayout.NONE
        ? 0
        : 2 * (blocks.end(channel / 2) - blocks.start(channel / 2));
  }

  /** The state index of the k-th entry in a meter's row. */
  public int column(int meter, int k) {
    return 2 * blocks.column(blocks.start(layout.channel(meter) / 2) + k / 2) + k % 2;
  }

  /** The k-th entry in a meter's row. */
  public double derivative(int meter, int k) {
    int channel = layout.channel(meter);
    return at.jacobian().get(blocks.start(channel / 2) + k / 2, channel % 2, k % 2);
  }

  /** The derivatives that are not zero, with a row for each meter and a column for each state. */
  public SparseMatrix matrix() {
    SparseMatrix.Builder matrix = SparseMatrix.builder(layout.meterCount(), 2 * blocks.columns());
    for (int meter = 0; meter < layout.meterCount(); meter++) {
      for (int k = 0; k < length(meter); k++) {
        if (derivative(meter, k) != 0) {
          matrix.add(meter, column(meter, k), derivative(meter, k));
        }
      }
    }
    return matrix.build();
  }

  /**
   * How the reading of a power or current meter changes when the power where it sits does, with the
   * voltage held.
   */
  public double responseToPower(int meter, double dp, double dq) {
    int channel = layout.channel(meter);
    return channel == PortLayout.NONE || layout.kind(channel / 2) == PortLayout.Kind.VOLTAGE
        ? 0
        : layout.sign(channel / 2) * at.response(channel, dp, dq);
  }

  /** H·step: how each reading changes with a small step of the state. */
  public double[] times(double[] step) {
    double[] byChannel = new double[2 * blocks.rows()];
    at.jacobian().multiply(step, byChannel);
    double[] byMeter = new double[layout.meterCount()];
    for (int meter = 0; meter < byMeter.length; meter++) {
      int channel = layout.channel(meter);
      byMeter[meter] = channel == PortLayout.NONE ? 0 : byChannel[channel];
    }
    return byMeter;
  }

  /** Hᵀ·values, for one value for each meter. */
  public double[] transposeTimes(double[] byMeter) {
    double[] byChannel = new double[layout.channelCount()];
    for (int meter = 0; meter < byMeter.length; meter++) {
      if (layout.channel(meter) != PortLayout.NONE) {
        byChannel[layout.channel(meter)] += byMeter[meter];
      }
    }
    double[] byState = new double[2 * blocks.columns()];
    at.jacobian().multiplyTransposed(byChannel, byState);
    return byState;
  }
}
