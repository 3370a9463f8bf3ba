package org.truebus.core.estimation;

import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.truebus.core.grid.State;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;

/** Puts an ill-shaped estimate to the name of the plug-in that returned it. */
final class AnswerCheck {
  /** A variance that is a difference may fall this far below zero. */
  private static final double ROUND_OFF = 1e-9;

  private final String pluginId;
  private final Problem asked;

  AnswerCheck(String pluginId, Problem asked) {
    this.pluginId = pluginId;
    this.asked = asked;
  }

  /** The state of a sound estimate, under the flow model that was asked for. */
  State state(Estimate estimate) {
    require(
        estimate.state() != null && estimate.problem() != null,
        "an estimate without a state or problem");
    State state = estimate.state();
    require(state.topology().hasSameStates(asked.topology()), "the state of another network");
    require(
        !estimate.converged() || state.isFinite(),
        "a state with NaN or infinity in it as converged");
    require(
        estimate.iterations() >= 0 && estimate.factorizations() >= 0,
        "a negative count of iterations or factorizations");
    require(estimate.findings().stream().allMatch(Objects::nonNull), "null as a finding");
    return state.topology().flowModel().equals(asked.topology().flowModel())
        ? state
        : state.on(asked.topology());
  }

  /** Variances may be worked out long after the estimate, and are checked then. */
  Supplier<double[]> guarded(Supplier<double[]> source) {
    return source instanceof Guarded ? source : new Guarded(this, source);
  }

  private record Guarded(AnswerCheck check, Supplier<double[]> source)
      implements Supplier<double[]> {
    @Override
    public double[] get() {
      try {
        return check.checked(Objects.requireNonNull(source.get(), "they were null"));
      } catch (RefusalException | CancellationException | PluginException e) {
        throw e;
      } catch (RuntimeException | LinkageError | StackOverflowError | AssertionError e) {
        throw new PluginException(check.pluginId, "failed to give its variances", e);
      }
    }
  }

  private double[] checked(double[] variances) {
    require(
        variances.length == 0 || variances.length == asked.stateCount(),
        variances.length + " variances for a state of " + asked.stateCount() + " numbers");
    for (int k = 0; k < variances.length; k++) {
      if (variances[k] < -ROUND_OFF) {
        throw fault("the negative variance " + variances[k] + " for state " + k);
      }
    }
    return variances;
  }

  private void require(boolean isSound, String answer) {
    if (!isSound) {
      throw fault(answer);
    }
  }

  private PluginException fault(String answer) {
    return new PluginException(pluginId, "returned " + answer);
  }
}
