package org.truebus.estimator.dc.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Jacobian;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.FlowModel;
import org.truebus.core.grid.State;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;
import org.truebus.sparse.NormalEquations;

/** Weighted least squares on the DC model, whose equations are linear in the angles. */
public final class DcLeastSquares implements Estimator {
  private static final Option<Double> ALLOWANCE =
      Option.number(
          "allowance",
          1,
          0,
          100,
          "How much of the DC model's usual error the sigmas and tests allow for;"
              + " 0 takes the model as exact");

  /** A further step this long, in radians, comes of an angle that has gone round. */
  private static final double NOT_LINEAR = 1e-4;

  @Override
  public List<Option<?>> options() {
    return List.of(ALLOWANCE);
  }

  @Override
  public Set<MeterType> meterTypes() {
    return Set.of(MeterType.P, MeterType.VA);
  }

  @Override
  public FlowModel flowModel(Settings settings) {
    return FlowModel.dc(settings.get(ALLOWANCE));
  }

  @Override
  public Session open(Settings settings) {
    return new Series();
  }

  /** The factorized gain of a problem, which serves for any other readings of its meters. */
  private record Factor(Problem problem, NormalEquations gain) {
    boolean serves(Problem other) {
      return problem.observability() == other.observability()
          && Arrays.equals(problem.weights(), other.weights());
    }
  }

  private static final class Series implements Session {
    private Optional<Factor> last = Optional.empty();

    @Override
    public Estimate estimate(Problem problem, Cancellation cancellation) {
      cancellation.check();
      State start = problem.alignedStart();
      Optional<Factor> known = last.filter(factor -> factor.serves(problem));
      last = Optional.of(known.orElseGet(() -> factorize(problem, start)));
      return solve(problem, start, last.get().gain()).withFactorizations(known.isEmpty() ? 1 : 0);
    }

    private Factor factorize(Problem problem, State start) {
      Jacobian h = problem.equations().jacobian(start);
      NormalEquations.Builder gain =
          NormalEquations.of(h.matrix(), problem.weights()).holding(problem.fixedStates());
      last.ifPresent(earlier -> gain.reusing(earlier.gain()));
      return new Factor(problem, gain.factorize());
    }

    private static Estimate solve(Problem problem, State start, NormalEquations gain) {
      if (gain.isSingular()) {
        return Estimate.diverged(problem, start, 0, "round-off made the gain matrix singular");
      }
      State fit = start.plus(gain.fit(problem.residualsAt(start)));
      // The second step wins back the digits that the normal equations lose.
      State refined = fit.plus(gain.fit(problem.residualsAt(fit)));
      return refined.distanceTo(fit) < NOT_LINEAR
          ? Estimate.converged(problem, refined, 1)
          : Estimate.diverged(
              problem, fit, 1, "the readings ask for more than 180 deg across a branch");
    }
  }
}
