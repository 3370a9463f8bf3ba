package org.truebus.engine.run;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Diagnostic;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Identification;
import org.truebus.core.plugin.Memory;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.internal.assess.Assessment;
import org.truebus.engine.internal.assess.MeterWatch;
import org.truebus.engine.internal.explain.Diagnostics;
import org.truebus.engine.internal.explain.EstimatedTap;
import org.truebus.engine.internal.explain.Explainer;
import org.truebus.engine.internal.explain.Explanation;
import org.truebus.engine.internal.explain.Search;
import org.truebus.engine.internal.prepare.Preparation;
import org.truebus.engine.internal.prepare.Prepared;
import org.truebus.engine.internal.prepare.PseudoMeters;
import org.truebus.engine.internal.registry.Extensions;
import org.truebus.engine.internal.solve.GuardedMethod;
import org.truebus.engine.internal.solve.Solution;
import org.truebus.engine.internal.solve.Solver;
import org.truebus.engine.internal.wording.ScanFindings;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Timing;

/**
 * The way from a scan to its result, for one grid, estimator and bad-data scheme. Give it the scans
 * of a series in order, from one thread. It remembers the statuses and taps, the last good state,
 * and how far the model is off.
 */
public final class Pipeline {
  private final GuardedMethod method;
  private final Preparation preparation;
  private final Explainer explainer;
  private final MeterWatch watch = new MeterWatch();

  private Pipeline(GuardedMethod method, Preparation preparation, Explainer explainer) {
    this.method = method;
    this.preparation = preparation;
    this.explainer = explainer;
  }

  /** Starts a pipeline that, until it is given a scheme, trusts every reading. */
  public static Builder builder(Grid grid, String estimatorId, Estimator estimator) {
    return new Builder(grid, estimatorId, estimator);
  }

  /**
   * Takes in the next scan without estimating it. Gives the network as its statuses and taps have
   * it, and its readings followed by any zero injections and pseudo-meters.
   */
  public Case prepare(Scan scan) {
    return preparation.prepare(scan, Cancellation.NEVER).given();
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
    long start = System.nanoTime();
    Prepared prepared = preparation.prepare(scan, cancellation);

    Solver solver = new Solver(method, cancellation);
    Solver.FirstPass first = solver.start(explainer.firstTask(prepared));
    long firstState = System.nanoTime();
    Search search = explainer.search(first.task(), first.estimate().problem(), cancellation);
    Solver.FirstPass inspected = search.inspect().map(solver::start).orElse(first);
    Solver.Screened screened = solver.screen(inspected);
    // An uncertain model will be adjusted and solved again, so the scheme can wait for that.
    Solution plain =
        inspected.task().tolerance().modelError() > 0
            ? solver.withoutScheme(screened)
            : solver.withScheme(screened);

    Explanation explanation = search.explain(plain);
    Optional<Solution> corrected =
        explanation
            .task()
            .map(task -> solver.solve(task, prepared.recorded()))
            .orElse(Optional.of(plain));
    explanation = corrected.isPresent() ? explanation : explanation.unapplied();
    Solution solution =
        corrected
            .orElseGet(() -> solver.withScheme(screened))
            .unlessAbsurd(method.doubtsReadings());
    if (solution.isSolved()) {
      method.accept(solution.estimate());
      explainer.remember(solution);
    }

    Assessment assessment = new Assessment(prepared, solution, explanation.effects());
    List<MeterWatch.Entry> watched =
        method.doubtsReadings() ? watch.observe(scan, solution) : List.of();
    List<Finding> findings =
        ScanFindings.of(
            prepared, explanation, solution, assessment.poorState(), watched, method.estimatorId());
    Timing timing = new Timing((firstState - start) / 1e6, (System.nanoTime() - firstState) / 1e6);
    return assessment.result(
        explanation.task().orElse(inspected.task()).given().grid(),
        method,
        first.estimate(),
        findings,
        timing);
  }

  /** What it remembers of the scans so far, with what its estimator and scheme have saved. */
  public Memory memory() {
    Memory memory = new Memory();
    preparation.save(memory.part("prepare"));
    method.save(memory.part("solve"));
    explainer.save(memory.part("explain"));
    watch.save(memory.part("watch"));
    return memory;
  }

