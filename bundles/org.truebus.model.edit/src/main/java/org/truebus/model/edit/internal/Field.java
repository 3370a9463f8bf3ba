package org.truebus.model.edit.internal;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.emf.common.util.Enumerator;
import org.eclipse.emf.ecore.EClass;
import org.eclipse.emf.ecore.EEnum;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.emf.ecore.EcorePackage;
import org.eclipse.emf.edit.command.SetCommand;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.MeterMapping;
import org.truebus.io.text.Decimals;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Meter;
import org.truebus.model.MeterType;
import org.truebus.model.MeterUnit;
import org.truebus.model.Network;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.Transformer;
import org.truebus.model.support.Elements;
import org.truebus.model.support.Features;
import org.truebus.model.support.TapRange;

/** An attribute or reference as a user reads and types it, in a form or in a table. */
public record Field(EStructuralFeature feature) {
  private static final double SMALLEST_PLAIN = 1e-6;
  private static final Map<String, String> LABELS =
      Map.ofEntries(
          Map.entry("baseMva", "Base power"),
          Map.entry("baseKv", "Base voltage"),
          Map.entry("vm", "Stored voltage"),
          Map.entry("va", "Stored angle"),
          Map.entry("vmMin", "Min voltage"),
          Map.entry("vmMax", "Max voltage"),
          Map.entry("percentOfReading", "Of reading"),
          Map.entry("percentOfScale", "Of scale"),
          Map.entry("voltageSetpoint", "Setpoint"));

  private static final Map<Enumerator, String> WORDS =
      Map.ofEntries(
          Map.entry(BusType.PQ, "Load (PQ)"),
          Map.entry(BusType.PV, "Generator (PV)"),
          Map.entry(BusType.REFERENCE, "Slack"),
          Map.entry(MeterType.V, "Voltage"),
          Map.entry(MeterType.VA, "Voltage angle"),
          Map.entry(MeterType.P, "Active power"),
          Map.entry(MeterType.Q, "Reactive power"),
          Map.entry(MeterType.I, "Current"),
          Map.entry(MeterType.IA, "Current angle"));

  /** These mean something only together with parts that no form shows. */
  private static final Set<EStructuralFeature> UNLISTED =
      Set.of(
          Literals.NETWORK__FREQUENCY,
          Literals.NETWORK__ACTIVE_CASE,
          Literals.BUS__VOLTAGE_LEVEL,
          Literals.BUS__BUSBAR,
          Literals.TRANSFORMER__TAP_OFFSET,
          Literals.SWITCH__NORMALLY_OPEN,
          Literals.SWITCH__RETAINED,
          Literals.SHUNT__SECTIONS_IN_SERVICE);

  /** The fields of a class that forms and tables show. Its parts are not among them. */
  public static List<Field> of(EClass type) {
    return type.getEAllStructuralFeatures().stream()
        .filter(feature -> !(feature instanceof EReference part && part.isContainment()))
        .filter(feature -> !UNLISTED.contains(feature))
        .map(Field::new)
        .toList();
  }

  public String label() {
    String name = feature.getName();
    String words = name.replaceAll("([A-Z])", " $1").toLowerCase(Locale.ROOT);
    return LABELS.getOrDefault(name, Character.toUpperCase(words.charAt(0)) + words.substring(1));
  }

  /** The unit that all elements share; empty if there is none. */
  public String unit() {
    return Features.unit(feature).orElse("");
  }

  /** The unit for one element: a meter's numbers are in the meter's own. */
  public String unit(EObject owner) {
    return owner instanceof Meter meter
            && isNumber()
            && unit().isEmpty()
            && feature != Literals.METER__MULTIPLIER
        ? MeterMapping.unit(meter).symbol()
        : unit();
  }

  public boolean appliesTo(EObject owner) {
    return feature.getEContainingClass().isInstance(owner);
  }

  public boolean isFlag() {
    return feature.getEType() == EcorePackage.Literals.EBOOLEAN;
  }

  public boolean isNumber() {
    return feature.getEType() == EcorePackage.Literals.EDOUBLE || isInteger();
  }

  private boolean isInteger() {
    return feature.getEType() == EcorePackage.Literals.EINT;
  }

  /** The words allowed; empty if the value is typed freely. */
  public List<String> choices() {
    if (feature.getEType() instanceof EEnum words) {
      return words.getELiterals().stream().map(word -> words(word.getInstance())).toList();
    }
    return isFlag() ? List.of("yes", "no") : List.of();
  }

  /** A choice as engineers say it. Files and the command line have a shorter word for it. */
  public static String words(Enumerator choice) {
    String word = choice.getLiteral().replace('-', ' ');
    return choice instanceof MeterUnit
        ? word
        : WORDS.getOrDefault(choice, Character.toUpperCase(word.charAt(0)) + word.substring(1));
  }

  /** The value as text that reads back unchanged. No reading and no limit are empty. */
  public String text(EObject owner) {
    return appliesTo(owner) ? spell(owner.eGet(feature)) : "";
  }

  private static String spell(Object value) {
    if (value instanceof Double number) {
      return Double.isFinite(number) ? plain(number) : "";
    } else if (value instanceof Boolean flag) {
      return flag ? "yes" : "no";
    } else if (value instanceof Enumerator choice) {
      return words(choice);
    } else if (value instanceof Equipment equipment) {
      return Elements.kind(equipment.eClass()) + ":" + equipment.getId();
    } else if (value instanceof Element element) {
      return element.getId();
    } else if (value instanceof List<?> list) {
      return list.stream().map(Field::spell).collect(Collectors.joining(" "));
    }
    return Objects.toString(value, "");
  }

