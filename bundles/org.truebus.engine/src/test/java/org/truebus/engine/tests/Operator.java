package org.truebus.engine.tests;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Shunt;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Indication.Kind;

/** Switches a true network, and notes what SCADA would report of it. */
final class Operator {
  private final List<Indication> unreported = new ArrayList<>();
  private Grid grid;

  Operator(Grid grid) {
    this.grid = grid;
  }

  Grid grid() {
    return grid;
  }

  /** What has changed since the last call. */
  List<Indication> report() {
    List<Indication> said = List.copyOf(unreported);
    unreported.clear();
    return said;
  }

  void branch(int k, boolean closed) {
    grid = grid.withBranch(k, grid.branch(k).withStatus(closed, closed));
    say(Indication.ofBranch("status" + k, Kind.STATUS, k, closed ? 1 : 0));
  }

  void end(int k, boolean atFrom, boolean closed) {
    Branch was = grid.branch(k);
    grid =
        grid.withBranch(
            k,
            was.withStatus(atFrom ? closed : was.fromClosed(), atFrom ? was.toClosed() : closed));
    say(Indication.ofEnd("end" + k + atFrom, k, atFrom ? was.from() : was.to(), closed));
  }

  /** Switches every branch between some buses and the others. */
  void border(IntPredicate inside, boolean closed) {
    IntStream.range(0, grid.branchCount())
        .filter(k -> inside.test(grid.branch(k).from()) != inside.test(grid.branch(k).to()))
        .forEach(k -> branch(k, closed));
  }

  void equipment(EquipmentId key, boolean inService) {
    List<Equipment> off = grid.outOfService();
    grid =
        grid.withEquipment(
            grid.equipment(), unit -> unit.key().equals(key) ? inService : !off.contains(unit));
    say(Indication.ofEquipment("status" + key, Kind.STATUS, key, inService ? 1 : 0));
  }

  void sections(Shunt bank, int count) {
    List<Equipment> off = grid.outOfService();
    grid =
        grid.withEquipment(
            grid.equipment().stream()
                .map(unit -> unit.key().equals(bank.key()) ? bank.withSections(count) : unit)
                .toList(),
            unit -> unit.key().equals(bank.key()) ? count > 0 : !off.contains(unit));
    say(Indication.ofEquipment("sections" + bank.id(), Kind.SECTIONS, bank.key(), count));
  }

  void position(int k, int position) {
    Branch was = grid.branch(k);
    grid = grid.withBranch(k, was.withTap(was.tapChanger().step(position).ratio(), 0));
    say(Indication.ofBranch("position" + k, Kind.TAP_POSITION, k, position));
  }

  void tap(int k, double ratio, double shift) {
    grid = grid.withBranch(k, grid.branch(k).withTap(ratio, shift));
    say(Indication.ofBranch("ratio" + k, Kind.TAP_RATIO, k, ratio));
    say(Indication.ofBranch("shift" + k, Kind.TAP_SHIFT, k, shift));
  }

  private void say(Indication said) {
    unreported.removeIf(earlier -> earlier.id().equals(said.id()));
    unreported.add(said);
  }
}
