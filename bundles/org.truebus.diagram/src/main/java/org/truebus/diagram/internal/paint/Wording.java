package org.truebus.diagram.internal.paint;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.diagram.internal.paint.Caption.Phrase;
import org.truebus.diagram.internal.paint.Overlay.Breach;
import org.truebus.diagram.internal.paint.Overlay.Flow;
import org.truebus.diagram.internal.paint.Overlay.Sight;
import org.truebus.diagram.internal.paint.Overlay.Verdict;
import org.truebus.diagram.internal.paint.Overlay.Voltage;
import org.truebus.diagram.internal.paint.Picture.Layer;
import org.truebus.io.MeterMapping;
import org.truebus.io.text.Decimals;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Indication;
import org.truebus.model.Meter;
import org.truebus.model.Shunt;
import org.truebus.model.edit.internal.Parts;
import org.truebus.model.edit.internal.TransformerData;

/** What labels say, most important line first: a crowded label loses its last lines. */
public final class Wording {
  private static final int LONGEST_NAME = 24;
  private static final int LONGEST_LINE = 12;
  private static final double ALL_BUT_CERTAIN = 0.99;
  private static final double ABSURD = 1e9;

  private final Picture picture;
  private final Overlay overlay;

  /** Of every power in the picture: as many as give the largest flow three or four digits. */
  private final int decimals;

  Wording(Picture picture) {
    this.picture = picture;
    overlay = picture.overlay();
    double largest =
        overlay.flows().values().stream().mapToDouble(flow -> Math.abs(flow.p())).max().orElse(0);
    decimals = largest >= 30 ? 1 : largest >= 3 ? 2 : largest >= 0.3 ? 3 : 4;
  }

  List<Phrase> of(Element element) {
    List<Phrase> phrases = new ArrayList<>();
    for (Highlights highlights : picture.highlights()) {
      String label = shortened(highlights.labels().getOrDefault(element, ""));
      if (!label.isBlank()) {
        phrases.add(new Phrase(label, highlights.colour(), true));
      }
    }
    overlay.change(element).ifPresent(change -> addChange(phrases, change));

    if (element instanceof Indication || picture.scene().isMinor(element)) {
      return phrases;
    } else if (element instanceof Bus star && TransformerData.of(star).isPresent()) {
      // The voltage of a star point is an artefact of the model.
      return named(phrases, TransformerData.of(star).orElseThrow().holder());
    } else if (element instanceof Bus bus) {
      wrapped(picture.scene().title(bus).map(Wording::shortened).orElse(name(bus)))
          .forEach(line -> phrases.add(new Phrase(line, Colours.INK, true)));
      addVoltage(phrases, bus);
    } else if (element instanceof Meter meter) {
      addVerdict(phrases, meter);
    } else if (element instanceof Branch branch) {
      addFlow(phrases, branch);
    } else if (element instanceof Equipment item) {
      addPower(phrases, item);
    }
    return element instanceof Bus || element instanceof Meter ? phrases : named(phrases, element);
  }

  /** The numbers that programs give to branches and equipment would be clutter. */
  private static List<Phrase> named(List<Phrase> phrases, Element element) {
    if (name(element).chars().anyMatch(Character::isLetter)) {
      phrases.add(new Phrase(name(element), Colours.QUIET, false));
    }
    return phrases;
  }

  private static void addChange(List<Phrase> phrases, Overlay.Change change) {
    int colour = change.corrected() ? Colours.CAUTION : Colours.CHANGED;
    change.words().forEach(words -> phrases.add(new Phrase(words, colour, phrases.isEmpty())));
    if (change.corrected()) {
      phrases.add(new Phrase("corrected", colour, false));
    }
  }

  private void addVoltage(List<Phrase> phrases, Bus bus) {
    Voltage voltage = overlay.buses().get(bus);
    if (overlay.has(bus, Breach.UNSUPPLIED)) {
      phrases.add(result(power(overlay.alarms().get(bus).value()) + " MW unsupplied", Colours.BAD));
    } else if (overlay.sight(bus) == Sight.DEAD) {
      phrases.add(result("dead", Colours.QUIET));
    } else if (overlay.sight(bus) == Sight.UNOBSERVABLE) {
      phrases.add(result("unobservable", Colours.CAUTION));
    } else if (voltage != null
        && !Double.isNaN(voltage.vm())
        && picture.layers().contains(Layer.VOLTAGES)) {
      String limit =
          overlay.has(bus, Breach.LOW_VOLTAGE)
              ? "▼"
              : overlay.has(bus, Breach.HIGH_VOLTAGE) ? "▲" : "";
      phrases.add(
          result(
              limit + magnitude(bus, voltage.vm()), limit.isEmpty() ? Colours.INK : Colours.BAD));
      phrases.add(result(fixed(voltage.va(), 2) + "°", Colours.QUIET));
      doubt(bus).ifPresent(doubt -> phrases.add(phrases.size() - 1, doubt));
    }
  }

  private String magnitude(Bus bus, double pu) {
    return picture.layers().contains(Layer.KILOVOLTS) && bus.getBaseKv() > 0
        ? fixed(pu * bus.getBaseKv(), bus.getBaseKv() < 1 ? 4 : 2) + " kV"
        : fixed(pu, 4) + " pu";
  }

