package org.truebus.engine.run;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Diagnostic;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Observability;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.core.internal.observability.Gaps;
import org.truebus.core.internal.observability.Redundancy;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.internal.explain.Diagnostics;
import org.truebus.engine.internal.explain.Explainer;
import org.truebus.engine.internal.prepare.ImpossibleReadings;
import org.truebus.engine.internal.prepare.MeterAnalysis;
import org.truebus.engine.internal.prepare.ZeroInjections;
import org.truebus.engine.internal.registry.Extensions;
import org.truebus.engine.internal.solve.WeakSpots;
import org.truebus.engine.internal.wording.ObservabilityFindings;
import org.truebus.engine.internal.wording.PlausibilityFindings;
import org.truebus.engine.result.CheckResult;
import org.truebus.engine.result.PmuPlan;

/** Finds all that can be known of a network and its meters without solving. */
public final class MeterCheck {
  private final Grid grid;
  private final Scan scan;
  private final Diagnostics diagnostics;

  private record Result(
      boolean observable,
      List<List<String>> islands,
      List<String> unobservableBuses,
      List<String> deadBuses,
      List<String> criticalMeters,
      List<List<String>> criticalSets,
      List<Meter> suggestedMeters,
      List<Meter> reinforcingMeters,
      List<Finding> findings,
      PmuPlans pmus,
      double checkMs)
      implements CheckResult {

    @Override
    public PmuPlan suggestedPmus() {
      return pmus.plan(false);
    }

    @Override
    public PmuPlan redundantPmus() {
      return pmus.plan(true);
    }
  }

  private MeterCheck(Grid grid, Scan scan, Diagnostics diagnostics) {
    this.grid = grid;
    this.scan = scan;
    this.diagnostics = diagnostics;
  }

  /**
   * Checks one scan. A reading that is lost, or outside its limits, counts as no meter; but a list
   * without any reading is judged as if all were there.
   *
   * @param zeroInjection whether each bus without load or generator is an exact zero injection
   */
  public static CheckResult run(Grid grid, Scan scan, boolean zeroInjection) {
    return run(grid, scan, zeroInjection, Extensions.installed().diagnostics(System.err::println));
  }

  /** As {@link #run(Grid, Scan, boolean)}, with other diagnostics than the installed ones. */
  public static CheckResult run(
      Grid grid, Scan scan, boolean zeroInjection, Map<String, Diagnostic> diagnostics) {
    long start = System.nanoTime();
    Scan whole = new ZeroInjections(grid, zeroInjection).addTo(scan);
    boolean placesOnly = scan.size() > 0 && IntStream.range(0, scan.size()).allMatch(scan::isLost);
    return new MeterCheck(grid, whole, new Diagnostics(diagnostics)).check(start, placesOnly);
  }

  private CheckResult check(long start, boolean placesOnly) {
    MeterEquations equations = new MeterAnalysis(grid).equations(scan);
    Topology topology = equations.topology();
    BitSet available = MeterAnalysis.available(equations, scan);
    if (placesOnly) {
      IntStream.range(0, scan.size()).filter(equations::isEnergized).forEach(available::set);
    }
    ImpossibleReadings.violations(equations, scan, true)
        .forEach(bad -> available.clear(bad.meter()));
    Observability seen = Observability.of(equations, available);
    Gaps gaps = new Gaps(topology, scan.meters(), available);

    BitSet usable = new BitSet();
    available.stream().filter(seen::isUsable).forEach(usable::set);
    Redundancy redundancy = new Redundancy(topology, scan.meters(), usable);
    BitSet critical = new BitSet();
    redundancy.criticalMeters().stream().filter(this::canBeWrong).forEach(critical::set);
    if (!placesOnly && !critical.isEmpty()) {
      WeakSpots.dropChecked(seen.problem(scan), critical);
    }

    List<Finding> findings =
        new ArrayList<>(Explainer.suspicions(diagnostics, Case.of(grid, scan), equations));
    boolean classMistake =
        findings.stream().anyMatch(finding -> finding.subject() == Finding.Subject.NETWORK);
    findings.addAll(
        PlausibilityFindings.of(equations, scan, new BitSet(), new BitSet(), classMistake));
    ObservabilityFindings.flagged(scan).ifPresent(findings::add);
    if (placesOnly) {
      findings.add(
          Finding.general(
              Finding.Kind.OBSERVABILITY,
              "No meter has a value, so the meters are judged by their places alone."));
    }
    findings.addAll(ObservabilityFindings.findings(seen, scan, available));
    ObservabilityFindings.weakSpots(topology, WeakSpots.in(seen)).ifPresent(findings::add);
    return new Result(
        seen.isComplete() && topology.nodeCount() > 0,
        gaps.observableIslands().stream()
            .map(island -> island.stream().map(bus -> grid.bus(bus).id()).toList())
            .toList(),
        buses(bus -> topology.isLive(bus) && !seen.knowsAngle(bus)),
        buses(bus -> !topology.isLive(bus)),
        ids(critical.stream()),
        redundancy.criticalSets().stream()
            .map(set -> ids(set.stream().mapToInt(Integer::intValue).filter(this::canBeWrong)))
            .filter(set -> set.size() > 1)
            .toList(),
        seen.isComplete() ? List.of() : List.copyOf(gaps.suggestions()),
        List.copyOf(redundancy.reinforcements(scan.meters(), critical)),
        List.copyOf(findings),
        new PmuPlans(topology, scan.meters(), withFaintAngles(available, equations)),
        (System.nanoTime() - start) / 1e6);
  }

  /** An estimate takes the angle of a small current as soon as it is needed, so a plan may too. */
  private BitSet withFaintAngles(BitSet available, MeterEquations equations) {
    BitSet meters = (BitSet) available.clone();
    IntStream.range(0, scan.size())
        .filter(i -> scan.meter(i).type() == MeterType.IA)
        .filter(i -> !scan.isLost(i) && equations.isEnergized(i))
        .forEach(meters::set);
    return meters;
  }

  private boolean canBeWrong(int meter) {
    return scan.sigma(meter) != 0;
  }

  private List<String> buses(IntPredicate test) {
    return IntStream.range(0, grid.busCount())
        .filter(test)
        .mapToObj(b -> grid.bus(b).id())
        .toList();
  }

  private List<String> ids(IntStream meters) {
    return meters.mapToObj(i -> scan.meter(i).id()).toList();
  }
}
