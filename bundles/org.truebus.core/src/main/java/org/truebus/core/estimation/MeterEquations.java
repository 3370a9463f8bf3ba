package org.truebus.core.estimation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.truebus.core.grid.Angles;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.internal.equations.Linearization;
import org.truebus.core.internal.equations.PortEquations;
import org.truebus.core.internal.equations.PortLayout;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.sparse.internal.RowPattern;

/**
 * What a list of meters would read at any state of a network: h(x) and its Jacobian. The ordering
 * and symbolic analysis of the gain are kept here, so make one and reuse it. Thread-safe.
 */
public final class MeterEquations {
  final PortEquations ports;
  final PortLayout layout;
  private final List<Meter> meters;
  private final boolean biased;
  private final Map<Class<?>, Object> derived = new HashMap<>();
  private RowPattern metersByBus;
  private RowPattern metersByType;

  private MeterEquations(Topology topology, List<Meter> meters, Optional<PortEquations> earlier) {
    this.meters = List.copyOf(meters);
    layout = new PortLayout(topology, this.meters);
    ports = new PortEquations(layout, earlier);
    biased = this.meters.stream().anyMatch(meter -> meter.biasSigma() > 0);
  }

  public static MeterEquations of(Topology topology, List<Meter> meters) {
    return new MeterEquations(topology, meters, Optional.empty());
  }

  public static MeterEquations of(Grid grid, List<Meter> meters) {
    return of(Topology.of(grid), meters);
  }

  /** The same meters on a changed network. A new tap or impedance needs no new analysis. */
  public MeterEquations on(Topology changed) {
    return new MeterEquations(changed, meters, Optional.of(ports));
  }

  public Topology topology() {
    return layout.topology();
  }

  public List<Meter> meters() {
    return meters;
  }

  /**
   * False for a meter on a dead bus, an open branch end or equipment out of service, which reads 0
   * at any state.
   */
  public boolean isEnergized(int meter) {
    return layout.channel(meter) != PortLayout.NONE;
  }

  /** The indices of the meters that sit at a bus, those on its branch ends included. */
  public IntStream metersAt(int bus) {
    RowPattern index = metersByBus();
    return IntStream.range(index.start(bus), index.end(bus)).map(index::column);
  }

  private synchronized RowPattern metersByBus() {
    if (metersByBus == null) {
      metersByBus = RowPattern.grouping(meters, topology().grid().busCount(), Meter::bus);
    }
    return metersByBus;
  }

  /** The indices of the meters of a type, ascending. */
  public IntStream metersOf(MeterType type) {
    RowPattern index = metersByType();
    return IntStream.range(index.start(type.ordinal()), index.end(type.ordinal()))
        .map(index::column);
  }

  private synchronized RowPattern metersByType() {
    if (metersByType == null) {
      metersByType =
          RowPattern.grouping(meters, MeterType.values().length, meter -> meter.type().ordinal());
    }
    return metersByType;
  }

  /**
   * A table that depends only on the network and on where the meters sit. It is made once for each
   * class, and then shared by all the scans of these equations, so it must be immutable.
   */
  public synchronized <T> T derived(Class<T> type, Function<MeterEquations, T> make) {
    if (!derived.containsKey(type)) {
      derived.put(type, make.apply(this));
    }
    return type.cast(derived.get(type));
  }

  /** Whether any meter has a constant unknown bias. */
  public boolean hasBiasedMeters() {
    return biased;
  }

  /** What each meter would read. */
  public double[] readings(State state) {
    return readings(linearize(state));
  }

  double[] readings(Linearization at) {
    double[] readings = new double[meters.size()];
    Arrays.setAll(readings, at::reading);
    return readings;
  }

  /** The readings and their derivatives at a state. */
  public Jacobian jacobian(State state) {
    return new Jacobian(layout, linearize(state));
  }

  /** A reading minus an estimate of it; for an angle, the shorter way round. */
  public double residual(int meter, double reading, double estimate) {
    int channel = layout.channel(meter);
    double residual = reading - estimate;
    return channel != PortLayout.NONE && layout.isAngle(channel) ? Angles.wrap(residual) : residual;
  }

  Linearization linearize(State state) {
    return new Linearization(ports).at(state.on(topology()).vector());
  }
}
