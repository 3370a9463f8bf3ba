package org.truebus.engine.internal.solve;

import java.util.BitSet;
import java.util.EnumSet;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.truebus.core.estimation.CovarianceCache;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Significance;
import org.truebus.core.grid.FlowModel;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Identification;
import org.truebus.core.plugin.Inquiry;
import org.truebus.core.plugin.Memory;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;

/** The user's estimator and scheme at work on one series. A fault of either is put to its name. */
public final class GuardedMethod implements Estimator.Session {
  private final String estimatorId;
  private final String schemeId;
  private final Set<MeterType> meterTypes;
  private final FlowModel flowModel;
  private final boolean doubtsReadings;
  private final Estimator.Session estimator;
  private final BadDataScheme.Session scheme;
  private final OptionalDouble threshold;
  private final CovarianceCache covariances = new CovarianceCache();

  public GuardedMethod(
      String estimatorId,
      Estimator estimator,
      Settings ofEstimator,
      String schemeId,
      BadDataScheme scheme,
      Settings ofScheme,
      OptionalDouble threshold) {
    this.estimatorId = estimatorId;
    this.schemeId = schemeId;
    this.threshold = threshold;
    flowModel = guarded(estimatorId, () -> estimator.flowModel(ofEstimator));
    meterTypes =
        guarded(estimatorId, estimator::meterTypes).stream()
            .filter(type -> type != null && type.isIn(flowModel))
            .collect(Collectors.toSet());
    doubtsReadings = guarded(schemeId, scheme::doubtsReadings);
    this.estimator = guarded(estimatorId, () -> estimator.open(ofEstimator));
    this.scheme = guarded(schemeId, () -> scheme.open(ofScheme));
  }

  public String estimatorId() {
    return estimatorId;
  }

  public String schemeId() {
    return schemeId;
  }

  public FlowModel flowModel() {
    return flowModel;
  }

  public boolean doubtsReadings() {
    return doubtsReadings;
  }

  /** The normalized residual above which a meter is suspect. */
  public double threshold(Problem problem, Tolerance tolerance) {
    return threshold.orElseGet(
        () -> tolerance.widening() * Significance.residualThreshold(problem.inUseCount()));
  }

  @Override
  public BitSet select(MeterEquations equations, Scan scan, BitSet available) {
    BitSet supported = (BitSet) available.clone();
    if (!meterTypes.containsAll(EnumSet.allOf(MeterType.class))) {
      available.stream()
          .filter(i -> !meterTypes.contains(scan.meter(i).type()))
          .forEach(supported::clear);
    }
    BitSet offered = (BitSet) supported.clone();
    supported.and(guarded(estimatorId, () -> estimator.select(equations, scan, offered)));
    return supported;
  }

  @Override
  public Estimate estimate(Problem problem, Cancellation cancellation) {
    cancellation.check();
    Estimate estimate = guarded(estimatorId, () -> estimator.estimate(problem, cancellation));
    return estimate
        .checkedAgainst(problem, estimatorId)
        .withProblem(problem)
        .withCache(covariances);
  }

  @Override
  public void accept(Estimate estimate) {
    guarded(
        estimatorId,
        () -> {
          estimator.accept(estimate);
          return estimate;
        });
  }

  @Override
  public void save(Memory memory) {
    share(memory, estimator::save, scheme::save);
  }

  @Override
  public void restore(Memory memory) {
    share(memory, estimator::restore, scheme::restore);
  }

  private void share(Memory memory, Consumer<Memory> ofEstimator, Consumer<Memory> ofScheme) {
    guarded(estimatorId, () -> handed(memory.part("estimator"), ofEstimator));
    guarded(schemeId, () -> handed(memory.part("scheme"), ofScheme));
  }

  private static Memory handed(Memory part, Consumer<Memory> session) {
    session.accept(part);
    return part;
  }

  /** Whether the threshold is left to suit the scan. */
  public boolean choosesThreshold() {
    return doubtsReadings && threshold.isEmpty();
  }

  public Identification identify(Estimate first, double suspect, Cancellation cancellation) {
    Problem problem = first.problem();
    Inquiry inquiry = new Inquiry(estimatorId, this, first, suspect, cancellation);
    Identification verdict = guarded(schemeId, () -> scheme.identify(inquiry));
    Estimate cleaned = guarded(schemeId, verdict::estimate).checkedAgainst(problem, schemeId);
    for (BadMeter bad : verdict.badMeters()) {
      if (bad.meter() < 0 || bad.meter() >= problem.meterCount()) {
        throw new PluginException(schemeId, "named a meter that is not in the scan");
      }
    }
    return new Identification(cleaned, verdict.badMeters(), verdict.findings());
  }

  /** Runs a plug-in's code, and puts any fault to its name. */
  public static <T> T guarded(String id, Supplier<T> call) {
    try {
      return Objects.requireNonNull(call.get(), "it returned null");
    } catch (RefusalException | CancellationException | PluginException e) {
      throw e;
    } catch (RuntimeException | LinkageError | StackOverflowError | AssertionError e) {
      throw new PluginException(id, "failed", e);
    }
  }
}
