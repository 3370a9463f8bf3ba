package org.truebus.engine.internal.solve;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Gain;
import org.truebus.core.estimation.Jacobian;
import org.truebus.core.estimation.Observability;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;

/**
 * Finds the meters on flows that are lost in the noise. Their equations are far from linear within
 * the estimate's own uncertainty. So the noise can ask for what no state gives, or leave a curved
 * valley along which an iteration creeps for hundreds of steps.
 */
final class VagueFlows {
  /** In sigmas. */
  private static final double FAINT = 3;

  /** The root mean square of residuals, in sigmas, that no noise or usual bad meter gives. */
  private static final double WILD = 10;

  /** A reading that bends by less than this share of its sigma stalls no iteration. */
  private static final double STRAIGHT = 0.1;

  private static final int DRAWS = 8;

  /** One round takes the meters that bend at least this share as much as the worst. */
  private static final double RANGE_OF_A_ROUND = 0.3;

  private VagueFlows() {}

  /** The magnitudes and angles of the currents that read about zero, among some meters. */
  static BitSet faintCurrents(BitSet meters, Problem problem) {
    Scan scan = problem.scan();
    BitSet faint = (BitSet) meters.clone();
    faint.andNot(Observability.available(problem.equations(), scan));
    meters.stream()
        .filter(i -> scan.meter(i).type() == MeterType.I && scan.value(i) < FAINT * scan.sigma(i))
        .forEach(faint::set);
    return faint;
  }

  /** The meters that bend most where an iteration stalled; none if wild readings explain that. */
  static BitSet mostBent(Estimate stalled) {
    Problem problem = stalled.problem().withExactModel();
    Residuals fit =
        Residuals.of(problem, stalled.state().isFinite() ? stalled.state() : problem.flatStart());
    if (!(fit.objective() < WILD * WILD * problem.inUseCount())) {
      return new BitSet();
    }
    double[] bends = bends(problem, fit.gain());
    double worst = problem.metersInUse().mapToDouble(i -> bends[i]).max().orElse(0);
    double floor = Math.max(STRAIGHT, RANGE_OF_A_ROUND * worst);
    BitSet bent = new BitSet();
    problem.metersInUse().filter(i -> bends[i] > floor).forEach(bent::set);
    return bent;
  }

  /** The mean second-order term of each reading, in sigmas, over the errors that noise causes. */
  private static double[] bends(Problem problem, Gain gain) {
    double[] sigmas = problem.scan().sigmas();
    double ofExact =
        problem.metersInUse().mapToDouble(problem::sigma).filter(s -> s > 0).min().orElse(1);
    double[] bends = new double[sigmas.length];
    Random random = new Random(0);
    for (int draw = 0; draw < DRAWS; draw++) {
      double[] error =
          gain.response(Arrays.stream(sigmas).map(s -> s * random.nextGaussian()).toArray());
      double[] bend = secondOrder(problem, gain, error);
      Arrays.setAll(
          bends,
          i -> bends[i] + Math.abs(bend[i]) / (DRAWS * (sigmas[i] > 0 ? sigmas[i] : ofExact)));
    }
    return bends;
  }

  /** By how much a step from a gain's state changes each reading beyond the linear term. */
  static double[] secondOrder(Problem problem, Gain gain, double[] step) {
    Jacobian slopes = gain.jacobian();
    double[] linear = slopes.times(step);
    double[] moved = problem.equations().readings(gain.state().plus(step));
    Arrays.setAll(
        moved, i -> problem.equations().residual(i, moved[i], slopes.reading(i) + linear[i]));
    return moved;
  }
}
