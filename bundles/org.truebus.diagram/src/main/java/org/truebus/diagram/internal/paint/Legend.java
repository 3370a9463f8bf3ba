package org.truebus.diagram.internal.paint;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.truebus.diagram.internal.paint.Overlay.Breach;
import org.truebus.diagram.internal.paint.Overlay.Mark;
import org.truebus.diagram.internal.paint.Overlay.Sight;
import org.truebus.diagram.internal.paint.Surface.Pen;
import org.truebus.diagram.internal.scene.Box;
import org.truebus.diagram.internal.scene.Figure;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Meter;

/** Explains the colours and marks that a picture uses, in rows that wrap. */
public final class Legend {
  private static final double ROW = 22;
  private static final double SIZE = 11;
  private static final double SAMPLE = 28;
  private static final double GAP = 14;

  private final List<Entry> entries = new ArrayList<>();

  private record Entry(String text, BiConsumer<Symbols, Vec> sample) {
    double width() {
      return SAMPLE + Surface.width(text, SIZE, false);
    }
  }

  public Legend(Picture picture) {
    List<Element> elements = picture.scene().figures().stream().map(Figure::element).toList();
    List<Bus> buses = elements.stream().filter(Bus.class::isInstance).map(Bus.class::cast).toList();
    Overlay overlay = picture.overlay();
    if (picture.tints().by() == Colouring.LEVEL) {
      addLevels(buses);
    } else {
      picture
          .tints()
          .by()
          .bands()
          .forEach(
              band -> add(band.meaning(), (symbols, at) -> bar(symbols, at, band.colour(), false)));
      add("no value", (symbols, at) -> bar(symbols, at, Colouring.NO_VALUE, false));
    }
    if (buses.stream().anyMatch(bus -> overlay.sight(bus) == Sight.DEAD)) {
      add("dead", (symbols, at) -> bar(symbols, at, Colours.FAINT, true));
    }
    if (buses.stream().anyMatch(bus -> overlay.sight(bus) == Sight.UNOBSERVABLE)) {
      add("unobservable", (symbols, at) -> symbols.hatch(Box.around(at, 20, 14)));
    }
    Set<Mark> marks = EnumSet.noneOf(Mark.class);
    elements.stream()
        .filter(element -> element instanceof Meter && element.eContainer() != null)
        .filter(
            meter ->
                picture.layers().contains(Picture.Layer.METERS)
                    || overlay.mark((Meter) meter) == Mark.BAD)
        .forEach(meter -> marks.add(overlay.mark((Meter) meter)));
    for (Mark mark : marks) {
      add(
          meaning(mark),
          (symbols, at) -> symbols.meter(at, "P", mark, mark == Mark.BAD ? 0.85 : 1));
    }
    addResults(overlay);
    for (Highlights each : picture.highlights()) {
      add(each.meaning(), (symbols, at) -> each.sample(symbols.surface(), at));
    }
    if (!picture.faulty().isEmpty()) {
      add("problem", (symbols, at) -> symbols.alert(at, 1));
    }
  }

  private void addLevels(List<Bus> buses) {
    Map<Integer, TreeSet<Double>> levels = new LinkedHashMap<>();
    buses.stream()
        .map(bus -> bus.getBaseKv() > 0 ? bus.getBaseKv() : 0)
        .distinct()
        .sorted(Comparator.reverseOrder())
        .forEach(
            kv -> levels.computeIfAbsent(Colours.level(kv), colour -> new TreeSet<>()).add(kv));
    levels.forEach(
        (colour, kv) -> {
          String range =
              Wording.rounded(kv.first(), 4)
                  + (kv.size() > 1 ? "–" + Wording.rounded(kv.last(), 4) : "");
          add(
              kv.last() == 0 ? "no base voltage" : range + " kV",
              (symbols, at) -> bar(symbols, at, colour, false));
        });
  }

