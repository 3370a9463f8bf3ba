package org.truebus.studies.internal.simulation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Shunt;
import org.truebus.core.grid.State;
import org.truebus.core.grid.TapChanger;
import org.truebus.core.grid.Topology;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Indication.Kind;
import org.truebus.studies.internal.common.Draws;

/**
 * What the operators do in a day: taps and banks follow the load, a generator stops for the night,
 * and branches are taken out. Whatever the network could not bear is left undone.
 */
final class Switchings {
  /** How far a tap moves between the trough and the peak. */
  private static final int TAP_TRAVEL = 3;

  /** The step of a transformer for which the network gives none. */
  private static final double USUAL_STEP = 0.00625;

  /** The most transformers that regulate, and the most banks. */
  private static final int MOST_REGULATING = 12;

  /** The most branches tried for one outage; each try costs load flows. */
  private static final int MOST_TRIES = 20;

  /** No operator takes out what would lower the lowest voltage by more than this, in pu. */
  private static final double MOST_SAG = 0.1;

  private final State base;
  private final Grid grid;
  private final int scans;
  private final Draws draws;
  private final BiFunction<Integer, List<Indication>, LoadFlow> flow;
  private final List<Point> points = new ArrayList<>();

  /** A status, tap or sections point, with its value in each scan. */
  private record Point(Indication place, IntToDoubleFunction value) {}

  /**
   * Plans a day.
   *
   * @param flow the load flow of a scan, with the network switched as given
   */
  Switchings(
      State base,
      int scans,
      int outages,
      Draws draws,
      BiFunction<Integer, List<Indication>, LoadFlow> flow) {
    this.base = base;
    this.scans = scans;
    this.draws = draws;
    this.flow = flow;
    grid = base.topology().grid();
    tryAdding(some(transformers()).stream().map(this::tap).toList(), 0, scans, true);
    tryAdding(some(banks()).stream().map(this::bank).toList(), 0, scans, true);
    stopAGenerator();
    if (outages > 0) {
      outage(17, 20, byLoading(branches()));
    }
    // The others have a slot each between 06:00 and 16:00, and last for half of it.
    for (int slot = 0; slot < outages - 1; slot++) {
      double hours = 10.0 / (outages - 1);
      List<Integer> branches = branches();
      outage(6 + slot * hours, 6 + (slot + 0.5) * hours, draws.sample(branches, branches.size()));
    }
  }

  /** What every point reports in a scan. */
  List<Indication> at(int scan) {
    return points.stream()
        .map(point -> point.place().withValue(point.value().applyAsDouble(scan)))
        .toList();
  }

  /** The first scan at or after an hour of the day. */
  int scanAt(double hour) {
    return (int) Math.min(scans - 1, Math.ceil(hour * scans / LoadCurve.HOURS));
  }

  /** From 0 in the trough to 1 at the peak. Taps and banks are moved on the hour. */
  private double demand(int scan) {
    double load = LoadCurve.at((int) ((long) scan * LoadCurve.HOURS / scans));
    return (load - LoadCurve.TROUGH) / (1 - LoadCurve.TROUGH);
  }

  private <T> List<T> some(List<T> all) {
    return draws.sample(all, Math.min(all.size(), MOST_REGULATING));
  }

  /** The branches in series that have no point yet. */
  private List<Integer> branches() {
    Set<Integer> taken =
        points.stream()
            .map(Point::place)
            .filter(place -> place.kind() == Kind.STATUS)
            .map(Indication::branch)
            .collect(Collectors.toSet());
    return IntStream.range(0, grid.branchCount())
        .filter(k -> base.topology().isSeries(k) && !taken.contains(k))
        .boxed()
        .toList();
  }

  private List<Integer> transformers() {
    return branches().stream()
        .filter(
            k -> grid.branch(k).kind() == Branch.Kind.TRANSFORMER && grid.branch(k).shift() == 0)
        .toList();
  }

  private List<Shunt> banks() {
    return grid.shunts().stream().filter(bank -> bank.b() != 0 && isSwitchable(bank)).toList();
  }

  private boolean isSwitchable(Equipment unit) {
    return !unit.id().isEmpty() && base.topology().isLive(unit.bus());
  }

  /** At the peak a tap stands as in the case, and at lighter load some steps higher. */
  private Point tap(int k) {
    Branch branch = grid.branch(k);
    TapChanger changer = branch.tapChanger();
    String id = "tap@" + branch.id();
    IntToDoubleFunction steps = scan -> Math.round(TAP_TRAVEL * (1 - demand(scan)));
    if (!changer.hasPosition(changer.position())) {
      return new Point(
          Indication.ofBranch(id, Kind.TAP_RATIO, k, 0),
          scan -> Math.rint(1e9 * (branch.ratio() + USUAL_STEP * steps.applyAsDouble(scan))) / 1e9);
    }
    int way = changer.hasPosition(changer.position() + TAP_TRAVEL) ? 1 : -1;
    return new Point(
        Indication.ofBranch(id, Kind.TAP_POSITION, k, 0),
        scan -> Math.max(changer.lowest(), changer.position() + way * steps.applyAsDouble(scan)));
  }