  /**
   * Takes up a series where a pipeline of the same grid and choices left it.
   *
   * @param meters those of the last scan that the other pipeline was given
   */
  public void restore(Memory memory, List<Meter> meters) {
    preparation.restore(memory.part("prepare"));
    method.restore(memory.part("solve"));
    explainer.restore(memory.part("explain"));
    watch.restore(memory.part("watch"), meters);
  }

  /** The choices of a pipeline. */
  public static final class Builder {
    private final Grid grid;
    private final String estimatorId;
    private final Estimator estimator;
    private String schemeId = "none";
    private BadDataScheme scheme = new NoScheme();
    private Settings settings = Settings.DEFAULTS;
    private Settings defaultSettings = Settings.DEFAULTS;
    private OptionalDouble threshold = OptionalDouble.empty();
    private boolean zeroInjection;
    private boolean pseudoMeters;
    private boolean pseudoMetersEverywhere;
    private boolean modelErrors = true;
    private List<String> taps = List.of();
    private OptionalDouble modelError = OptionalDouble.empty();
    private Supplier<Map<String, Diagnostic>> diagnostics =
        () -> Extensions.installed().diagnostics(System.err::println);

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

    /**
     * Like {@link #settings}, which outrank them; but a key that neither declares is passed over.
     */
    public Builder defaultSettings(Settings options) {
      defaultSettings = options;
      return this;
    }

    /** Options for the estimator and the scheme, shared out as {@link PluginSettings} says. */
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

    /** Whether every unmetered load and generator gets a pseudo-meter, in a gap or not. */
    public Builder pseudoMetersEverywhere(boolean everywhere) {
      pseudoMetersEverywhere = everywhere;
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
     * The standard deviation of every R, X and B, in percent. By default it is inferred, unless the
     * model or the readings are trusted.
     */
    public Builder modelError(double percent) {
      modelError = OptionalDouble.of(percent / 100);
      return this;
    }

    /**
     * The diagnostics, by id, that propose what may be wrong. By default, those that are installed.
     */
    public Builder diagnostics(Map<String, Diagnostic> byId) {
      Map<String, Diagnostic> copy = Map.copyOf(byId);
      diagnostics = () -> copy;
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
      if (modelError.isPresent()
          && !(modelError.getAsDouble() >= 0 && modelError.getAsDouble() <= 1)) {
        throw new RefusalException(
            "the model error must be from 0 to 100 percent, not " + 100 * modelError.getAsDouble());
      }
      checkKeys();
      GuardedMethod method =
          new GuardedMethod(
              estimatorId,
              estimator,
              settingsOf(estimatorId, estimator.options()),
              schemeId,
              scheme,
              settingsOf(schemeId, scheme.options()),
              threshold);
      List<EstimatedTap> estimated =
          taps.stream().distinct().map(id -> EstimatedTap.of(grid, id)).toList();
      // The hypotheses, and the fit of branch parameters, are those of an AC network.
      boolean isAc = !method.flowModel().isDc();
      if (!isAc && (!taps.isEmpty() || modelError.orElse(0) > 0)) {
        throw new RefusalException(
            estimatorId
                + " uses the DC model, which cannot fit taps or errors of R, X and B. Use wls");
      }
      return new Pipeline(
          method,
          new Preparation(
              grid,
              method.flowModel(),
              zeroInjection,
              new PseudoMeters(pseudoExtent(), method.doubtsReadings())),
          new Explainer(
              method,
              new Diagnostics(isAc ? diagnostics.get() : Map.of()),
              estimated,
              !(modelErrors && isAc),
              modelError));
    }

    private PseudoMeters.Extent pseudoExtent() {
      if (pseudoMetersEverywhere) {
        return PseudoMeters.Extent.EVERYWHERE;
      }
      return pseudoMeters ? PseudoMeters.Extent.IN_GAPS : PseudoMeters.Extent.NOWHERE;
    }

    private Settings settingsOf(String id, List<Option<?>> declared) {
      Settings own = PluginSettings.of(id, declared, defaultSettings, settings);
      declared.forEach(own::get);
      return own;
    }

    private void checkKeys() {
      for (String key : settings.given().keySet()) {
        if (!PluginSettings.reaches(key, estimatorId, estimator.options())
            && !PluginSettings.reaches(key, schemeId, scheme.options())) {
          List<String> keys =
              Stream.concat(estimator.options().stream(), scheme.options().stream())
                  .map(Option::key)
                  .distinct()
                  .toList();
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
