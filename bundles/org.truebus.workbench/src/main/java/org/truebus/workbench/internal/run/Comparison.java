package org.truebus.workbench.internal.run;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import org.truebus.diagram.internal.paint.Highlights;
import org.truebus.diagram.internal.paint.Overlay;
import org.truebus.diagram.internal.paint.Wording;
import org.truebus.model.Element;
import org.truebus.model.edit.internal.Parts;
import org.truebus.report.table.Column;
import org.truebus.report.table.Table;

/**
 * How the frame on show differs from that of another run. Elements are matched by identity, so
 * edits between the runs do no harm. A dead bus counts as being at zero volts.
 */
public final class Comparison {
  private static final int MOST_MARKS = 30;

  /** A difference below this share of the largest of its kind is not marked on the diagram. */
  private static final double NOTABLE = 0.1;

  private static final Quantity VOLTAGE = new Quantity("V", "pu", 4, Comparison::voltage);
  private static final Quantity ANGLE =
      new Quantity("Angle", "deg", 3, from(Overlay::buses, Overlay.Voltage::va));
  private static final Quantity P_FLOW =
      new Quantity("P", "MW", 3, from(Overlay::flows, Overlay.Flow::p));
  private static final Quantity Q_FLOW =
      new Quantity("Q", "Mvar", 3, from(Overlay::flows, Overlay.Flow::q));
  private static final Quantity LOADING =
      new Quantity("Loading", "%", 1, from(Overlay::flows, Overlay.Flow::loading));
  private static final Quantity P_UNIT =
      new Quantity("P", "MW", 3, from(Overlay::powers, Overlay.Power::p));
  private static final Quantity Q_UNIT =
      new Quantity("Q", "Mvar", 3, from(Overlay::powers, Overlay.Power::q));
  private static final Quantity ESTIMATE =
      new Quantity("Estimate", "", 4, from(Overlay::meters, Overlay.Verdict::estimate));

  private final String name;
  private final Overlay base;
  private final Overlay shown;

  private record Quantity(
      String name, String unit, int decimals, ToDoubleBiFunction<Overlay, Element> value) {}

  /** Compares with a base run, which has this name. */
  public Comparison(String name, Overlay base, Overlay shown) {
    this.name = name;
    this.base = base;
    this.shown = shown;
  }

  private static <T> ToDoubleBiFunction<Overlay, Element> from(
      Function<Overlay, Map<? extends Element, T>> results, ToDoubleFunction<T> number) {
    return (overlay, element) -> {
      T result = results.apply(overlay).get(element);
      return result == null ? Double.NaN : number.applyAsDouble(result);
    };
  }

  private static double voltage(Overlay overlay, Element bus) {
    Overlay.Voltage voltage = overlay.buses().get(bus);
    return voltage == null ? Double.NaN : voltage.sight() == Overlay.Sight.DEAD ? 0 : voltage.vm();
  }

  private double change(Quantity quantity, Element element) {
    double change =
        quantity.value().applyAsDouble(shown, element)
            - quantity.value().applyAsDouble(base, element);
    return quantity == ANGLE ? Math.IEEEremainder(change, 360) : change;
  }

  /** The elements of either run: the largest change first, and unknown ones last. */
  private List<Element> ranked(Function<Overlay, Map<? extends Element, ?>> results, Quantity by) {
    Map<Element, Double> order = new HashMap<>();
    for (Overlay overlay : List.of(base, shown)) {
      results.apply(overlay).keySet().forEach(each -> order.put(each, -Math.abs(change(by, each))));
    }
    return order.keySet().stream()
        .sorted(Comparator.<Element, Double>comparing(order::get).thenComparing(Element::getId))
        .toList();
  }

  /** Each element's values in both runs, with the largest change first. */
  public List<Frame.Linked<?>> tables() {
    List<Frame.Linked<?>> tables = new ArrayList<>();
    tables.add(table("Buses", ranked(Overlay::buses, VOLTAGE), columns(VOLTAGE, ANGLE)));
    tables.add(table("Branches", ranked(Overlay::flows, P_FLOW), columns(P_FLOW, Q_FLOW, LOADING)));
    tables.add(table("Equipment", ranked(Overlay::powers, P_UNIT), columns(P_UNIT, Q_UNIT)));
    if (!base.meters().isEmpty() && !shown.meters().isEmpty()) {
      List<Column<Element>> columns = columns(ESTIMATE);
      columns.add(Column.text("base", "Status base", meter -> status(base, meter)));
      columns.add(Column.text("shown", "Status shown", meter -> status(shown, meter)));
      tables.add(table("Meters", ranked(Overlay::meters, ESTIMATE), columns));
    }
    return tables;
  }

  private static String status(Overlay overlay, Element meter) {
    Overlay.Verdict verdict = overlay.meters().get(meter);
    return verdict == null ? "" : verdict.mark().name().toLowerCase(Locale.ROOT);
  }

  private static Frame.Linked<Element> table(
      String title, List<Element> rows, List<Column<Element>> columns) {
    return new Frame.Linked<>(title, new Table<>(title, columns, rows), List::of);
  }

  private List<Column<Element>> columns(Quantity... quantities) {
    List<Column<Element>> columns = new ArrayList<>();
    columns.add(Column.text("element", "Element", Parts::title));
    for (Quantity each : quantities) {
      String unit = each.unit().isEmpty() ? "" : " (" + each.unit() + ")";
      columns.add(number(each, " base", row -> each.value().applyAsDouble(base, row)));
      columns.add(number(each, " shown", row -> each.value().applyAsDouble(shown, row)));
      columns.add(number(each, " change" + unit, row -> change(each, row)));
    }
    return columns;
  }

  private static Column<Element> number(Quantity of, String what, ToDoubleFunction<Element> cell) {
    return Column.number(of.name() + what, of.name() + what, of.decimals(), cell);
  }

  /** The largest changes of voltage, and of active power whichever way it flows. */
  public List<Highlights> highlights() {
    Quantity carried = new Quantity("P", "MW", 2, from(Overlay::flows, flow -> Math.abs(flow.p())));
    Map<Element, String> higher = new HashMap<>();
    Map<Element, String> lower = new HashMap<>();
    label(ranked(Overlay::buses, VOLTAGE), VOLTAGE, higher, lower);
    label(ranked(Overlay::flows, carried), carried, higher, lower);
    return List.of(
        new Highlights("higher than in " + name, 0xC2570C, higher),
        new Highlights("lower than in " + name, 0x0E7490, lower));
  }

  private void label(
      List<Element> ranked, Quantity by, Map<Element, String> higher, Map<Element, String> lower) {
    for (Element element : ranked.subList(0, Math.min(MOST_MARKS, ranked.size()))) {
      double change = change(by, element);
      double least =
          Math.max(NOTABLE * Math.abs(change(by, ranked.get(0))), Math.pow(10, -by.decimals()) / 2);
      if (Math.abs(change) >= least) {
        String amount = Wording.fixed(Math.abs(change), by.decimals()) + " " + by.unit();
        (change > 0 ? higher : lower).put(element, (change > 0 ? "+" : "−") + amount);
      }
    }
  }
}