  /** Capacitors are in by day, and reactors by night. */
  private Point bank(Shunt bank) {
    Kind kind = bank.sections().size() > 1 ? Kind.SECTIONS : Kind.STATUS;
    String id = (kind == Kind.SECTIONS ? "sections@" : "status@") + bank.key();
    int most = kind == Kind.SECTIONS ? sectionsInService(bank) : 1;
    return new Point(
        Indication.ofEquipment(id, kind, bank.key(), 0),
        scan -> Math.round(most * (bank.b() > 0 ? demand(scan) : 1 - demand(scan))));
  }

  private static int sectionsInService(Shunt bank) {
    return IntStream.rangeClosed(1, bank.sectionCount())
        .boxed()
        .min(Comparator.comparingDouble(count -> Math.abs(bank.withSections(count).b() - bank.b())))
        .orElseThrow();
  }

  private void stopAGenerator() {
    Topology topology = base.topology();
    grid.generators().stream()
        .filter(unit -> isSwitchable(unit) && unit.p() > 0)
        .filter(
            unit -> topology.referenceBus(topology.island(topology.node(unit.bus()))) != unit.bus())
        .min(Comparator.comparingDouble(Generator::p))
        .ifPresent(
            unit ->
                tryOpening(
                    Indication.ofEquipment("status@" + unit.key(), Kind.STATUS, unit.key(), 0),
                    1,
                    5,
                    true));
  }

  /** The most loaded first; those without a rating after the others, by their flows. */
  private List<Integer> byLoading(List<Integer> branches) {
    Comparator<Integer> loading =
        Comparator.comparingDouble(
            k -> grid.branch(k).rating() > 0 ? power(k) / grid.branch(k).rating() : 0);
    return branches.stream().sorted(loading.thenComparingDouble(this::power).reversed()).toList();
  }

  private double power(int branch) {
    return Math.hypot(base.flow(branch).pFrom(), base.flow(branch).qFrom());
  }

  /** Opens the first branch that the network can spare. A radial one loses a small load instead. */
  private void outage(double from, double to, List<Integer> candidates) {
    if (!tryOutage(candidates.stream(), from, to, true)) {
      tryOutage(
          candidates.stream().sorted(Comparator.comparingDouble(this::power)), from, to, false);
    }
  }

  private boolean tryOutage(Stream<Integer> candidates, double from, double to, boolean whole) {
    for (int k : candidates.limit(MOST_TRIES).toList()) {
      if (tryOpening(
          Indication.ofBranch("status@" + grid.branch(k).id(), Kind.STATUS, k, 0),
          from,
          to,
          whole)) {
        return true;
      }
    }
    return false;
  }

  private boolean tryOpening(Indication place, double fromHour, double toHour, boolean whole) {
    int from = scanAt(fromHour);
    int to = Math.max(from + 1, scanAt(toHour));
    return tryAdding(
        List.of(new Point(place, scan -> scan >= from && scan < to ? 0 : 1)), from, to, whole);
  }

  /**
   * Keeps more points if the load flow solves with them at each hour of a period.
   *
   * @param whole whether every bus must also stay in its island
   */
  private boolean tryAdding(List<Point> more, int from, int to, boolean whole) {
    points.addAll(more);
    boolean bearable =
        more.isEmpty()
            || IntStream.concat(
                    IntStream.of(from, to - 1),
                    IntStream.range(0, LoadCurve.HOURS).map(this::scanAt))
                .filter(scan -> scan >= from && scan < to)
                .distinct()
                .allMatch(scan -> isBearable(flow.apply(scan, at(scan)), whole));
    if (!bearable) {
      points.subList(points.size() - more.size(), points.size()).clear();
    }
    return bearable;
  }

  private double lowestVoltage(State state) {
    return IntStream.range(0, grid.busCount())
        .filter(state.topology()::isLive)
        .mapToDouble(state::vm)
        .min()
        .orElse(0);
  }

  private boolean isBearable(LoadFlow solved, boolean whole) {
    Topology now = solved.state().topology();
    boolean intact =
        now.nodeCount() == base.topology().nodeCount()
            && now.islandCount() == base.topology().islandCount();
    return solved.converged()
        && lowestVoltage(solved.state()) > lowestVoltage(base) - MOST_SAG
        && (intact || !whole);
  }
}
