package org.truebus.format.cgmes.internal.read;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.truebus.format.cgmes.internal.rdf.Model;
import org.truebus.format.cgmes.internal.rdf.Resource;
import org.truebus.io.InputException;
import org.truebus.model.Branch;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Indication;
import org.truebus.model.IndicationType;
import org.truebus.model.Load;
import org.truebus.model.Meter;
import org.truebus.model.MeterType;
import org.truebus.model.MeterUnit;
import org.truebus.model.Quality;
import org.truebus.model.Shunt;
import org.truebus.model.Transformer;
import org.truebus.model.support.Banks;
import org.truebus.model.support.Elements;
import org.truebus.model.support.TapRange;

/** Turns analogs into meters, and discretes into status, tap and sections points. */
final class Measurements {
  private static final double DEFAULT_PERCENT = 1;
  private static final double PERCENT_OF_SCALE = 0.2;
  private static final double ANGLE_SIGMA = 0.1;
  private static final Map<String, Double> MULTIPLIERS =
      Map.of("m", 1e-3, "none", 1.0, "k", 1e3, "M", 1e6, "G", 1e9);

  private final Conversion conversion;
  private final Model model;
  private final Nodes nodes;
  private final Map<Resource, Transformer> tapped = new HashMap<>();

  Measurements(Conversion conversion) {
    this.conversion = conversion;
    model = conversion.model();
    nodes = conversion.nodes();
    conversion.tapChangers().forEach((unit, changer) -> tapped.put(changer, unit));
  }

  void read() throws InputException {
    model.each(
        model.all("Analog", "Discrete"),
        object -> {
          if (!addPoint(object) && !addMeter(object)) {
            conversion.note(
                "a measurement of a kind or at a place that is not estimated is left out", object);
          }
        });
  }

  /** Its own terminal, or else the first of what it is on. */
  private Optional<Resource> terminal(Resource object) {
    return object
        .known("Terminal")
        .filter(nodes::hasNode)
        .or(
            () ->
                object
                    .known("PowerSystemResource")
                    .flatMap(it -> nodes.terminals(it).stream().findFirst()));
  }

  private Optional<Element> element(Resource object) {
    return terminal(object).map(conversion.attachments()::get).map(Conversion.Attachment::element);
  }

  private static Optional<MeterType> type(Resource object) {
    return Optional.ofNullable(
        switch (object.text("measurementType")) {
          case "ThreePhaseActivePower", "ActivePower" -> MeterType.P;
          case "ThreePhaseReactivePower", "ReactivePower" -> MeterType.Q;
          case "LineCurrent", "Current" -> MeterType.I;
          case "LineToLineVoltage", "PhaseVoltage", "Voltage" -> MeterType.V;
          case "Angle" -> MeterType.VA;
          default ->
              switch (object.text("unitSymbol")) {
                case "W" -> MeterType.P;
                case "VAr" -> MeterType.Q;
                default -> null;
              };
        });
  }

  private boolean addMeter(Resource object) {
    Optional<Resource> terminal = terminal(object);
    Optional<MeterType> found = type(object);
    if (terminal.isEmpty() || found.isEmpty()) {
      return false;
    }
    MeterType type = found.get();
    Element on = element(object).orElse(null);
    boolean voltage = type == MeterType.V || type == MeterType.VA;
    if (!voltage && !(on instanceof Branch) && (on == null || type == MeterType.I)) {
      return false;
    }
    Meter meter =
        Elements.addMeter(conversion.network(), object.id(), type, nodes.bus(terminal.get()));
    meter.setName(object.name());
    if (!voltage) {
      place(meter, object, terminal.get(), on);
    }
    Optional<Resource> reading = reading(object);
    setAccuracy(meter, reading.map(it -> it.number("sensorAccuracy", 0)).orElse(0.0));
    reading
        .filter(it -> it.has("value"))
        .ifPresent(it -> meter.setValue(it.number("value") * scale(object, type)));
    reading.ifPresent(it -> meter.setQuality(quality(it)));
    return true;
  }

  private void place(Meter meter, Resource object, Resource terminal, Element on) {
    if (on instanceof Branch branch) {
      meter.setBranch(branch);
      meter.setBus(
          conversion.attachments().get(terminal).atFrom() ? branch.getFrom() : branch.getTo());
    } else if (on instanceof Equipment equipment) {
      meter.setEquipment(equipment);
    }
    boolean inwards = on instanceof Branch || on instanceof Load;
    if (meter.getType() != MeterType.I && inwards != object.flag("positiveFlowIn", true)) {
      meter.setMultiplier(-1);
    }
  }

