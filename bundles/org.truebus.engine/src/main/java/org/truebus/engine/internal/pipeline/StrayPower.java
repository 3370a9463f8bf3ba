package org.truebus.engine.internal.pipeline;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.grid.BranchFlow;

/** The power that the model loses or gains along one branch, whatever the cause. */
final class StrayPower {
  private static final List<BranchFlow> PARTS =
      List.of(new BranchFlow(1, 0, -1, 0), new BranchFlow(0, 1, 0, 0), new BranchFlow(0, 0, 0, 1));

  /** Keeps the small system definite where the meters cannot see a part. */
  private static final double RIDGE = 1e-7;

  private StrayPower() {}

  /** Lets it take any value. */
  static FreedParameters freed(Residuals residuals, int branch) {
    return new FreedParameters(
        residuals,
        PARTS.stream().map(part -> FreedParameters.effect(residuals, branch, part)).toList());
  }

  /** Whether the stray power that fits best undoes the flow that the model gives the branch. */
  static boolean cancelsFlow(FreedParameters stray, int branch) {
    BranchFlow flow = stray.state().flow(branch);
    double[] modelled = {flow.pFrom(), flow.qFrom(), flow.qTo()};
    double before = 0;
    double after = 0;
    for (int k = 0; k < modelled.length; k++) {
      before += Math.pow(stray.step(k), 2);
      after += Math.pow(stray.step(k) + modelled[k], 2);
    }
    return after < before / 2;
  }

  /**
   * What that would gain, without a whole solve; infinite where an exact reading would need one.
   */
  static double gainBound(Residuals residuals, int branch) {
    Problem problem = residuals.problem();
    int[] meters = FreedParameters.metersOn(problem, branch);
    if (Arrays.stream(meters).anyMatch(problem::isExact)) {
      return Double.POSITIVE_INFINITY;
    }
    if (meters.length == 0) {
      return 0;
    }
    RealMatrix effects = new Array2DRowRealMatrix(meters.length, PARTS.size());

    double[] weighted = new double[meters.length];
    for (int a = 0; a < meters.length; a++) {
      double sigma = problem.sigma(meters[a]);
      weighted[a] = residuals.residual(meters[a]) / sigma;
      for (int k = 0; k < PARTS.size(); k++) {
        effects.setEntry(
            a, k, FreedParameters.response(residuals, meters[a], branch, PARTS.get(k)) / sigma);
      }
    }
    RealMatrix covariance = new Array2DRowRealMatrix(covariance(residuals, meters));
    RealVector pull = new ArrayRealVector(effects.preMultiply(weighted));
    RealMatrix stiffness = effects.transpose().multiply(covariance).multiply(effects);
    return pull.dotProduct(new SingularValueDecomposition(stiffness).getSolver().solve(pull));
  }

  /** The covariances of the residuals of some meters in use, in sigmas. */
  static double[][] covariance(Residuals residuals, int[] meters) {
    double[][] covariance = new double[meters.length][meters.length];
    for (int a = 0; a < meters.length; a++) {
      for (int b = 0; b <= a; b++) {
        double scale = residuals.problem().sigma(meters[a]) * residuals.problem().sigma(meters[b]);
        covariance[a][b] =
            (a == b ? 1 + RIDGE : 0) - residuals.estimateCovariance(meters[a], meters[b]) / scale;
        covariance[b][a] = covariance[a][b];
      }
    }
    return covariance;
  }
}
