package org.truebus.core.internal.equations;

import java.util.Arrays;
import java.util.BitSet;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Topology;
import org.truebus.core.plugin.Cancellation;

/**
 * Minimizes the weighted squared residuals of one set of equations, again and again, in the same
 * memory. It keeps a factor of the gain for as long as the steps shrink quickly with it.
 */
public final class GaussNewton {
  /** An old factor is renewed when a step is more than this share of the one before. */
  private static final double SLOW = 0.15;

  /** After a longer step than this, the gain has changed too much to try the old one. */
  private static final double FAR = 0.02;

  /** Ammeters join in once the other meters have settled the state to this. */
  private static final double ROUGH = 1e-3;

  /** A step this short, in a run that is converging quickly, needs no control. */
  private static final double SHORT = 0.01;

  private static final double LONGEST_ANGLE_STEP = 0.7;
  private static final double LONGEST_MAGNITUDE_STEP = 0.4;
  private static final int HALVINGS = 8;

  /** The first steps may raise the misfit by this factor: on a stiff network good ones do. */
  private static final double EARLY_RISE = 10;

  private static final int EARLY_STEPS = 4;
  private static final double LATE_RISE = 1 + 1e-6;

  /** Later ones must beat the worst of so many misfits: a good step can leave a curved valley. */
  private static final int MEMORY = 3;

  /** Steps that shrink by less than this, with a fresh factor, call for Newton's method. */
  private static final double CRAWL = 0.25;

  /** Within so many tolerances, a few slower steps cost less than a new factor. */
  private static final double LAST_STEPS = 30;

  /** How a run ended. */
  public enum End {
    CONVERGED,
    OUT_OF_ITERATIONS,
    SINGULAR
  }

  /** When to stop. */
  public record Limits(double tolerance, int iterations, Cancellation cancellation) {}

  private final PortEquations equations;
  private final Topology topology;
  private final Linearization at;
  private final double[] step;

  private final double[] base;
  private LinearModel linearModel;
  private GainFactor gain;
  private Curvature curvature;
  private boolean gainIsReusable;

  /**
   * The factor for the set of meters before. A series alternates between all meters and the good
   * ones.
   */
  private GainFactor spare;

  private boolean spareIsReusable;
  private int iterations;
  private int factorizations;

  public GaussNewton(PortEquations equations) {
    this.equations = equations;
    topology = equations.layout().topology();
    at = new Linearization(equations);
    step = new double[topology.stateCount()];

    base = new double[step.length];
  }

  public PortEquations equations() {
    return equations;
  }

  /** The iterations since the counts were reset. */
  public int iterations() {
    return iterations;
  }

  public int factorizations() {
    return factorizations;
  }

  public void resetCounts() {
    iterations = 0;
    factorizations = 0;
  }

  /** The index of the state that the last step moved most. */
  public int mostRestlessState() {
    int worst = 0;
    for (int k = 0; k < 2 * topology.nodeCount(); k++) {
      worst = Math.abs(step[k]) > Math.abs(step[worst]) ? k : worst;
    }
    return worst;
  }

  /** A state from the readings alone. */
  public double[] coldStart(Targets targets, BitSet fixed) {
    if (linearModel == null) {
      linearModel = new LinearModel(equations);
    }
    ColdStart start = new ColdStart(linearModel, targets, fixed);
    factorize(linearModel.atOrigin(), start.targets(), start.fixed(), false);
    gainIsReusable = false;
    spareIsReusable = false;
    return start.fit(at, gain);
  }

  /** Iterates from a cold start, first without the ammeters, which could pull a flow round. */
  public End runCold(double[] x, Targets targets, BitSet fixed, Limits limits) {
    Targets rest = targets.withoutLoneAmmeters();
    if (rest != targets) {
      run(x, rest, fixed, new Limits(ROUGH, limits.iterations() / 5, limits.cancellation()));
    }
    return run(x, targets, fixed, limits);
  }

  /** Moves x to the optimum. */
  public End run(double[] x, Targets targets, BitSet fixed, Limits limits) {
    at.at(x);
    boolean renew = !takeUpFactor(targets, fixed);
    double previousLength = Double.POSITIVE_INFINITY;
    boolean previousWasFresh = false;
    boolean crawling = false;
    double[] misfits = new double[MEMORY];
    for (int taken = 0; iterations < limits.iterations(); taken++) {
      limits.cancellation().check();
      double length = renew ? Double.NaN : nextStep(targets);
      boolean fresh =
          !(isQuick(length, previousLength, limits) || length < SLOW * limits.tolerance());
      if (fresh) {
        factorize(at, targets, fixed, true);
        length = nextStep(targets);
      }
      iterations++;
      if (!Double.isFinite(length)) {
        return End.SINGULAR;
      }
      if (length < limits.tolerance()) {
        return finish(x, targets);
      }
      crawling |= fresh && previousWasFresh && taken > 1 && length > CRAWL * previousLength;
      previousWasFresh = fresh;
      if (crawling && fresh) {
        curvature().correct(x, gain, step);
      }
      double share = 1;
      if (length < Math.min(SHORT, SLOW * previousLength) && taken > 0 && !crawling) {
        move(x, x, share);
        at.at(x);
      } else {
        share = advance(x, targets, misfits, taken);
      }

      renew = crawling || share != 1 || !isQuick(length, previousLength, limits);
      previousLength = length;
    }
    return End.OUT_OF_ITERATIONS;
  }

