package org.truebus.estimator.linearphasor.internal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.sparse.NormalEquations;
import org.truebus.sparse.SparseMatrix;

/**
 * The factorized gain of one frame, its <em>base</em>, which serves later ones too. Row 2p is the
 * part of phasor p along its direction in the base, and row 2p + 1 the part across.
 */
final class KeptGain {
  private static final int COLUMNS_KEPT = 4 * Compensation.MOST;

  private final Basis basis;
  private final Frame base;
  private final Phasors phasors;
  private final double[] cos;
  private final double[] sin;
  private final NormalEquations gain;

  /** The fit of the base. Frames are solved for their distance from it, which saves digits. */
  private final double[] origin;

  private final double[] rowsAtOrigin;
  private final Map<Integer, double[]> columns = new HashMap<>();

  KeptGain(Basis basis, Phasors phasors, Optional<KeptGain> earlier) {
    this.basis = basis;
    this.phasors = phasors;
    base = basis.frame;
    cos = Arrays.stream(base.angle()).map(Math::cos).toArray();
    sin = Arrays.stream(base.angle()).map(Math::sin).toArray();
    gain = factorize(earlier);
    origin = Unknowns.of(State.of(phasors.topology(), basis.start));
    rowsAtOrigin = new double[2 * base.count()];
    Arrays.setAll(rowsAtOrigin, row -> row(row, origin));
    double[] step = gain.fit(Turned.to(base, base, phasors).less(rowsAtOrigin));
    Arrays.setAll(origin, k -> origin[k] + step[k]);
    Arrays.setAll(rowsAtOrigin, row -> row(row, origin));
  }

  private NormalEquations factorize(Optional<KeptGain> earlier) {
    double[] weights = new double[2 * base.count()];
    SparseMatrix.Builder h = SparseMatrix.builder(weights.length, basis.start.length);
    for (int row = 0; row < weights.length; row++) {
      int at = row;
      slopes(row, (unknown, slope) -> h.add(at, unknown, slope));
      weights[row] = base.exact().get(row / 2) ? Double.POSITIVE_INFINITY : weight(row);
    }
    NormalEquations.Builder equations =
        NormalEquations.of(h.build(), weights).holding(basis.shape.held()).inPairs();
    earlier.ifPresent(other -> equations.reusing(other.gain));
    return equations.factorize();
  }

  /** The fit of a frame of this shape; empty if there is none, or its weights are too far off. */
  Optional<State> fit(Frame frame, Topology topology) {
    Turned turned = Turned.to(base, frame, phasors);
    double[] z = turned.less(rowsAtOrigin);
    Optional<int[]> changed =
        frame == base
            ? Optional.of(new int[0])
            : Drift.worst(base, turned, origin.length - basis.shape.held().cardinality());
    return changed
        .filter(these -> !gain.isSingular())
        .flatMap(these -> new Compensation(this, turned, these).applyTo(gain.fit(z), z))
        .map(
            x -> {
              Arrays.setAll(x, k -> origin[k] + x[k]);
              return Unknowns.toState(topology, x, basis.start, turned.turns());
            })
        .filter(State::isFinite);
  }

  double weight(int row) {
    return row % 2 == 0 ? base.along()[row / 2] : base.across()[row / 2];
  }

  /** The value of a row at some unknowns. */
  double row(int row, double[] x) {
    int p = row / 2;
    return row % 2 == 0
        ? phasors.get(p).along(cos[p], sin[p], x)
        : phasors.get(p).along(-sin[p], cos[p], x);
  }

  private void slopes(int row, Phasor.Slopes into) {
    int p = row / 2;
    if (row % 2 == 0) {
      phasors.get(p).slopes(cos[p], sin[p], into);
    } else {
      phasors.get(p).slopes(-sin[p], cos[p], into);
    }
  }

  /** G⁻¹hᵀ for a row h: how the unknowns answer a pull on it. */
  double[] column(int row) {
    if (columns.size() >= COLUMNS_KEPT && !columns.containsKey(row)) {
      columns.clear();
    }
    return columns.computeIfAbsent(
        row,
        key -> {
          double[] h = new double[origin.length];
          slopes(row, (unknown, slope) -> h[unknown] += slope);
          return gain.solve(h);
        });
  }
}
