package org.truebus.estimator.linearphasor.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Topology;
import org.truebus.core.grid.TwoPort;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.estimator.linearphasor.internal.Phasor.Kind;

/**
 * The phasors that a list of meters makes on one topology. A magnitude pairs with an angle by
 * place.
 */
final class Phasors {
  private final MeterEquations equations;
  private final Topology topology;
  private final int[] powers;
  private final BitSet zeros;
  private final List<Phasor> all = new ArrayList<>();
  private final List<Finding> notices;
  private final Map<Integer, List<Integer>> voltagesByIsland;
  private final long fingerprint;

  /** Buses that closed switches join have one voltage, so its place is their node's first bus. */
  private record Place(Kind kind, int bus, int branch) {}

  Phasors(MeterEquations equations, Scan scan) {
    Notices.requireVoltagePhasor(scan.meters());
    this.equations = equations;
    topology = equations.topology();
    powers = IntStream.range(0, scan.size()).filter(i -> scan.meter(i).type().isPower()).toArray();
    zeros = zerosIn(scan);
    Map<Place, List<Integer>> byPlace = new LinkedHashMap<>();
    BitSet unused = new BitSet();
    for (int i = 0; i < scan.size(); i++) {
      if (equations.isEnergized(i) && scan.meter(i).type().isPower() && !zeros.get(i)) {
        unused.set(i);
      } else if (equations.isEnergized(i)) {
        byPlace.computeIfAbsent(placeOf(scan.meter(i)), place -> new ArrayList<>()).add(i);
      }
    }
    byPlace.forEach(
        (place, meters) -> {
          int[] sizes = meters.stream().mapToInt(i -> i).filter(this::isMagnitude).toArray();
          int[] angles = meters.stream().mapToInt(i -> i).filter(i -> !isMagnitude(i)).toArray();
          if (sizes.length > 0 && angles.length > 0) {
            all.add(phasor(place, sizes, angles));
          } else {
            meters.forEach(unused::set);
          }
        });
    notices = Notices.of(unused.stream().mapToObj(scan::meter).toList());
    voltagesByIsland =
        IntStream.range(0, all.size())
            .filter(p -> get(p).kind() == Kind.VOLTAGE)
            .boxed()
            .collect(Collectors.groupingBy(p -> get(p).island()));
    fingerprint = hash();
  }

  private long hash() {
    long hash = mix(topology.stateCount(), topology.nodeCount());
    for (Phasor phasor : all) {
      hash = mix(mix(hash, phasor.kind().ordinal()), phasor.island());
      for (int column : phasor.columns()) {
        hash = mix(hash, column);
      }
      for (double admittance : phasor.admittances()) {
        hash = mix(hash, Double.doubleToLongBits(admittance));
      }
    }
    return hash;
  }

  private static long mix(long hash, long more) {
    return new SplittableRandom(hash).nextLong() + more;
  }

  private BitSet zerosIn(Scan scan) {
    BitSet found = new BitSet();
    for (int i : powers) {
      if (scan.sigma(i) == 0 && scan.value(i) == 0 && scan.meter(i).equipment().isEmpty()) {
        found.set(i);
      }
    }
    return found;
  }

  private Place placeOf(Meter meter) {
    if (meter.type().isVoltage()) {
      return new Place(Kind.VOLTAGE, topology.bus(topology.node(meter.bus())), Meter.AT_BUS);
    }
    return new Place(
        meter.type().isPower() ? Kind.ZERO : Kind.CURRENT, meter.bus(), meter.branch());
  }

  private boolean isMagnitude(int meter) {
    MeterType type = equations.meters().get(meter).type();
    return !type.isAngle() && type != MeterType.Q;
  }

  private Phasor phasor(Place place, int[] magnitudes, int[] angles) {
    int bus = place.bus();
    int node = topology.node(bus);
    Map<Integer, Complex> terms = new LinkedHashMap<>();
    if (place.kind() == Kind.VOLTAGE) {
      terms.put(node, Complex.ONE);
    } else if (place.branch() == Meter.AT_BUS) {
      terms.put(node, new Complex(topology.shuntG(bus), topology.shuntB(bus)));
      for (int k = 0; k < topology.degree(bus); k++) {
        addCurrent(topology.branchAt(bus, k), bus, terms);
      }
    } else {
      addCurrent(place.branch(), bus, terms);
    }
    int[] columns = terms.keySet().stream().mapToInt(i -> i).toArray();
    double[] admittances = new double[2 * columns.length];
    for (int k = 0; k < columns.length; k++) {
      admittances[2 * k] = terms.get(columns[k]).getReal();
      admittances[2 * k + 1] = terms.get(columns[k]).getImaginary();
    }
    return new Phasor(
        place.kind(), topology.island(node), magnitudes, angles, columns, admittances);
  }

  private void addCurrent(int index, int bus, Map<Integer, Complex> terms) {
    Branch branch = topology.grid().branch(index);
    TwoPort y = topology.twoPort(index);
    boolean atFrom = branch.from() == bus;
    terms.merge(
        topology.node(bus),
        atFrom ? new Complex(y.gFf(), y.bFf()) : new Complex(y.gTt(), y.bTt()),
        Complex::add);
    if (topology.isSeries(index)) {
      terms.merge(
          topology.node(branch.farBus(bus)),
          atFrom ? new Complex(y.gFt(), y.bFt()) : new Complex(y.gTf(), y.bTf()),
          Complex::add);
    } else if (topology.tie(index) != Topology.NONE) {
      terms.merge(topology.flowIndex(index) / 2, new Complex(atFrom ? 1 : -1), Complex::add);
    }
  }

  /** Whether these are the phasors of a scan too. */
  boolean areOf(MeterEquations other, Scan scan) {
    return equations == other && zeros.equals(zerosIn(scan));
  }

  Topology topology() {
    return topology;
  }

  /** The same for the same equations, also in another run. */
  long fingerprint() {
    return fingerprint;
  }

  /** The indices of an island's voltage phasors. */
  List<Integer> voltagesOf(int island) {
    return voltagesByIsland.getOrDefault(island, List.of());
  }

  int count() {
    return all.size();
  }

  Phasor get(int index) {
    return all.get(index);
  }

  /** Those of the available meters that make whole phasors. */
  BitSet whole(BitSet available) {
    BitSet chosen = new BitSet(available.length());
    all.forEach(phasor -> phasor.chooseIfWhole(available, chosen));
    return chosen;
  }

  /** What the analyst is told of the meters that are part of no phasor. */
  List<Finding> notices() {
    return notices;
  }
}