  private void addPower(List<Phrase> phrases, Equipment item) {
    Overlay.Power power = overlay.powers().get(item);
    if (power != null && overlay.isInService(item) && picture.layers().contains(Layer.POWERS)) {
      if (Double.isFinite(power.p()) && !(item instanceof Shunt)) {
        phrases.add(result(power(power.p()) + " MW", Colours.QUIET));
      }
      if (Double.isFinite(power.q())) {
        phrases.add(result(power(power.q()) + " Mvar", Colours.QUIET));
      }
    }
  }

  /** A power in the direction of the arrow: at the from end, or as sent and as received. */
  private String along(double sense, double atFrom, double atTo) {
    if (!picture.layers().contains(Layer.BOTH_ENDS)) {
      return power(sense * atFrom);
    }
    return sense > 0 ? power(atFrom) + " → " + power(-atTo) : power(atTo) + " → " + power(-atFrom);
  }

  private void addFlow(List<Phrase> phrases, Branch branch) {
    Flow flow = overlay.flows().get(branch);
    boolean open = !overlay.isFromClosed(branch) && !overlay.isToClosed(branch);
    if (flow != null && !open && picture.layers().contains(Layer.FLOWS)) {
      // Both powers are given in the direction of the arrow.
      double sense = flow.p() < 0 ? -1 : 1;
      phrases.add(result(along(sense, flow.p(), flow.pTo()) + " MW", Colours.QUIET));
      phrases.add(result(along(sense, flow.q(), flow.qTo()) + " Mvar", Colours.QUIET));
      if (overlay.has(branch, Breach.OVERLOAD)) {
        phrases.add(0, result(fixed(flow.loading(), 0) + "% overload", Colours.BAD));
        doubt(branch).ifPresent(doubt -> phrases.add(1, doubt));
      } else if (flow.loading() >= 0) {
        phrases.add(result(fixed(flow.loading(), 0) + "%", Colours.QUIET));
      }
    }
  }

  /** The probability of an alarm, unless it is all but certain. */
  private Optional<Phrase> doubt(Element element) {
    return overlay
        .alarm(element)
        .filter(alarm -> alarm.probability() <= ALL_BUT_CERTAIN)
        .map(alarm -> result(fixed(100 * alarm.probability(), 0) + "% likely", Colours.BAD));
  }

  private void addVerdict(List<Phrase> phrases, Meter meter) {
    if (meter.eContainer() == null) {
      phrases.add(new Phrase("add " + Symbols.letter(meter.getType()), Colours.SUGGESTED, true));
      return;
    }
    Verdict verdict = overlay.meters().get(meter);
    boolean bad = overlay.mark(meter) == Overlay.Mark.BAD;
    if (bad) {
      phrases.add(
          new Phrase(name(meter) + " is bad", overlay.stale() ? Colours.FAINT : Colours.BAD, true));
    }
    if (bad || verdict != null && picture.layers().contains(Layer.READINGS)) {
      int colour = bad ? Colours.BAD : Colours.QUIET;
      String unit = MeterMapping.unit(meter).symbol();
      int places =
          switch (unit) {
            case "MW", "Mvar" -> decimals;
            case "pu", "kA", "rad" -> 4;
            default -> 2;
          };
      if (Double.isFinite(verdict.value())) {
        String reading =
            Math.abs(verdict.value()) < ABSURD
                ? fixed(verdict.value(), places)
                : rounded(verdict.value(), 4);
        phrases.add(result("reads " + reading + " " + unit, colour));
      }
      if (Double.isFinite(verdict.estimate())) {
        phrases.add(result("expected " + fixed(verdict.estimate(), places), colour));
      }
    }
  }

  private Phrase result(String text, int colour) {
    return overlay.stale()
        ? new Phrase("(" + text + ")", Colours.FAINT, false)
        : new Phrase(text, colour, false);
  }

  private static String name(Element element) {
    return shortened(Parts.caption(element));
  }

  private static String shortened(String text) {
    String name = text.replaceAll("[\\s\\p{Cntrl}]+", " ");
    return name.codePointCount(0, name.length()) > LONGEST_NAME
        ? name.substring(0, name.offsetByCodePoints(0, LONGEST_NAME - 1)) + "…"
        : name;
  }

  /** Breaks a long name at the space that is nearest to its middle. */
  private static List<String> wrapped(String name) {
    return IntStream.range(3, name.length() > LONGEST_LINE ? name.length() - 2 : 0)
        .filter(i -> name.charAt(i) == ' ')
        .boxed()
        .min(Comparator.comparingInt(i -> Math.abs(2 * i - name.length())))
        .map(i -> List.of(name.substring(0, i), name.substring(i + 1)))
        .orElse(List.of(name));
  }

  private String power(double value) {
    return fixed(value, decimals);
  }

  /** A number with so many decimals; empty if it is unknown. */
  public static String fixed(double value, int decimals) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP).toPlainString()
        : "";
  }

  /** A number with at most so many significant digits; empty if it is unknown. */
  public static String rounded(double value, int digits) {
    return Double.isFinite(value)
        ? Decimals.format(new BigDecimal(value).round(new MathContext(digits)).doubleValue())
        : "";
  }
}
