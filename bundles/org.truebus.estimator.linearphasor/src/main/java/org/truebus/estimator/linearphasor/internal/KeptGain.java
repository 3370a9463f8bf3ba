package org.truebus.estimator.linearphasor.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.truebus.core.grid.Angles;
import org.truebus.core.grid.State;
import org.truebus.estimator.linearphasor.internal.Phasor.Kind;
import org.truebus.sparse.NormalEquations;
import org.truebus.sparse.SparseMatrix;

/**
 * The factorized gain of one frame, its <em>base</em>, which serves later ones too. Row 2p is the
 * part of phasor p along its direction in the base, and row 2p + 1 the part across.
 *
 * <p>Off nominal frequency all phasors of an island turn together, and their errors with them. A
 * frame is therefore turned back to the base before it is solved, which leaves the gain as it is.
 */
final class KeptGain {
  private static final int COLUMNS_KEPT = 4 * Compensation.MOST;

  private final Frame base;
  private final Phasors phasors;
  private final BitSet held;
  private final State near;
  private final double[] cos;
  private final double[] sin;
  private final NormalEquations gain;

  /** The fit of the base. Frames are solved for their distance from it, which saves digits. */
  private final double[] origin;

  private final double[] rowsAtOrigin;
  private final int[][] voltagesByIsland;
  private final Map<Integer, double[]> columns = new HashMap<>();

  /** Factorizes, with the ordering of an earlier gain if that fits. */
  KeptGain(Frame base, BitSet held, State start, Optional<KeptGain> earlier) {
    this.base = base;
    this.held = held;
    phasors = base.phasors;
    near = start;
    cos = Arrays.stream(base.angle).map(Math::cos).toArray();
    sin = Arrays.stream(base.angle).map(Math::sin).toArray();
    gain = factorize(earlier);
    origin = Unknowns.of(start);
    rowsAtOrigin = new double[2 * phasors.count()];
    Arrays.setAll(rowsAtOrigin, row -> row(row, origin));
    double[] step =
        gain.fit(new Turned(base, new double[start.topology().islandCount()]).offsets());
    Arrays.setAll(origin, k -> origin[k] + step[k]);
    Arrays.setAll(rowsAtOrigin, row -> row(row, origin));
    voltagesByIsland = new int[start.topology().islandCount()][0];
    IntStream.range(0, phasors.count())
        .filter(p -> phasors.get(p).kind() == Kind.VOLTAGE)
        .boxed()
        .collect(Collectors.groupingBy(p -> phasors.get(p).island()))
        .forEach(
            (island, own) -> voltagesByIsland[island] = own.stream().mapToInt(p -> p).toArray());
  }

  private NormalEquations factorize(Optional<KeptGain> earlier) {
    double[] weights = new double[2 * phasors.count()];
    SparseMatrix.Builder h = SparseMatrix.builder(weights.length, phasors.topology().stateCount());
    for (int row = 0; row < weights.length; row++) {
      int at = row;
      slopes(row, (unknown, slope) -> h.add(at, unknown, slope));
      weights[row] = base.exact.get(row / 2) ? Double.POSITIVE_INFINITY : weight(row);
    }
    NormalEquations.Builder equations =
        NormalEquations.of(h.build(), weights).holding(held).inPairs();
    earlier.ifPresent(other -> equations.reusing(other.gain));
    return equations.factorize();
  }

  Phasors phasors() {
    return phasors;
  }

  boolean isSingular() {
    return gain.isSingular();
  }

  /** Whether a frame has the same unknowns and constraints, so that only weights can differ. */
  boolean hasShapeOf(Frame frame, BitSet heldThere) {
    return frame.phasors == phasors && frame.exact.equals(base.exact) && held.equals(heldThere);
  }

  boolean hasShapeOf(KeptGain other) {
    return hasShapeOf(other.base, other.held);
  }

  /** The fit of a frame of this shape; empty if its weights are too far from those of the base. */
  Optional<State> fit(Frame frame) {
    double[] turns = new double[voltagesByIsland.length];
    if (frame != base) {
      Arrays.setAll(turns, island -> turn(frame, voltagesByIsland[island]));
    }
    Turned turned = new Turned(frame, turns);
    Optional<int[]> changed =
        frame == base
            ? Optional.of(new int[0])
            : Drift.worst(base, turned, origin.length - held.cardinality());
    return changed
        .flatMap(
            these -> {
              double[] offsets = turned.offsets();
              return new Compensation(this, turned, these).applyTo(gain.fit(offsets), offsets);
            })
        .map(
            x -> {
              Arrays.setAll(x, k -> origin[k] + x[k]);
              return Unknowns.toState(x, near, turns);
            });
  }

  /** How far an island has turned since the base: a median, so that one bad clock has no say. */
  private double turn(Frame frame, int[] voltages) {
    double[] turns = new double[voltages.length];
    int count = 0;
    double re = 0;
    double im = 0;
    for (int p : voltages) {
      if (frame.isWhole(p) && base.isWhole(p)) {
        turns[count] = frame.angle[p] - base.angle[p];
        re += Math.cos(turns[count]);
        im += Math.sin(turns[count++]);
      }
    }
    double mean = Math.atan2(im, re);
    Arrays.setAll(turns, k -> Angles.wrap(turns[k] - mean));
    Arrays.sort(turns, 0, count);
    return count == 0 ? 0 : mean + turns[count / 2];
  }

  double weight(int row) {
    return row % 2 == 0 ? base.along[row / 2] : base.across[row / 2];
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

  /** A frame, turned back to the base. */
  final class Turned {
    final Frame frame;

    /** Of the angle that is then left between each phasor and its direction in the base. */
    final double[] cos;

    final double[] sin;

    private Turned(Frame frame, double[] turns) {
      this.frame = frame;
      cos = new double[phasors.count()];
      sin = new double[phasors.count()];
      for (int p = 0; p < cos.length; p++) {
        double left = Angles.wrap(frame.angle[p] - turns[phasors.get(p).island()] - base.angle[p]);
        cos[p] = Math.cos(left);
        sin[p] = Math.sin(left);
      }
    }

    /** What each row reads, less its value at the origin. */
    private double[] offsets() {
      double[] z = new double[rowsAtOrigin.length];
      for (int p = 0; p < cos.length; p++) {
        if (!frame.isAbsent(p) || frame.exact.get(p)) {
          z[2 * p] = frame.magnitude[p] * cos[p] - rowsAtOrigin[2 * p];
          z[2 * p + 1] = frame.magnitude[p] * sin[p] - rowsAtOrigin[2 * p + 1];
        }
      }
      return z;
    }
  }
}
