package org.truebus.model.edit.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.truebus.core.meter.Unit;
import org.truebus.io.MeterMapping;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Equipment;
import org.truebus.model.Meter;
import org.truebus.model.Network;

/** The units in which one number may be typed: each with how many of it make one of the field's. */
final class Units {
  private static final Pattern AMBIGUOUS =
      Pattern.compile("(?<![\\d.,])[1-9]\\d{0,2},\\d{3}(?!\\d)");
  private static final Pattern SUFFIX = Pattern.compile("(?<=[\\d\\s).])[\\p{L}%°][\\p{L}/]*$");
  private static final double MILE = 1.609344;
  private static final List<Map<String, Double>> FAMILIES =
      List.of(
          Map.of("kV", 1.0, "V", 1e3),
          Map.of("kA", 1.0, "A", 1e3),
          Map.of("MW", 1.0, "kW", 1e3, "W", 1e6, "GW", 1e-3),
          Map.of("Mvar", 1.0, "kvar", 1e3, "var", 1e6),
          Map.of("MVA", 1.0, "kVA", 1e3),
          Map.of("km", 1.0, "m", 1e3, "mi", 1 / MILE),
          Map.of("ohm/km", 1.0, "ohm/m", 1e-3, "ohm/mi", MILE),
          Map.of("nF/km", 1.0, "uF/km", 1e-3, "pF/m", 1.0, "nF/mi", MILE),
          Map.of("uS/km", 1.0, "uS/mi", MILE),
          Map.of("uS", 1.0, "mS", 1e-3, "S", 1e-6),
          Map.of("nF", 1.0, "uF", 1e-3),
          Map.of("deg", 1.0, "rad", Math.PI / 180),
          Map.of("pu", 1.0, "%", 100.0));

  private final Map<String, Double> scales = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final String own;
  private String other = "";

  Units(String own) {
    this.own = own;
    add(own, 1);
  }

  /**
   * Admits a unit and its multiples, unless its base is unknown. The first is shown beside the
   * field.
   */
  Units or(String unit, double perOwn) {
    if (Double.isFinite(perOwn) && perOwn > 0 && !scales.containsKey(unit)) {
      add(unit, perOwn);
      other = other.isEmpty() ? unit : other;
    }
    return this;
  }

  private void add(String unit, double perOwn) {
    scales.put(unit, perOwn);
    for (Map<String, Double> family : FAMILIES) {
      if (family.containsKey(unit)) {
        family.forEach(
            (name, scale) -> scales.putIfAbsent(name, perOwn * scale / family.get(unit)));
      }
    }
  }

  /** The units of an attribute, with those that the bases of its element give it. */
  static Units of(EObject owner, EStructuralFeature feature, String own) {
    Units units = new Units(own);
    if (!(EcoreUtil.getRootContainer(owner) instanceof Network network)) {
      return units;
    } else if (owner instanceof Branch branch) {
      return units.ofBranch(branch, feature, network);
    } else if (owner instanceof Meter meter && !own.isEmpty() && !"%".equals(own)) {
      return units.ofMeter(meter, network);
    } else if ("pu".equals(own)) {
      return units.or("kV", kv(owner instanceof Equipment item ? item.getBus() : (Bus) owner));
    }
    return units;
  }

  private Units ofBranch(Branch branch, EStructuralFeature feature, Network network) {
    String name = feature.getName();
    double ohms = baseOhms(name.endsWith("From") ? branch.getFrom() : branch.getTo(), network);
    return switch (name) {
      case "r", "x" -> or("ohm", ohms);
      case "g", "gFrom", "gTo" -> or("uS", 1e6 / ohms);
      case "b", "bFrom", "bTo" ->
          or("uS", 1e6 / ohms).or("nF", 1e9 / ohms / (2 * Math.PI * network.getFrequency()));
      case "rating" -> or("kA", 1 / (Math.sqrt(3) * kv(branch.getFrom())));
      default -> this;
    };
  }

  private Units ofMeter(Meter meter, Network network) {
    var type = org.truebus.core.meter.MeterType.valueOf(meter.getType().name());
    double mva = network.getBaseMva();
    double kv = kv(meter.getBus());
    for (Unit unit : Unit.values()) {
      if (unit.fits(type)) {
        or(unit.symbol(), unit.scale(mva, kv) / MeterMapping.unit(meter).scale(mva, kv));
      }
    }
    return this;
  }

  /** The base voltage; 0 if it is unknown. */
  static double kv(Bus bus) {
    return bus == null ? 0 : bus.getBaseKv();
  }

  /** The network of a branch, which need not have been added to it yet. */
  static Network network(Branch branch) {
    return (Network) (branch.eContainer() == null ? branch.getTo() : branch).eContainer();
  }

  static double baseOhms(Bus bus, Network network) {
    return kv(bus) * kv(bus) / network.getBaseMva();
  }

  /**
   * The number that a text stands for, in the field's own unit.
   *
   * @throws RefusalException if it stands for none
   */
  double read(String label, String text) {
    // 1,234 may mean either of two numbers; any other comma is a decimal mark.
    if (AMBIGUOUS.matcher(text).find()) {
      throw Field.refusal(
          label, "written without a thousands separator, or with a decimal point", text);
    }
    Matcher suffix = SUFFIX.matcher(text);
    boolean hasUnit = suffix.find();
    double value = Arithmetic.evaluate(hasUnit ? text.substring(0, suffix.start()) : text);
    if (!Double.isFinite(value)) {
      throw Field.refusal(label, "a number", text);
    }
    // Case is ignored, so that "kv" passes; a milliwatt must not pass for a megawatt.
    Double scale = hasUnit ? scales.get(spelling(suffix.group())) : scales.get(own);
    if (scale == null || text.endsWith("mW")) {
      throw Field.refusal(
          label,
          own.isEmpty() ? "a number without a unit" : "in " + String.join(" or ", scales.keySet()),
          text);
    }
    return scale == 1 ? value : tidy(value / scale);
  }

  private static String spelling(String unit) {
    return unit.replaceAll("(?i)ohms|[\\u03a9\\u2126]", "ohm")
        .replaceAll("[\\u00b5\\u03bc]", "u")
        .replace("°", "deg");
  }

  /** A value in the other unit, such as "3.6 ohm"; empty if there is none. */
  String beside(double value) {
    return other.isEmpty() || value == 0 || !Double.isFinite(value)
        ? ""
        : Field.plain(rounded(value * scales.get(other), 4)) + " " + other;
  }

  /** Without the error in the last digits that a conversion leaves. */
  static double tidy(double value) {
    return rounded(value, 14);
  }

  static double rounded(double value, int digits) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(digits)).doubleValue()
        : value;
  }
}
