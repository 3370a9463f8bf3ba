package org.truebus.diagram.internal.paint;

import java.util.List;
import java.util.Map;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Meter;

/**
 * Results as the diagram shows them. Elements that a map lacks are drawn plain.
 *
 * @param suggested meters that are not in the network, and that a click adds
 * @param stale whether the network has changed since the results were computed
 */
public record Overlay(
    Map<Bus, Voltage> buses,
    Map<Branch, Flow> flows,
    Map<Meter, Verdict> meters,
    List<Meter> suggested,
    boolean stale) {
  public static final Overlay NONE = new Overlay(Map.of(), Map.of(), Map.of(), List.of(), false);

  /** Half the last digit on show: a bus that is held at its limit is not beyond it. */
  private static final double VOLTAGE_MARGIN = 5e-5;

  /** What is known of a bus. */
  public enum Sight {
    SEEN,
    UNOBSERVABLE,
    DEAD
  }

  /** The part that a meter played. */
  public enum Mark {
    GOOD,
    BAD,
    CRITICAL,
    UNUSED
  }

  /** In pu and degrees; NaN if unknown. */
  public record Voltage(Sight sight, double vm, double va) {}

  /** MW and Mvar into the from end, and the loading in percent, which is NaN without a rating. */
  public record Flow(double p, double q, double loading) {}

  /** A meter's mark, with its reading and what it should have read, in its own unit. */
  public record Verdict(Mark mark, double value, double estimate) {}

  public Overlay withStale(boolean outdated) {
    return new Overlay(buses, flows, meters, suggested, outdated);
  }

  public Overlay withSuggested(List<Meter> others) {
    return new Overlay(buses, flows, meters, others, stale);
  }

  public Sight sight(Bus bus) {
    Voltage voltage = buses.get(bus);
    if (!bus.isInService()) {
      return Sight.DEAD;
    }
    return voltage == null ? Sight.SEEN : voltage.sight();
  }

  /** The pu by which a voltage is above its limits; negative below them, and otherwise 0. */
  public double excess(Bus bus) {
    Voltage voltage = buses.get(bus);
    if (voltage == null || sight(bus) != Sight.SEEN) {
      return 0;
    } else if (voltage.vm() > bus.getVmMax() + VOLTAGE_MARGIN) {
      return voltage.vm() - bus.getVmMax();
    }
    return voltage.vm() < bus.getVmMin() - VOLTAGE_MARGIN ? voltage.vm() - bus.getVmMin() : 0;
  }

  public boolean isOverloaded(Branch branch) {
    Flow flow = flows.get(branch);
    return flow != null && flow.loading() > 100;
  }

  public Mark mark(Meter meter) {
    Verdict verdict = meters.get(meter);
    if (!meter.isEnabled()) {
      return Mark.UNUSED;
    } else if (verdict != null) {
      return verdict.mark();
    }
    return Double.isNaN(meter.getValue()) ? Mark.UNUSED : Mark.GOOD;
  }
}