  /**
   * Makes the factor that suits some targets the current one; without one, the one to overwrite.
   */
  private boolean takeUpFactor(Targets targets, BitSet fixed) {
    boolean suits = gainIsReusable && gain.suits(targets, fixed);
    if (!suits && gainIsReusable) {
      GainFactor other = spare;
      suits = spareIsReusable && other.suits(targets, fixed);
      spare = gain;
      spareIsReusable = true;
      gain = other;
    }
    gainIsReusable = false;
    return suits;
  }

  /** Whether the steps shrink quickly enough to go on with the same factor. */
  private static boolean isQuick(double length, double previous, Limits limits) {
    double ratio = length < LAST_STEPS * limits.tolerance() ? CRAWL : SLOW;
    return length <= Math.min(FAR, ratio * previous);
  }

  private End finish(double[] x, Targets targets) {
    move(x, x, 1);
    if (targets.exactCount() > 0) {
      // An old factor meets the constraints only nearly; one more step leaves just round-off.
      gain.step(at.at(x), targets, step);
      move(x, x, 1);
    }
    gainIsReusable = !gain.isSingular();
    return gainIsReusable ? End.CONVERGED : End.SINGULAR;
  }

  private void factorize(Linearization where, Targets targets, BitSet fixed, boolean curved) {
    if (gain == null) {
      gain = new GainFactor(where, targets, fixed, curved);
    } else {
      gain.refactorize(where, targets, fixed, curved);
    }
    factorizations++;
  }

  /** Computes the step, and returns its largest change of an angle or magnitude. */
  private double nextStep(Targets targets) {
    gain.step(at, targets, step);
    double length = 0;
    for (int k = 0; k < 2 * topology.nodeCount(); k++) {
      length = Math.max(length, Math.abs(step[k]));
    }
    return length;
  }

  private Curvature curvature() {
    if (curvature == null) {
      curvature = new Curvature(at, step.length);
    }
    return curvature;
  }

  /** Takes as much of the step as is safe and helps, and returns that share. */
  private double advance(double[] x, Targets targets, double[] misfits, int taken) {
    // Meeting a constraint may cost misfit at any time.
    double rise = taken < EARLY_STEPS || gain.hasMultipliers() ? EARLY_RISE : LATE_RISE;
    misfits[taken % MEMORY] = gain.misfit(at, targets);
    double allowed =
        rise * Arrays.stream(misfits).max().orElseThrow()
            + (gain.hasMultipliers() ? step.length : 1e-9);
    double share = Math.min(1, longestSafeShare(x));
    System.arraycopy(x, 0, base, 0, x.length);
    for (int halving = 0; ; halving++) {
      move(base, x, share);
      if (gain.misfit(at.at(x), targets) <= allowed || halving == HALVINGS) {
        return share;
      }
      share /= 2;
    }
  }

  private void move(double[] from, double[] to, double share) {
    for (int k = 0; k < to.length; k++) {
      to[k] = from[k] + share * step[k];
    }
  }

  /** A wild reading must not turn a magnitude negative, or an angle across a branch round. */
  private double longestSafeShare(double[] x) {
    double magnitude = 0;
    double angle = 0;
    for (int node = 0; node < topology.nodeCount(); node++) {
      angle = Math.max(angle, Math.abs(step[2 * node]));
      magnitude = Math.max(magnitude, Math.abs(step[2 * node + 1]) / x[2 * node + 1]);
    }
    double across = 2 * angle < LONGEST_ANGLE_STEP ? 2 * angle : widestAngleStep();
    return Math.min(LONGEST_MAGNITUDE_STEP / magnitude, LONGEST_ANGLE_STEP / across);
  }

  private double widestAngleStep() {
    double widest = 0;
    for (int k = 0; k < topology.grid().branchCount(); k++) {
      if (topology.isSeries(k)) {
        Branch branch = topology.grid().branch(k);
        double across =
            step[topology.angleIndex(branch.from())] - step[topology.angleIndex(branch.to())];
        widest = Math.max(widest, Math.abs(across));
      }
    }
    return widest;
  }
}