  private void addResults(Overlay overlay) {
    if (!overlay.suggested().isEmpty()) {
      add("suggested meter: click to add", (symbols, at) -> symbols.suggestion(at, 1));
    }
    if (!overlay.flows().isEmpty()) {
      add(
          "MW flow",
          (symbols, at) -> {
            stroke(symbols, at, Pen.solid(Colours.QUIET, 1));
            symbols.arrow(at, Vec.RIGHT, Colours.INK, 1);
          });
    }
    if (overlay.flows().values().stream().anyMatch(flow -> flow.loading() >= 0)) {
      add("loading", (symbols, at) -> symbols.gauge(at, 65, Colours.INK));
    }
    List<Breach> breaches = overlay.alarms().values().stream().map(Overlay.Alarm::breach).toList();
    if (breaches.contains(Breach.OVERLOAD)) {
      add("overload", (symbols, at) -> stroke(symbols, at, Pen.solid(Colours.BAD, 3)));
    }
    if (breaches.contains(Breach.HIGH_VOLTAGE) || breaches.contains(Breach.LOW_VOLTAGE)) {
      add(
          "voltage beyond limit",
          (symbols, at) -> symbols.surface().text("▲▼", at, SIZE, Colours.BAD, false));
    }
    if (!overlay.stale() && !overlay.flagged().isEmpty()) {
      add("finding: click it", (symbols, at) -> Badges.flag(symbols.surface(), at, 1));
    }
    if (breaches.contains(Breach.UNSUPPLIED)) {
      add("unsupplied load", (symbols, at) -> bar(symbols, at, Colours.BAD, true));
    }
    overlay.changes().keySet().stream()
        .flatMap(element -> overlay.change(element).stream())
        .map(Overlay.Change::corrected)
        .distinct()
        .sorted()
        .forEach(
            corrected ->
                add(
                    corrected ? "corrected from the readings" : "not as on record",
                    (symbols, at) -> symbols.halo(at, corrected, 0.55)));
    if (overlay.stale()) {
      add(
          "stale result",
          (symbols, at) -> symbols.surface().text("(1)", at, SIZE, Colours.FAINT, false));
    }
  }

  private static String meaning(Mark mark) {
    return switch (mark) {
      case GOOD -> "meter";
      case BAD -> "bad meter";
      case CRITICAL -> "critical meter";
      case UNUSED -> "unused or no reading";
    };
  }

  private static void stroke(Symbols symbols, Vec at, Pen pen) {
    symbols.surface().line(List.of(at.plus(Vec.RIGHT, -10), at.plus(Vec.RIGHT, 10)), pen);
  }

  private static void bar(Symbols symbols, Vec at, int colour, boolean hollow) {
    symbols.bar(at.plus(Vec.RIGHT, -10), at.plus(Vec.RIGHT, 10), colour, hollow);
  }

  private void add(String text, BiConsumer<Symbols, Vec> sample) {
    entries.add(new Entry(text, sample));
  }

  public List<String> texts() {
    return entries.stream().map(Entry::text).toList();
  }

  public double height(double width) {
    List<Vec> places = places(width);
    return places.isEmpty() ? ROW : places.get(places.size() - 1).y() + ROW / 2;
  }

  public void paint(Surface surface, Vec corner, double width) {
    List<Vec> places = places(width);
    for (int i = 0; i < entries.size(); i++) {
      Entry entry = entries.get(i);
      Vec start = corner.plus(places.get(i));
      entry.sample().accept(new Symbols(surface), start.plus(Vec.RIGHT, SAMPLE / 2));
      surface.text(
          entry.text(),
          start.plus(Vec.RIGHT, (SAMPLE + entry.width()) / 2),
          SIZE,
          Colours.QUIET,
          false);
    }
  }

  private List<Vec> places(double width) {
    List<Vec> places = new ArrayList<>();
    Vec next = new Vec(0, ROW / 2);
    for (Entry entry : entries) {
      if (next.x() > 0 && next.x() + entry.width() > width) {
        next = new Vec(0, next.y() + ROW);
      }
      places.add(next);
      next = next.plus(Vec.RIGHT, entry.width() + GAP);
    }
    return places;
  }
}
