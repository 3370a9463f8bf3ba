package org.truebus.diagnostics.internal;

import java.util.List;
import java.util.Optional;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Change;
import org.truebus.core.diagnosis.Diagnostic;
import org.truebus.core.diagnosis.Effect;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.diagnosis.Names;
import org.truebus.core.diagnosis.Trouble;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Finding.Kind;
import org.truebus.core.plugin.Finding.Subject;

/**
 * An exact reading is always met, so a wrong one, such as a zero injection at a bus that has a load
 * after all, makes the meters around it look bad.
 */
public final class ExactReadings implements Diagnostic {
  @Override
  public List<Hypothesis> propose(Trouble trouble) {
    Problem problem = trouble.estimate().problem();
    return trouble.buses().stream()
        .flatMapToInt(problem.equations()::metersAt)
        .filter(i -> problem.isInUse(i) && problem.isExact(i))
        .<Hypothesis>mapToObj(i -> new Wrong(i, problem.meter(i).bus()))
        .toList();
  }

  /**
   * The reading should be higher by the amount. The user has declared it exact, so the result keeps
   * to it.
   */
  private record Wrong(int meter, int bus) implements Hypothesis {
    @Override
    public List<Integer> buses() {
      return List.of(bus);
    }

    @Override
    public double price(double badMeter, double amount) {
      return badMeter + Prices.EXACT_READING;
    }

    @Override
    public boolean hasAmount() {
      return true;
    }

    @Override
    public boolean corrects() {
      return false;
    }

    @Override
    public Case apply(Case before, double amount) {
      return before.with(before.scan().withValue(meter, before.scan().value(meter) + amount));
    }

    @Override
    public Optional<Effect> effect(Estimate estimate) {
      return Optional.of(Effect.free(List.of(Change.ofReading(meter, -1))));
    }

    @Override
    public Finding finding(Case before, double amount, double sigma) {
      Grid grid = before.grid();
      Meter exact = before.scan().meter(meter);
      double value = before.scan().value(meter);
      String message =
          "The exact reading %s looks wrong: it is %s at bus %s, but the other meters give %s. Give it a sigma, or enter the missing load or generator."
              .formatted(
                  exact.id(),
                  Names.reading(grid, exact, value),
                  grid.bus(bus).id(),
                  Names.reading(grid, exact, value + amount));
      return Finding.of(Kind.PLAUSIBILITY, Subject.METER, exact.id(), message)
          .withValue((value + amount) * exact.scale(grid))
          .withMeters(List.of(exact.id()));
    }
  }
}
