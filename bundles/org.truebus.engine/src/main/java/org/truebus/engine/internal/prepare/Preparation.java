package org.truebus.engine.internal.prepare;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.internal.pipeline.Placements;
import org.truebus.engine.internal.pipeline.Supplements;

/** The first step of a scan: its statuses and taps give the network on which it is solved. */
public final class Preparation {
  /**
   * A breaker that opens often closes again, but a series of any length must fit in constant
   * memory.
   */
  private static final int STATES_KEPT = 4;

  /** One switching state, with all that has been worked out for it. */
  public record Switched(Placements placements, Supplements supplements) {
    public Grid grid() {
      return placements.grid();
    }
  }

  private final Telemetry telemetry;
  private final Function<Grid, Supplements> supplements;
  private final Map<Map<Telemetry.Target, Double>, Switched> states = new LinkedHashMap<>();
  private Optional<Switched> last = Optional.empty();

  public Preparation(Grid recorded, Function<Grid, Supplements> supplements) {
    telemetry = new Telemetry(recorded);
    this.supplements = supplements;
  }

  public Switched prepare(Scan scan) {
    Map<Telemetry.Target, Double> state = telemetry.update(scan.indications());
    Switched network = Optional.ofNullable(states.remove(state)).orElseGet(this::analyse);
    states.put(state, network);
    if (states.size() > STATES_KEPT) {
      states.remove(states.keySet().iterator().next());
    }
    last = Optional.of(network);
    return network;
  }

  private Switched analyse() {
    Grid grid = telemetry.grid();
    return new Switched(
        last.map(before -> before.placements().on(grid)).orElseGet(() -> new Placements(grid)),
        supplements.apply(grid));
  }

  /** The findings on the last scan's indications. */
  public List<Finding> findings() {
    return telemetry.faults();
  }
}
