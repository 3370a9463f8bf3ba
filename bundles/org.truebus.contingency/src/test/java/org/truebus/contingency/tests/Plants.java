package org.truebus.contingency.tests;

import java.util.ArrayList;
import java.util.List;
import org.truebus.contingency.Rules;
import org.truebus.contingency.Security;
import org.truebus.contingency.Snapshot;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.PiSection;

/**
 * A network without losses, whose flows can be worked out by hand. Plants at A, B and C feed the
 * load at D by two lines each. E hangs on D, and F on E.
 *
 * <pre>
 * bus        A    B    C    D    E    F
 * load MW                 200   60   10
 * output   100   80   60        30
 * capacity 400  200  100        40
 * </pre>
 */
final class Plants {
  private Plants() {}

  static Grid grid() {
    List<Bus> buses = new ArrayList<>();
    for (String id : "A B C D E F".split(" ")) {
      Bus.Role role =
          id.equals("A") ? Bus.Role.REFERENCE : "BCE".contains(id) ? Bus.Role.PV : Bus.Role.PQ;
      buses.add(new Bus(id, "", 0, role, true, 1, 0, 0.9, 1.1, ""));
    }
    List<Branch> lines = new ArrayList<>();
    for (String id : "AD1 AD2 BD1 BD2 CD1 CD2 DE EF".split(" ")) {
      int from = id.charAt(0) - 'A';
      int to = id.charAt(1) - 'A';
      double rating = from == 0 ? 0.9 : 3;
      PiSection section = PiSection.of(0, 0.05, 0);
      lines.add(
          new Branch(id, "", "", Branch.Kind.LINE, from, to, section, 1, 0, true, true, rating));
    }
    return new Grid(
        "plants",
        100,
        buses,
        lines,
        List.of(new Load(3, 2, 0, "D"), new Load(4, 0.6, 0, "E"), new Load(5, 0.1, 0, "F")),
        List.of(),
        // The reference unit's schedule is not what it gives.
        List.of(unit("A", 0, 4), unit("B", 0.8, 2), unit("C", 0.6, 1), unit("E", 0.3, 0.4)));
  }

  private static Generator unit(String id, double p, double capacity) {
    return new Generator(id.charAt(0) - 'A', p, 0, 1, 0, capacity, -9, 9, 0, 0, id);
  }

  static Security solved() {
    return Security.of(Snapshot.of(grid()), Rules.DEFAULTS);
  }

  /** In MW, for each unit in service. */
  static double[] outputs(Security security) {
    return security.grid().generators().stream().mapToDouble(unit -> 100 * unit.p()).toArray();
  }
}
