package org.truebus.engine.internal.prepare;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Observability;
import org.truebus.core.grid.FlowModel;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;

/** Keeps the analysis of a grid and its meters for as long as the scans leave it valid. */
public final class MeterAnalysis {
  /** A voltmeter above this, in pu, shows that its bus is live. */
  public static final double LIVE_VOLTAGE = 0.5;

  /** Noise takes a current that is near the limit of faintness across it again and again. */
  private static final int FAINT_SETS_KEPT = 16;

  private final Map<BitSet, Observability> withoutFaint = new HashMap<>();
  private final Grid grid;
  private final Topology asSwitched;
  private final boolean hasDeadBuses;
  private BitSet energized = new BitSet();
  private Topology topology;
  private Topology analysed;
  private MeterEquations equations;
  private MeterEquations faintEquations;
  private BitSet observed = new BitSet();
  private Observability observability;

  public MeterAnalysis(Grid grid) {
    this(grid, FlowModel.AC);
  }

  public MeterAnalysis(Grid grid, FlowModel model) {
    this.grid = grid;
    asSwitched = Topology.of(grid).under(model);
    topology = asSwitched;
    boolean dead = false;
    for (int bus = 0; bus < grid.busCount(); bus++) {
      dead |= !asSwitched.isLive(bus);
    }
    hasDeadBuses = dead;
  }

  public Grid grid() {
    return grid;
  }

  /** The analysis of another model of this grid, which starts from what is known here. */
  public MeterAnalysis on(Grid other) {
    if (other == grid) {
      return this;
    }
    MeterAnalysis changed = new MeterAnalysis(other, asSwitched.flowModel());
    changed.equations = equations;
    return changed;
  }

  /** The equations of a scan's meters, with any island that its voltmeters show to be live. */
  public MeterEquations equations(Scan scan) {
    BitSet shownLive = new BitSet();
    for (int i = 0; hasDeadBuses && i < scan.size(); i++) {
      int bus = scan.meter(i).bus();
      if (!asSwitched.isLive(bus)
          && scan.meter(i).type() == MeterType.V
          && scan.value(i) > LIVE_VOLTAGE) {
        shownLive.set(bus);
      }
    }
    if (!shownLive.equals(energized)) {
      energized = shownLive;
      topology = Topology.of(grid, shownLive).under(asSwitched.flowModel());
    }
    if (equations == null || !equations.meters().equals(scan.meters())) {
      equations = MeterEquations.of(topology, scan.meters());
    } else if (analysed != topology) {
      equations = equations.on(topology);
    }
    analysed = topology;
    return equations;
  }

  /**
   * The meters that can take part. The angle of a small current is mostly noise, so it is among
   * them only where nothing else determines that current.
   */
  public static BitSet available(MeterEquations equations, Scan scan) {
    return available(equations, scan, firm -> Observability.of(equations, firm));
  }

  /** The same for the last {@link #equations}, and sooner while the same currents are small. */
  public BitSet available(Scan scan) {
    if (withoutFaint.size() > FAINT_SETS_KEPT || faintEquations != equations) {
      withoutFaint.clear();
      faintEquations = equations;
    }
    return available(
        equations,
        scan,
        firm -> withoutFaint.computeIfAbsent(firm, key -> Observability.of(equations, key)));
  }

  private static BitSet available(
      MeterEquations equations, Scan scan, Function<BitSet, Observability> analysis) {
    BitSet meters = Observability.available(equations, scan);
    BitSet others = (BitSet) meters.clone();
    others.flip(0, scan.size());
    int[] faint =
        others.stream()
            .filter(i -> scan.meter(i).type() == MeterType.IA)
            .filter(i -> !scan.isLost(i) && equations.isEnergized(i))
            .toArray();
    if (faint.length > 0) {
      Observability without = analysis.apply((BitSet) meters.clone());
      IntStream.of(faint).filter(i -> !without.knows(i)).forEach(meters::set);
    }
    return meters;
  }

  /** What some of the meters of the last {@link #equations} determine. */
  public Observability observability(BitSet meters) {
    if (observability == null
        || observability.equations() != equations
        || !observed.equals(meters)) {
      observed = (BitSet) meters.clone();
      observability = Observability.of(equations, meters);
    }
    return observability;
  }
}
