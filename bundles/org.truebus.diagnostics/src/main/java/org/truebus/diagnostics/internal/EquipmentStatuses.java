package org.truebus.diagnostics.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Change;
import org.truebus.core.diagnosis.Diagnostic;
import org.truebus.core.diagnosis.Effect;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.diagnosis.Names;
import org.truebus.core.diagnosis.Trouble;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Shunt;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Finding.Kind;
import org.truebus.core.plugin.Finding.Subject;

/**
 * Banks that are switched otherwise than on record, and units that are running though recorded as
 * off.
 */
public final class EquipmentStatuses implements Diagnostic {
  @Override
  public List<Hypothesis> propose(Trouble trouble) {
    Case given = trouble.given();
    List<Hypothesis> found = new ArrayList<>();
    for (int bus : trouble.buses()) {
      for (Equipment each : trouble.estimate().problem().topology().units().equipmentAt(bus)) {
        if (each instanceof Shunt bank) {
          found.add(new Switched(bank, true, Optional.empty()));
          steps(bank)
              .filter(step -> !step.equals(bank))
              .forEach(step -> found.add(new Switched(bank, true, Optional.of(step))));
        }
      }
    }
    for (Equipment off : given.grid().outOfService()) {
      if (off instanceof Shunt bank && trouble.buses().contains(bank.bus())) {
        Stream.concat(Stream.of(bank), steps(bank))
            .distinct()
            .forEach(step -> found.add(new Switched(bank, false, Optional.of(step))));
      } else if (trouble.meters().stream()
          .anyMatch(i -> given.scan().meter(i).equipment().equals(Optional.of(off.key())))) {
        found.add(new Switched(off, false, Optional.of(off)));
      }
    }
    return found;
  }

  private static Stream<Shunt> steps(Shunt bank) {
    return IntStream.rangeClosed(1, bank.sections().size()).mapToObj(bank::withSections);
  }

  /** Equipment is as {@code real} has it, or off if that is empty. */
  private record Switched(Equipment recorded, boolean wasOn, Optional<Equipment> real)
      implements Hypothesis {
    @Override
    public List<Integer> buses() {
      return List.of(recorded.bus());
    }

    /** Among many steps one fits by chance, so each is the dearer. */
    @Override
    public double price(double badMeter, double amount) {
      return badMeter
          + Prices.BANK
          + (recorded instanceof Shunt bank ? 2 * Math.log(bank.sectionCount()) : 0);
    }

    @Override
    public Case apply(Case before, double amount) {
      Grid grid = before.grid();
      Set<Equipment> off = new HashSet<>(grid.outOfService());
      List<Equipment> all =
          grid.equipment().stream()
              .map(each -> each.equals(recorded) ? real.orElse(each) : each)
              .toList();
      real.ifPresentOrElse(off::remove, () -> off.add(recorded));
      Case after = before.with(grid.withEquipment(all, each -> !off.contains(each)));
      return recorded instanceof Shunt ? after : after.with(withoutZeroInjection(before.scan()));
    }

    private Scan withoutZeroInjection(Scan scan) {
      double[] values = scan.values();
      Arrays.setAll(
          values,
          i ->
              scan.meter(i).bus() == recorded.bus()
                      && scan.meter(i).isInjection()
                      && scan.sigma(i) == 0
                  ? Double.NaN
                  : values[i]);
      return scan.withValues(values);
    }

    @Override
    public Optional<Effect> effect(Estimate estimate) {
      if (!wasOn || !(recorded instanceof Shunt bank)) {
        return Optional.empty();
      }
      double squared = Math.pow(estimate.state().vm(bank.bus()), 2);
      double p = squared * (real.map(Shunt.class::cast).map(Shunt::g).orElse(0.0) - bank.g());
      double q = -squared * (real.map(Shunt.class::cast).map(Shunt::b).orElse(0.0) - bank.b());
      Change change = Change.ofShunt(bank.bus(), p, q);
      for (int i : estimate.problem().equations().metersAt(bank.bus()).toArray()) {
        Meter meter = estimate.problem().meter(i);
        if (meter.equipment().equals(Optional.of(bank.key()))) {
          change = change.plus(Change.ofReading(i, meter.type() == MeterType.P ? -p : -q));
        }
      }
      return Optional.of(new Effect(change, List.of(), List.of()));
    }

    @Override
    public Finding finding(Case before, double amount, double sigma) {
      Grid grid = before.grid();
      String bus = grid.bus(recorded.bus()).id();
      String id = recorded.id().isEmpty() ? bus : recorded.id();
      String message =
          "The status of %s %s at bus %s looks wrong: it is recorded as %s, but the readings fit it being %s."
              .formatted(
                  recorded.kind().code(),
                  id,
                  bus,
                  words(grid, Optional.of(recorded).filter(each -> wasOn)),
                  words(grid, real));
      return Finding.of(Kind.TOPOLOGY, Subject.valueOf(recorded.kind().name()), id, message);
    }

    private static String words(Grid grid, Optional<Equipment> state) {
      return state
          .map(
              each ->
                  each instanceof Shunt bank
                      ? "on with " + Names.power(grid, MeterType.Q, bank.b())
                      : "on")
          .orElse("off");
    }
  }
}
