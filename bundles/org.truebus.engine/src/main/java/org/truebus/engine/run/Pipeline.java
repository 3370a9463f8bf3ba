package org.truebus.engine.run;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Identification;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.internal.pipeline.Method;
import org.truebus.engine.internal.pipeline.ScanFlow;
import org.truebus.engine.internal.pipeline.Supplements;
import org.truebus.engine.result.ScanResult;

/**
 * The way from a scan to its result, for one grid, estimator and bad-data scheme. Give it the scans
 * of a series in order, from one thread. It remembers only the last good state.
 */
public final class Pipeline {
  private final ScanFlow flow;

  private Pipeline(ScanFlow flow) {
    this.flow = flow;
  }

  /** Starts a pipeline that, until it is given a scheme, trusts every reading. */
  public static Builder builder(Grid grid, String estimatorId, Estimator estimator) {
    return new Builder(grid, estimatorId, estimator);
  }

  /** Estimates the next scan. */
  public ScanResult estimate(Scan scan) {
    return estimate(scan, Cancellation.NEVER);
  }

  /**
   * Estimates the next scan. Too few readings, or an iteration that fails, give a status and not an
   * exception.
   *
   * @throws RefusalException if a plug-in cannot work on this network or these meters
   * @throws PluginException if a plug-in is at fault
   * @throws java.util.concurrent.CancellationException if it was cancelled
   */
  public ScanResult estimate(Scan scan, Cancellation cancellation) {
    return flow.estimate(scan, cancellation);
  }

  /** The choices of a pipeline. */
  public static final class Builder {
    private final Grid grid;
    private final String estimatorId;
    private final Estimator estimator;
    private String schemeId = "none";
    private BadDataScheme scheme = new NoScheme();
    private Settings settings = Settings.DEFAULTS;
    private OptionalDouble threshold = OptionalDouble.empty();
    private boolean zeroInjection;
    private boolean pseudoMeters;
    private boolean modelErrors = true;
    private List<String> taps = List.of();

    private Builder(Grid grid, String estimatorId, Estimator estimator) {
      this.grid = grid;
      this.estimatorId = estimatorId;
      this.estimator = estimator;
    }

    public Builder badData(String id, BadDataScheme badDataScheme) {
      schemeId = id;
      scheme = badDataScheme;
      return this;
    }

    /** Options for the estimator and the scheme. A key that both declare goes to both. */
    public Builder settings(Settings options) {
      settings = options;
      return this;
    }

    /** The normalized residual above which a meter is suspect; by default it suits the scan. */
    public Builder threshold(double normalizedResidual) {
      threshold = OptionalDouble.of(normalizedResidual);
      return this;
    }

    /** Whether each bus without load or generator is an exact zero injection. */
    public Builder zeroInjection(boolean exact) {
      zeroInjection = exact;
      return this;
    }

    /** Whether gaps in observability are filled from the case's loads and generation. */
    public Builder pseudoMeters(boolean fillGaps) {
      pseudoMeters = fillGaps;
      return this;
    }

    /** The transformers, by id, whose ratios are estimated along with the state. */
    public Builder estimateTaps(List<String> branchIds) {
      taps = List.copyOf(branchIds);
      return this;
    }

    /** Whether wrong taps, impedances and statuses are looked for; they are by default. */
    public Builder modelErrors(boolean lookForThem) {
      modelErrors = lookForThem;
      return this;
    }

    /**
     * Makes a pipeline at the start of a series.
     *
     * @throws RefusalException if a choice is not valid
     */
    public Pipeline build() {
      if (threshold.isPresent() && !(threshold.getAsDouble() > 0)) {
        throw new RefusalException("the threshold must be above 0, not " + threshold.getAsDouble());
      }
      checkSettings();
      Method method = new Method(estimatorId, estimator, schemeId, scheme, settings, threshold);
      boolean zeros = zeroInjection;
      boolean fills = pseudoMeters;
      Function<Grid, Supplements> supplements = switched -> new Supplements(switched, zeros, fills);
      return new Pipeline(new ScanFlow(grid, method, supplements, taps, modelErrors));
    }

    private void checkSettings() {
      List<Option<?>> declared = new ArrayList<>(estimator.options());
      declared.addAll(scheme.options());
      declared.forEach(settings::get);
      List<String> keys = declared.stream().map(Option::key).distinct().toList();
      for (String key : settings.given().keySet()) {
        if (!keys.contains(key)) {
          throw new RefusalException(
              "neither %s nor %s has an option '%s'; they have %s"
                  .formatted(
                      estimatorId,
                      schemeId,
                      key,
                      keys.isEmpty() ? "none" : String.join(", ", keys)));
        }
      }
    }
  }

  private static final class NoScheme implements BadDataScheme {
    @Override
    public Set<MeterType> meterTypes() {
      return Set.of();
    }

    @Override
    public boolean doubtsReadings() {
      return false;
    }

    @Override
    public Session open(Settings settings) {
      return inquiry -> Identification.clean(inquiry.first());
    }
  }
}
