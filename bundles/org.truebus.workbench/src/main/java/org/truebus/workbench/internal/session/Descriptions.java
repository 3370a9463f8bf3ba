package org.truebus.workbench.internal.session;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.truebus.diagram.internal.paint.Overlay;
import org.truebus.diagram.internal.paint.Overlay.Flow;
import org.truebus.diagram.internal.paint.Overlay.Verdict;
import org.truebus.diagram.internal.paint.Overlay.Voltage;
import org.truebus.diagram.internal.paint.Wording;
import org.truebus.io.MeterMapping;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Meter;
import org.truebus.model.edit.internal.Field;
import org.truebus.model.edit.internal.Parts;
import org.truebus.model.edit.internal.TransformerData;
import org.truebus.model.support.Elements;
import org.truebus.model.validation.Violation;
import org.truebus.report.Violations;

/** An element and its results in words, for tool tips and the Properties view. */
public record Descriptions(Session session) {
  public String tip(Element element) {
    if (element.eContainer() == null) {
      return "Suggested: " + place(element) + "\nClick to add it.";
    }
    Stream<String> problems =
        session.document().violations().stream()
            .filter(violation -> violation.element() == element)
            .map(Violation::message);
    return Stream.concat(Stream.of(Parts.title(element), place(element), result(element)), problems)
        .filter(line -> !line.isEmpty())
        .collect(Collectors.joining("\n"));
  }

  /** Where an element is, and for a meter what it reads. */
  public static String place(Element element) {
    if (element instanceof Bus bus) {
      return bus.getBaseKv() > 0 ? Wording.rounded(bus.getBaseKv(), 6) + " kV" : "";
    } else if (element instanceof Branch branch) {
      return caption(branch.getFrom()) + " – " + caption(branch.getTo());
    } else if (element instanceof Meter meter) {
      String towards = farBus(meter).map(bus -> " towards " + caption(bus)).orElse("");
      String reading =
          Double.isNaN(meter.getValue()) ? "" : ", " + reading(meter, meter.getValue());
      return Field.words(meter.getType())
          + unit(meter)
          + " at bus "
          + caption(meter.getBus())
          + towards
          + reading;
    }
    return element instanceof Equipment equipment ? "at bus " + caption(equipment.getBus()) : "";
  }

  /** An element's own name, or else its place by the names of buses; empty if ids say it all. */
  public static String name(Element element) {
    if (isNamed(element)) {
      return Parts.caption(element);
    } else if (element instanceof Branch branch
        && (isNamed(branch.getFrom()) || isNamed(branch.getTo()))) {
      return caption(branch.getFrom()) + " – " + caption(branch.getTo());
    } else if (element instanceof Meter meter) {
      return Field.words(meter.getType())
          + unit(meter)
          + " at "
          + caption(meter.getBus())
          + farBus(meter).map(bus -> " to " + caption(bus)).orElse("");
    }
    return "";
  }

  private static String unit(Meter meter) {
    return meter.getEquipment() == null ? "" : " of " + Elements.label(meter.getEquipment());
  }

  private static boolean isNamed(Element element) {
    return element != null && !Parts.caption(element).equals(element.getId());
  }

  private static String caption(Bus bus) {
    return bus == null ? "?" : Parts.caption(bus);
  }

  private static Optional<Bus> farBus(Meter meter) {
    return Optional.ofNullable(meter.getBranch())
        .map(branch -> branch.getFrom() == meter.getBus() ? branch.getTo() : branch.getFrom());
  }

  /** What the latest run says of an element; empty if it says nothing. */
  public String result(Element element) {
    String result = session.frame().map(frame -> inFull(frame.overlay(), element)).orElse("");
    return result.isEmpty() ? "" : (session.isStale() ? "Stale result: " : "Result: ") + result;
  }

  private static String inFull(Overlay overlay, Element element) {
    List<String> parts = new ArrayList<>();
    overlay
        .change(element)
        .ifPresent(
            change ->
                parts.add(
                    String.join(", ", change.words())
                        + (change.corrected() ? ", going by the readings" : "")));
    parts.add(result(overlay, element));
    overlay.alarm(element).ifPresent(alarm -> parts.add(words(alarm)));
    parts.removeIf(String::isEmpty);
    return String.join("; ", parts);
  }

  private static String words(Overlay.Alarm alarm) {
    String what =
        switch (alarm.breach()) {
          case OVERLOAD -> "overloaded";
          case HIGH_VOLTAGE -> "above its limit";
          case LOW_VOLTAGE -> "below its limit";
          case UNSUPPLIED -> Wording.rounded(alarm.value(), 4) + " MW unsupplied";
        };
    return Double.isNaN(alarm.probability())
        ? what
        : what + " (probability " + Violations.percent(alarm.probability()) + ")";
  }

  private static String result(Overlay overlay, Element element) {
    Optional<TransformerData> whole =
        TransformerData.of(element).filter(data -> element instanceof Bus);
    if (whole.isPresent()) {
      return whole.get().legs().stream()
          .map(leg -> result(overlay, leg))
          .filter(leg -> !leg.isEmpty())
          .collect(Collectors.joining("; "));
    } else if (element instanceof Bus bus && overlay.buses().containsKey(bus)) {
      Voltage voltage = overlay.buses().get(bus);
      String kv =
          bus.getBaseKv() > 0
              ? " (" + Wording.rounded(voltage.vm() * bus.getBaseKv(), 4) + " kV)"
              : "";
      return voltage.sight() == Overlay.Sight.SEEN && !Double.isNaN(voltage.vm())
          ? Wording.fixed(voltage.vm(), 4)
              + " pu"
              + kv
              + " at "
              + Wording.fixed(voltage.va(), 3)
              + "°"
          : voltage.sight() == Overlay.Sight.DEAD ? "dead" : "undetermined";
    } else if (element instanceof Branch branch && overlay.flows().containsKey(branch)) {
      Flow flow = overlay.flows().get(branch);
      String loading =
          Double.isNaN(flow.loading())
              ? ""
              : ", " + Wording.fixed(flow.loading(), 0) + "% of its rating";
      return Wording.fixed(flow.p(), 2)
          + " MW and "
          + Wording.fixed(flow.q(), 2)
          + (branch.getFrom().isStarPoint()
              ? " Mvar towards bus " + caption(branch.getTo())
              : " Mvar from bus " + caption(branch.getFrom()))
          + loading;
    } else if (element instanceof Equipment item && overlay.powers().containsKey(item)) {
      Overlay.Power power = overlay.powers().get(item);
      return amount(power.p(), "MW") + " and " + amount(power.q(), "Mvar");
    } else if (element instanceof Meter meter && overlay.meters().containsKey(meter)) {
      Verdict verdict = overlay.meters().get(meter);
      String estimate =
          Double.isNaN(verdict.estimate())
              ? ""
              : ", estimated at " + reading(meter, verdict.estimate());
      // In a series, the reading is the scan's and not the meter's own.
      boolean other =
          Math.abs(verdict.value() - meter.getValue()) > 1e-9 * Math.abs(verdict.value());
      return verdict.mark().name().toLowerCase(Locale.ROOT)
          + (other ? ", read " + reading(meter, verdict.value()) : "")
          + estimate;
    }
    return "";
  }

  private static String amount(double value, String unit) {
    return (Double.isNaN(value) ? "undetermined" : Wording.fixed(value, 2)) + " " + unit;
  }

  private static String reading(Meter meter, double value) {
    return Wording.rounded(value, 5) + " " + MeterMapping.unit(meter).symbol();
  }
}
