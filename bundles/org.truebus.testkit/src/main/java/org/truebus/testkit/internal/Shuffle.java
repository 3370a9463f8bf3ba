package org.truebus.testkit.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.Shunt;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;

/** Lists the buses, branches and meters of a sample in another order. */
public final class Shuffle {
  /** The old index of each bus, in the new order; and likewise of each branch. */
  private final List<Integer> buses;

  private final List<Integer> branches;
  private final Topology topology;

  public Shuffle(Grid grid) {
    buses = permutation(grid.busCount());
    branches = permutation(grid.branchCount());
    topology =
        Topology.of(
            new Grid(
                grid.name(),
                grid.baseMva(),
                buses.stream().map(grid::bus).toList(),
                branches.stream().map(grid::branch).map(this::moved).toList(),
                grid.loads().stream().map(at -> new Load(bus(at.bus()), at.p(), at.q())).toList(),
                grid.shunts().stream().map(at -> new Shunt(bus(at.bus()), at.g(), at.b())).toList(),
                grid.generators().stream()
                    .map(at -> Generator.of(bus(at.bus()), at.p(), at.voltage()))
                    .toList()));
  }

  private static List<Integer> permutation(int size) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, size).boxed().toList());
    Collections.shuffle(order, new Random(size));
    return order;
  }

  private int bus(int old) {
    return buses.indexOf(old);
  }

  private Branch moved(Branch old) {
    return new Branch(
        old.id(),
        old.name(),
        old.circuit(),
        old.kind(),
        bus(old.from()),
        bus(old.to()),
        old.section(),
        old.ratio(),
        old.shift(),
        old.fromClosed(),
        old.toClosed(),
        old.rating());
  }

  private Meter moved(Meter old) {
    int branch = old.isFlow() ? branches.indexOf(old.branch()) : Meter.AT_BUS;
    return Meter.of(old.id(), old.type(), bus(old.bus()), branch);
  }

  /** The same voltages on the shuffled grid. */
  public State of(State state) {
    return State.of(topology, bus -> state.vm(buses.get(bus)), bus -> state.va(buses.get(bus)));
  }

  /** The same readings on the shuffled grid. */
  public Sample of(Sample sample, boolean metersToo) {
    Scan scan = sample.scan();
    List<Integer> order =
        metersToo ? permutation(scan.size()) : IntStream.range(0, scan.size()).boxed().toList();
    return new Sample(
        of(sample.truth()),
        new Scan(
            scan.time(),
            order.stream().map(scan::meter).map(this::moved).toList(),
            order.stream().mapToDouble(scan::value).toArray(),
            order.stream().mapToDouble(scan::sigma).toArray()));
  }
}
