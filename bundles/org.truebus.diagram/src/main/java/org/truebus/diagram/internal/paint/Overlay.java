package org.truebus.diagram.internal.paint;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Meter;

/**
 * Results as the diagram shows them. Elements that a map lacks are drawn plain.
 *
 * @param alarms the limits that the engine found broken
 * @param changes what differs from the network on record
 * @param flagged the elements that a finding is about
 * @param suggested meters that are not in the network, and that a click adds
 * @param stale whether the results no longer hold
 */
public record Overlay(
    Map<Bus, Voltage> buses,
    Map<Branch, Flow> flows,
    Map<Equipment, Power> powers,
    Map<Meter, Verdict> meters,
    Map<Element, Alarm> alarms,
    Map<Element, Change> changes,
    Set<Element> flagged,
    List<Meter> suggested,
    boolean stale) {
  public static final Overlay NONE =
      new Overlay(
          Map.of(), Map.of(), Map.of(), Map.of(), Map.of(), Map.of(), Set.of(), List.of(), false);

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

  /** The ways in which a limit is broken. */
  public enum Breach {
    OVERLOAD,
    HIGH_VOLTAGE,
    LOW_VOLTAGE,
    UNSUPPLIED
  }

  /** What can be switched. */
  public enum Status {
    FROM_CLOSED,
    TO_CLOSED,
    IN_SERVICE
  }

  /**
   * A broken limit: the loading in percent, the voltage in pu, or the MW lost; and its probability,
   * which is NaN for a load flow.
   */
  public record Alarm(Breach breach, double value, double probability) {}

  /**
   * How an element was solved, where that is not as on record.
   *
   * @param words a few for each difference, such as "open"
   * @param corrected whether the analog readings say so, and not telemetry
   */
  public record Change(Map<Status, Boolean> statuses, List<String> words, boolean corrected) {
    /**
     * How much its mark is enlarged. Many taps are off their record, and from afar would hide the
     * rest.
     */
    double scale(double zoom) {
      return corrected || !statuses.isEmpty() ? Picture.emphasis(zoom) : 1;
    }
  }

  /** The MW and Mvar of a generator, load or bank. */
  public record Power(double p, double q) {}

  /** In pu and degrees; NaN if unknown. */
  public record Voltage(Sight sight, double vm, double va) {}

  /**
   * MW and Mvar into the from end and the to end, and the loading in percent, which is NaN without
   * a rating.
   */
  public record Flow(double p, double q, double pTo, double qTo, double loading) {}

  /** A meter's mark, with its reading and what it should have read, in its own unit. */
  public record Verdict(Mark mark, double value, double estimate, double normalizedResidual) {
    public Verdict(Mark mark, double value, double estimate) {
      this(mark, value, estimate, Double.NaN);
    }
  }

  /** An overlay whose maps are still to be filled. */
  public static Overlay blank() {
    return new Overlay(
        new HashMap<>(),
        new HashMap<>(),
        new HashMap<>(),
        new HashMap<>(),
        new HashMap<>(),
        new HashMap<>(),
        new HashSet<>(),
        new ArrayList<>(),
        false);
  }

  /** After an edit, the diagram shows the statuses that the user sets. */
  public Overlay withStale(boolean edited) {
    return new Overlay(
        buses,
        flows,
        powers,
        meters,
        alarms,
        edited ? Map.of() : changes,
        flagged,
        suggested,
        edited);
  }

  /** The last results of a feed that has stopped. Its statuses are still the best that is known. */
  public Overlay outdated() {
    return new Overlay(buses, flows, powers, meters, alarms, changes, flagged, suggested, true);
  }

  public Overlay withSuggested(List<Meter> others) {
    return new Overlay(buses, flows, powers, meters, alarms, changes, flagged, others, stale);
  }

  public Sight sight(Bus bus) {
    Voltage voltage = buses.get(bus);
    if (!bus.isInService()) {
      return Sight.DEAD;
    }
    return voltage == null ? Sight.SEEN : voltage.sight();
  }

  public Optional<Alarm> alarm(Element element) {
    return Optional.ofNullable(alarms.get(element));
  }

  public boolean has(Element element, Breach breach) {
    return alarm(element).filter(alarm -> alarm.breach() == breach).isPresent();
  }

  public Optional<Change> change(Element element) {
    return Optional.ofNullable(changes.get(element));
  }

  public boolean isFromClosed(Branch branch) {
    return status(branch, Status.FROM_CLOSED, branch.isFromClosed());
  }

  public boolean isToClosed(Branch branch) {
    return status(branch, Status.TO_CLOSED, branch.isToClosed());
  }

  public boolean isInService(Equipment item) {
    return status(item, Status.IN_SERVICE, item.isInService());
  }

  private boolean status(Element element, Status status, boolean onRecord) {
    return change(element).map(change -> change.statuses().get(status)).orElse(onRecord);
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
