package org.truebus.engine.internal.wording;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.truebus.core.diagnosis.Names;
import org.truebus.core.diagnosis.PowerBalances;
import org.truebus.core.diagnosis.PowerBalances.Balance;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Finding.Kind;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.engine.internal.prepare.ImpossibleReadings;

/** What is wrong with a scan on its face, before any estimate. */
public final class PlausibilityFindings {
  /** In sigmas. Clean readings pass even in the largest networks. */
  private static final double CONTRADICTION = 5.5;

  /** Exact readings have been rounded by whoever wrote them. */
  private static final double ROUNDING = 1e-6;

  /** Of each sort of finding; one more says how many were left out. */
  private static final int MOST = 100;

  private final MeterEquations equations;

  private final Scan scan;
  private final Grid grid;
  private final BitSet explained;
  private final BitSet fitting;
  private final List<Finding> findings = new ArrayList<>();

  private PlausibilityFindings(
      MeterEquations equations, Scan scan, BitSet explained, BitSet fitting) {
    this.fitting = fitting;
    this.equations = equations;
    this.scan = scan;
    this.explained = explained;
    grid = equations.topology().grid();
  }

  /**
   * The findings, less the balances that some bad meters account for.
   *
   * @param fitting the meters that an estimate fits, which is a sharper test than their balance
   * @param classMistake whether a whole class of readings is wrong, which would trip most tests to
   *     no purpose
   */
  public static List<Finding> of(
      MeterEquations equations, Scan scan, BitSet bad, BitSet fitting, boolean classMistake) {
    PlausibilityFindings check = new PlausibilityFindings(equations, scan, bad, fitting);
    boolean singly = !check.voltageUnit() && !classMistake;
    check.limits(singly);
    check.idleEquipment();
    if (singly && check.hasLooseReadings()) {
      check.balances();
    }
    return check.findings;
  }

  private boolean voltageUnit() {
    int impossible = 0;
    for (int i : equations.metersOf(MeterType.V).toArray()) {
      if (equations.isEnergized(i) && Math.abs(scan.value(i)) > CONTRADICTION * scan.sigma(i)) {
        impossible += scan.value(i) > 2 || scan.value(i) < 0.3 ? 1 : -1;
      }
    }
    if (impossible > 0) {
      findings.add(
          Finding.general(
              Kind.PLAUSIBILITY,
              "Most voltage readings are far from 1 pu, so their unit is probably wrong. A reading in kV or V needs that in its unit column, and the right base kV at its bus."));
    }
    return impossible > 0;
  }

  private void limits(boolean physical) {
    List<Finding> found = new ArrayList<>();
    for (BadMeter bad : ImpossibleReadings.violations(equations, scan, physical)) {
      Meter meter = scan.meter(bad.meter());
      String message =
          "Meter %s reads %s, %s."
              .formatted(
                  meter.id(), Names.reading(grid, meter, scan.value(bad.meter())), bad.evidence());
      found.add(
          Finding.of(Kind.PLAUSIBILITY, Subject.METER, meter.id(), message)
              .withMeters(List.of(meter.id())));
    }
    findings.addAll(capped(found, "readings are out of bounds"));
  }

  /** Readings other than zero on open branch ends and dead buses. */
  private void idleEquipment() {
    Map<Integer, List<Integer>> byBranch = new TreeMap<>();
    Map<Integer, List<Integer>> byBus = new TreeMap<>();
    Map<EquipmentId, List<Integer>> byEquipment = new LinkedHashMap<>();
    for (int i = 0; i < scan.size(); i++) {
      if (!equations.isEnergized(i)
          && !scan.meter(i).type().isAngle()
          && Math.abs(scan.value(i))
              > tolerance(Math.pow(scan.sigma(i), 2) + Math.pow(scan.meter(i).biasSigma(), 2))) {
        Meter meter = scan.meter(i);
        if (meter.equipment().isPresent() && equations.topology().isLive(meter.bus())) {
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
    findings.addAll(capped(found, "open branches and dead buses have readings"));
  }

  private Finding notIdle(Subject subject, String id, String what, List<Integer> meters) {
    Meter first = scan.meter(meters.get(0));
    String message =
        "%s, but meter %s reads %s. A status may be wrong."
            .formatted(what, first.id(), Names.reading(grid, first, scan.value(meters.get(0))));
    return Finding.of(Kind.TOPOLOGY, subject, id, message).withMeters(ids(meters));
  }

  /** Whether a power reading neither fits nor is accounted for. Only then can a balance be news. */
  private boolean hasLooseReadings() {
    BitSet loose = (BitSet) fitting.clone();
    loose.or(explained);
    loose.flip(0, scan.size());
    return loose.stream()
        .anyMatch(
            i -> scan.meter(i).type().isPower() && !scan.isLost(i) && equations.isEnergized(i));
  }

  private void balances() {
    PowerBalances balances = new PowerBalances(equations, scan);
    List<Finding> buses = new ArrayList<>();
    balances.forEachBus(balance -> compare(balances, balance, buses));
    findings.addAll(capped(buses, "bus balances fail"));
    List<Finding> branches = new ArrayList<>();
    balances.forEachBranch(balance -> compare(balances, balance, branches));
    findings.addAll(capped(branches, "pairs of branch ends disagree"));
  }

  private void compare(PowerBalances balances, Balance balance, List<Finding> found) {
    double reading = scan.value(balance.meter());
    double variance = balance.variance() + balances.variance(balance.meter());
    if (Math.abs(reading - balance.expected()) <= tolerance(variance) + balance.allowance()) {
      return;
    }
    List<Integer> partners = balances.partners(balance.meter());
    if (partners.stream().anyMatch(explained::get) || partners.stream().allMatch(fitting::get)) {
      return;
    }
    Meter meter = scan.meter(balance.meter());
    String read = Names.power(grid, meter.type(), reading);
    String expected = Names.power(grid, meter.type(), balance.expected());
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

  /** The first findings of one sort, and one more that gives their number. */
  static List<Finding> capped(List<Finding> found, String what) {
    List<Finding> listed = new ArrayList<>(found.subList(0, Math.min(MOST, found.size())));
    if (found.size() > MOST) {
      String message =
          "In all, %d %s; the first %d are listed.".formatted(found.size(), what, MOST);
      listed.add(Finding.general(found.get(0).kind(), message));
    }
    return listed;
  }
}
