package org.truebus.engine.internal.diagnosis;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Finding.Kind;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.engine.internal.diagnosis.PowerBalances.Balance;

/** What is wrong with a scan on its face, before any estimate. */
public final class Plausibility {
  /** In sigmas. Clean readings pass even in the largest networks. */
  private static final double CONTRADICTION = 5.5;

  /** Exact readings have been rounded by whoever wrote them. */
  private static final double ROUNDING = 1e-6;

  /** Of each sort of finding; one more says how many were left out. */
  private static final int MOST = 100;

  private final ClassMistakes classes;
  private final Scan scan;
  private final Grid grid;
  private final BitSet explained;
  private final List<Finding> findings;

  private Plausibility(ClassMistakes classes, BitSet explained) {
    this.classes = classes;
    this.explained = explained;
    scan = classes.scan;
    grid = classes.equations.topology().grid();
    findings = new ArrayList<>(classes.findings());
  }

  /** Every finding. */
  public static List<Finding> findings(MeterEquations equations, Scan scan) {
    List<Finding> all = unexplained(new ClassMistakes(equations, scan), new BitSet());
    Grid grid = equations.topology().grid();
    DarkAreas.in(equations, scan).forEach(area -> all.add(area.suspected(grid, scan)));
    return all;
  }

  /** The findings, less the balances that the given bad meters account for. */
  public static List<Finding> unexplained(ClassMistakes classes, BitSet bad) {
    Plausibility check = new Plausibility(classes, bad);
    // A mistake in a whole class would trip every other test, to no purpose.
    boolean noClassMistake = classes.findings().isEmpty();
    check.limits(noClassMistake);
    check.idleEquipment();
    if (noClassMistake) {
      check.balances();
    }
    return check.findings;
  }

  private void limits(boolean physical) {
    List<Finding> found = new ArrayList<>();
    for (BadMeter bad : Limits.violations(classes.equations, scan, physical)) {
      Meter meter = scan.meter(bad.meter());
      String message =
          "Meter %s reads %s, %s."
              .formatted(
                  meter.id(), Names.reading(grid, meter, scan.value(bad.meter())), bad.evidence());
      found.add(
          Finding.of(Kind.PLAUSIBILITY, Subject.METER, meter.id(), message)
              .withMeters(List.of(meter.id())));
    }
    addSome(found, "readings are out of bounds");
  }

  /** Readings other than zero on open branch ends and dead buses. */
  private void idleEquipment() {
    Map<Integer, List<Integer>> byBranch = new TreeMap<>();
    Map<Integer, List<Integer>> byBus = new TreeMap<>();
    Map<EquipmentId, List<Integer>> byEquipment = new LinkedHashMap<>();
    for (int i = 0; i < scan.size(); i++) {
      if (!classes.equations.isEnergized(i)
          && !scan.meter(i).type().isAngle()
          && Math.abs(scan.value(i)) > tolerance(classes.balances.variance(i))) {
        Meter meter = scan.meter(i);
        if (meter.equipment().isPresent() && classes.equations.topology().isLive(meter.bus())) {
          byEquipment.computeIfAbsent(meter.equipment().get(), key -> new ArrayList<>()).add(i);
          continue;
        }
        Map<Integer, List<Integer>> places = meter.isFlow() ? byBranch : byBus;
        places
            .computeIfAbsent(meter.isFlow() ? meter.branch() : meter.bus(), k -> new ArrayList<>())
            .add(i);
      }
    }
    List<Finding> found = new ArrayList<>();
    byBranch.forEach(
        (branch, meters) -> {
          String state = grid.branch(branch).closed() ? " is dead" : " is recorded as open";
          String what = Names.capitalized(Names.branch(grid, branch)) + state;
          found.add(notIdle(Subject.BRANCH, grid.branch(branch).id(), what, meters));
        });
    byBus.forEach(
        (bus, meters) -> {
          String id = grid.bus(bus).id();
          found.add(notIdle(Subject.BUS, id, "Bus " + id + " is dead in the model", meters));
        });
    byEquipment.forEach(
        (key, meters) ->
            found.add(
                notIdle(
                    Subject.valueOf(key.kind().name()),
                    key.id(),
                    Names.capitalized(key.kind().code())
                        + " "
                        + key.id()
                        + " is recorded as out of service",
                    meters)));
    addSome(found, "open branches and dead buses have readings");
  }

  private Finding notIdle(Subject subject, String id, String what, List<Integer> meters) {
    Meter first = scan.meter(meters.get(0));
    String message =
        "%s, but meter %s reads %s. A status may be wrong."
            .formatted(what, first.id(), Names.reading(grid, first, scan.value(meters.get(0))));
    return Finding.of(Kind.TOPOLOGY, subject, id, message).withMeters(ids(meters));
  }

  private void balances() {
    List<Finding> buses = new ArrayList<>();
    classes.balances.forEachBus(balance -> compare(balance, buses));
    addSome(buses, "bus balances fail");
    List<Finding> branches = new ArrayList<>();
    classes.balances.forEachBranch(balance -> compare(balance, branches));
    addSome(branches, "pairs of branch ends disagree");
  }

  private void compare(Balance balance, List<Finding> found) {
    double reading = scan.value(balance.meter);
    double variance = balance.variance + classes.balances.variance(balance.meter);
    if (Math.abs(reading - balance.expected) <= tolerance(variance) + balance.allowance) {
      return;
    }
    List<Integer> partners = classes.balances.partners(balance.meter);
    if (partners.stream().anyMatch(explained::get)) {
      return;
    }
    Meter meter = scan.meter(balance.meter);
    String read = Names.power(grid, meter.type(), reading);
    String expected = Names.power(grid, meter.type(), balance.expected);
    String bus = grid.bus(meter.bus()).id();
    Finding finding;
    if (meter.isFlow()) {
      String message =
          "The ends of %s disagree: meter %s reads %s, but the other end implies about %s."
              .formatted(Names.branch(grid, meter.branch()), meter.id(), read, expected);
      finding =
          Finding.of(Kind.PLAUSIBILITY, Subject.BRANCH, grid.branch(meter.branch()).id(), message);
    } else {
      String message =
          "Bus %s does not balance: meter %s reads an injection of %s, but the flows add up to about %s."
              .formatted(bus, meter.id(), read, expected);
      finding = Finding.of(Kind.PLAUSIBILITY, Subject.BUS, bus, message);
    }
    found.add(finding.withMeters(ids(partners)));
  }

  private static double tolerance(double variance) {
    return CONTRADICTION * Math.sqrt(variance) + ROUNDING;
  }

  private List<String> ids(List<Integer> meters) {
    return meters.stream().map(i -> scan.meter(i).id()).toList();
  }

  private void addSome(List<Finding> found, String what) {
    findings.addAll(found.subList(0, Math.min(MOST, found.size())));
    if (found.size() > MOST) {
      String message =
          "In all, %d %s; the first %d are listed.".formatted(found.size(), what, MOST);
      findings.add(Finding.general(found.get(0).kind(), message));
    }
  }
}
