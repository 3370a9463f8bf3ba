package org.truebus.testkit.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Bus.Role;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.Shunt;

/** Small made-up networks that hold everything a plug-in may meet. */
public final class SampleGrids {
  /** The bus of the mesh that has neither load nor generation. */
  public static final int EMPTY_BUS = 3;

  /** The bus of the mesh that hangs on a single line. */
  public static final int SPUR_BUS = 8;

  private SampleGrids() {}

  /** Nine buses, with parallel lines, a tap, a phase shifter, a capacitor and a spur. */
  public static Grid mesh() {
    List<Bus> buses = new ArrayList<>();
    buses.add(new Bus("1", "", 0, Role.REFERENCE, true, 1.04, 0.2));
    IntStream.rangeClosed(2, 9).forEach(n -> buses.add(Bus.of("" + n, n == 3 ? Role.PV : Role.PQ)));
    List<Branch> branches =
        List.of(
            Branch.line("1-2a", 0, 1, 0.02, 0.08, 0.04),
            Branch.line("1-2b", 1, 0, 0.025, 0.09, 0.04),
            Branch.line("2-3", 1, 2, 0.03, 0.12, 0.03),
            Branch.line("1-4", 0, 3, 0.015, 0.07, 0.05),
            Branch.line("3-4", 2, 3, 0.02, 0.1, 0.02),
            Branch.line("4-5", 3, 4, 0.002, 0.11, 0).withTap(0.96, 0),
            Branch.line("2-6", 1, 5, 0.003, 0.14, 0).withTap(0.98, Math.toRadians(4)),
            Branch.line("5-6", 4, 5, 0.04, 0.13, 0.01),
            Branch.line("5-7", 4, 6, 0.05, 0.15, 0.01),
            Branch.line("6-8", 5, 7, 0.03, 0.1, 0.01),
            Branch.line("7-8", 6, 7, 0.06, 0.17, 0.01),
            Branch.line("8-9", 7, 8, 0.04, 0.09, 0));
    List<Load> loads =
        List.of(
            new Load(1, 0.5, 0.15),
            new Load(4, 0.25, 0.08),
            new Load(5, 0.2, 0.06),
            new Load(6, 0.3, 0.1),
            new Load(7, 0.15, 0.05),
            new Load(8, 0.1, 0.03));
    List<Generator> generators = List.of(Generator.of(0, 1, 1.04), Generator.of(2, 0.5, 1.03));
    return new Grid("mesh", 100, buses, branches, loads, List.of(new Shunt(6, 0, 0.1)), generators);
  }

  /**
   * The mesh with a bus behind a closed switch, a line that is open at one end, a dead bus, and a
   * second island.
   */
  public static Grid switched() {
    Grid mesh = mesh();
    return new Grid(
        "switched",
        mesh.baseMva(),
        joined(
            mesh.buses(),
            Bus.of("coupled", Role.PQ),
            Bus.of("dead", Role.PQ),
            Bus.of("island load", Role.PQ),
            new Bus("island source", "", 0, Role.REFERENCE, true, 1.01, -0.4)),
        joined(
            mesh.branches(),
            Branch.switchBetween("coupler", 4, 9, true),
            Branch.line("feeder", 9, 7, 0.05, 0.2, 0.01),
            Branch.switchBetween("isolator", 5, 10, false),
            Branch.line("stub", 2, 6, 0.03, 0.2, 0.06).withStatus(true, false),
            Branch.line("island line", 11, 12, 0.02, 0.1, 0.02)),
        joined(mesh.loads(), new Load(9, 0.12, 0.04), new Load(11, 0.3, 0.1)),
        mesh.shunts(),
        joined(mesh.generators(), Generator.of(12, 0.3, 1.01)));
  }

  /** A grid with all its loads multiplied by a factor. */
  public static Grid loaded(Grid grid, double factor) {
    List<Load> loads =
        grid.loads().stream()
            .map(load -> new Load(load.bus(), factor * load.p(), factor * load.q()))
            .toList();
    return grid.withSchedule(loads, grid.generators());
  }

  @SafeVarargs
  private static <T> List<T> joined(List<T> first, T... more) {
    List<T> all = new ArrayList<>(first);
    for (T element : more) {
      all.add(element);
    }
    return all;
  }
}