  /** In a column of impedances, 0.0006 is easier to compare with 0.00107 than 6e-4 is. */
  static String plain(double number) {
    String text = Decimals.format(number);
    return Math.abs(number) >= SMALLEST_PLAIN && Math.abs(number) < 1
        ? new BigDecimal(text).toPlainString()
        : text;
  }

  /**
   * Adds to an edit the change that a user typed.
   *
   * @throws RefusalException if the text is no value of this field
   */
  public void enter(Edit edit, Ids ids, EObject owner, String text) {
    if (text.strip().equals(text(owner))) {
      edit.keep(owner, feature);
      return;
    }
    Object value = parse(ids, owner, text.strip());
    if (owner instanceof Branch branch && value instanceof Bus bus) {
      edit.reconnect(branch, feature, bus);
    } else if (owner instanceof Equipment equipment && feature == Literals.EQUIPMENT__BUS) {
      edit.reconnect(equipment, (Bus) value);
    } else {
      edit.enter(owner, feature, value);
    }
    if (owner instanceof Meter
        && value instanceof Equipment equipment
        && equipment.getBus() != null) {
      edit.set(owner, Literals.METER__BUS, equipment.getBus());
    }
  }

  /** Gives this field of some elements the value that a user typed, as one step of the history. */
  public void enter(Document document, List<? extends EObject> owners, String text) {
    Edit edit = document.edit("Set " + label());
    Ids ids = new Ids(document.network());
    owners.forEach(owner -> enter(edit, ids, owner, text));
    document.apply(edit);
  }

  /** Sets the field of an element that is not yet in the network. */
  void initialize(Ids ids, Element fresh, String text) {
    if (!text.isBlank()) {
      fresh.eSet(feature, parse(ids, fresh, text.strip()));
    }
  }

  private Object parse(Ids ids, EObject owner, String text) {
    if (feature == Literals.ELEMENT__ID) {
      return id(ids, (Element) owner, text);
    } else if (feature instanceof EReference reference) {
      return target(ids, reference, text);
    } else if (feature.isMany()) {
      return Pattern.compile("[\\s;]+")
          .splitAsStream(text)
          .filter(t -> !t.isEmpty())
          .map(term -> number(new Units(""), label(), term))
          .toList();
    } else if (isNumber()) {
      boolean optional = feature.getDefaultValue() instanceof Double d && !Double.isFinite(d);
      return optional && (text.isEmpty() || text.equalsIgnoreCase("NaN"))
          ? SetCommand.UNSET_VALUE
          : inRange(owner, number(units(owner), label(), text), text);
    } else if (isFlag()) {
      return flag(text);
    }
    return feature.getEType() instanceof EEnum words ? word(words, text) : text;
  }

  private static String id(Ids ids, Element owner, String text) {
    if (text.isEmpty()) {
      throw new RefusalException("The id cannot be empty.");
    }
    Optional<Element> holder = ids.holder(owner.eClass(), text).filter(other -> other != owner);
    if (holder.isPresent()) {
      throw new RefusalException("The id is taken by " + Elements.label(holder.get()) + ".");
    }
    ids.claim(owner, text);
    return text;
  }

  private Object target(Ids ids, EReference reference, String text) {
    if (text.isEmpty() && !reference.isRequired()) {
      return SetCommand.UNSET_VALUE;
    }
    EClass type = reference.getEReferenceType();
    if (type == Literals.EQUIPMENT) {
      return ids.findEquipment(text)
          .or(() -> ids.named(type, text))
          .orElseThrow(() -> refusal("a generator, load or shunt, such as load:5", text));
    }
    String expected = "the name or id of one " + Elements.kind(type);
    return ids.find(type, text)
        .or(() -> ids.named(type, text))
        .orElseThrow(() -> refusal(expected, text));
  }

  Units units(EObject owner) {
    return Units.of(owner, feature, unit(owner));
  }

  Number number(Units units, String label, String text) {
    double value = units.read(label, text);
    if (isInteger() && value != (int) value) {
      throw refusal(label, "a whole number", text);
    }
    return isInteger() ? (Number) (int) value : (Number) value;
  }

  /** Refuses the values from which other values could not follow. */
  private Number inRange(EObject owner, Number value, String text) {
    if (owner instanceof Network && value.doubleValue() <= 0) {
      throw refusal("above 0", text);
    }
    if (feature == Literals.TRANSFORMER__TAP_POSITION && owner.eContainer() != null) {
      TapRange.of((Transformer) owner)
          .filter(range -> value.intValue() < range.lowest() || value.intValue() > range.highest())
          .ifPresent(
              range -> {
                throw refusal("from " + range.lowest() + " to " + range.highest(), text);
              });
    }
    return value;
  }

  private boolean flag(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "yes", "true", "1" -> true;
      case "no", "false", "0" -> false;
      default -> throw refusal("yes or no", text);
    };
  }

  private Object word(EEnum words, String text) {
    return words.getELiterals().stream()
        .filter(
            word ->
                word.getLiteral().equalsIgnoreCase(text)
                    || words(word.getInstance()).equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(() -> refusal("one of " + String.join(", ", choices()), text))
        .getInstance();
  }

  private RefusalException refusal(String expected, String text) {
    return refusal(label(), expected, text);
  }

  static RefusalException refusal(String label, String expected, String text) {
    return new RefusalException(label + " must be " + expected + ", not '" + text + "'.");
  }
}
