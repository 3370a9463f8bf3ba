package org.truebus.acceptance.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.Shunt;

/** Draws a small network whose buses are letters. A is the source; branch AB joins A to B. */
final class Sketch {
  private final List<Bus> buses = new ArrayList<>();
  private final List<Branch> branches = new ArrayList<>();
  private final List<Load> loads = new ArrayList<>();
  private final List<Shunt> shunts = new ArrayList<>();
  private final List<Generator> generators = new ArrayList<>(List.of(Generator.of(0, 0, 1)));

  /** Lines of a usual impedance, such as "AB BC". */
  static Sketch of(String lines) {
    Sketch sketch = new Sketch();
    Arrays.stream(lines.split(" ")).forEach(id -> sketch.line(id, 0.01, 0.06, 0.02));
    return sketch;
  }

  Sketch line(String id, double r, double x, double b) {
    branches.add(Branch.line(id, bus(id.charAt(0)), bus(id.charAt(1)), r, x, b));
    return this;
  }

  Sketch transformer(String id, double ratio, double degrees) {
    return line(id, 0.002, 0.08, 0).change(id, b -> b.withTap(ratio, Math.toRadians(degrees)));
  }

  Sketch breaker(String id, boolean closed) {
    branches.add(Branch.switchBetween(id, bus(id.charAt(0)), bus(id.charAt(1)), closed));
    return this;
  }

  Sketch change(String id, UnaryOperator<Branch> change) {
    branches.replaceAll(branch -> branch.id().equals(id) ? change.apply(branch) : branch);
    return this;
  }

  /** A usual load at each of some buses, such as "BC". */
  Sketch loads(String letters) {
    letters.chars().forEach(letter -> load((char) letter, 0.3, 0.1));
    return this;
  }

  Sketch load(char bus, double p, double q) {
    loads.add(new Load(bus(bus), p, q));
    return this;
  }

  Sketch capacitor(char bus, double b) {
    shunts.add(new Shunt(bus(bus), 0, b));
    return this;
  }

  Sketch generator(char bus) {
    generators.add(Generator.of(bus(bus), 0.1, 1.02));
    return this;
  }

  private int bus(char letter) {
    while (buses.size() <= letter - 'A') {
      String id = Character.toString('A' + buses.size());
      buses.add(Bus.of(id, buses.isEmpty() ? Bus.Role.REFERENCE : Bus.Role.PQ));
    }
    return letter - 'A';
  }

  Grid grid() {
    return new Grid("sketch", 100, buses, branches, loads, shunts, generators);
  }
}