  /** The factor from the stated unit to MW, Mvar, kV between lines, A or degrees. */
  private static double scale(Resource object, MeterType type) {
    double unit =
        switch (type) {
          case P, Q -> 1e6;
          case V -> 1e3;
          default -> 1;
        };
    double factor = MULTIPLIERS.getOrDefault(object.text("unitMultiplier"), unit) / unit;
    if ("rad".equals(object.text("unitSymbol"))) {
      return Math.toDegrees(factor);
    }
    return "PhaseVoltage".equals(object.text("measurementType")) ? factor * Math.sqrt(3) : factor;
  }

  /** A sensor's accuracy is a limit, taken as three sigmas. The rest is what is usual. */
  private static void setAccuracy(Meter meter, double limitPercent) {
    if (meter.getType() == MeterType.VA) {
      meter.setSigma(ANGLE_SIGMA);
      return;
    }
    boolean known = limitPercent > 0 && limitPercent < 100;
    meter.setPercentOfReading(known ? limitPercent / 3 : DEFAULT_PERCENT);
    if (meter.getType() == MeterType.V) {
      meter.setUnit(MeterUnit.KV);
      return;
    }
    Branch branch = meter.getBranch();
    double mva =
        branch != null && branch.getRating() > 0 ? branch.getRating() : Conversion.BASE_MVA;
    double amperes = 1000 * mva / (Math.sqrt(3) * meter.getBus().getBaseKv());
    meter.setFullScale(meter.getType() == MeterType.I ? amperes : mva);
    meter.setPercentOfScale(PERCENT_OF_SCALE);
  }

  /** The latest of its values. */
  private Optional<Resource> reading(Resource object) {
    return model.referring(object.type() + "Value", object.type(), object).stream()
        .max(
            Comparator.comparing((Resource it) -> it.has("value"))
                .thenComparing(it -> it.text("timeStamp")));
  }

  private Quality quality(Resource reading) {
    Optional<Resource> flags =
        model.referrer("MeasurementValueQuality", "MeasurementValue", reading);
    return switch (flags.map(it -> it.text("validity")).orElse("")) {
      case "INVALID" -> Quality.BAD;
      case "QUESTIONABLE" -> Quality.SUSPECT;
      default -> Quality.GOOD;
    };
  }

  private boolean addPoint(Resource object) {
    String kind = object.text("measurementType");
    Element on = element(object).orElse(null);
    if ("SwitchPosition".equals(kind) && on instanceof Branch branch) {
      point(object, IndicationType.STATUS, new TapRange(0, 1)).setBranch(branch);
      return true;
    }
    if (on instanceof Shunt bank && ("TapPosition".equals(kind) || kind.contains("Section"))) {
      point(object, IndicationType.SECTIONS, new TapRange(0, (int) Banks.sectionCount(bank)))
          .setEquipment(bank);
      return true;
    }
    Optional<Resource> subject = object.known("PowerSystemResource");
    Element unit =
        subject.filter(it -> TapChanger.KINDS.contains(it.type())).isPresent()
            ? tapped.get(subject.get())
            : on;
    if ("TapPosition".equals(kind) && unit instanceof Transformer transformer) {
      Optional<TapRange> range = TapRange.of(transformer);
      range.ifPresent(it -> point(object, IndicationType.TAP, it).setBranch(transformer));
      return range.isPresent();
    }
    return false;
  }

  private Indication point(Resource object, IndicationType type, TapRange range) {
    Indication point = Elements.addIndication(conversion.network(), object.id(), type);
    point.setName(object.name());
    Optional<Resource> reading = reading(object).filter(it -> it.has("value"));
    if (reading.isPresent()) {
      double raw = reading.get().number("value");
      double value = type == IndicationType.STATUS ? status(object, raw) : Math.rint(raw);
      if (value >= range.lowest() && value <= range.highest() && value == Math.rint(value)) {
        point.setValue(value);
        point.setQuality(quality(reading.get()));
      } else {
        conversion.note("its value is no position of the device, and is left out", object);
      }
    }
    return point;
  }

  /** The aliases say what a code means. Without them, 1 is closed. */
  private double status(Resource object, double code) {
    return object.known("ValueAliasSet").stream()
        .flatMap(set -> model.referring("ValueToAlias", "ValueAliasSet", set).stream())
        .filter(alias -> alias.number("value", Double.NaN) == code)
        .map(
            alias ->
                switch (alias.name().toLowerCase(Locale.ROOT)) {
                  case "open", "opened", "off" -> 0.0;
                  case "close", "closed", "on" -> 1.0;
                  default -> Double.NaN;
                })
        .findFirst()
        .orElse(code);
  }
}
