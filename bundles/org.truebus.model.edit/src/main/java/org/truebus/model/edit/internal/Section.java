package org.truebus.model.edit.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.EAttribute;
import org.eclipse.emf.ecore.EClass;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.truebus.model.Bus;
import org.truebus.model.Generator;
import org.truebus.model.Line;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.edit.internal.FieldEntry.Via;

/** A part of the form of an element, under a heading. The main ones come first. */
public record Section(String title, List<Entry> entries) {
  /** The heading of the values that a type fills in. */
  public static final String DATA_SHEET = "Data sheet";

  private static final String ENDS = "Connection: from to fromClosed toClosed circuit";
  private static final Map<EClass, List<String>> GROUPS =
      Map.of(
          Literals.NETWORK, List.of(": name description", "Bases: baseMva frequency"),
          Literals.BUS, List.of(": name baseKv type inService", "Limits: vmMin vmMax"),
          Literals.LINE, List.of(": name", "Per unit: r x b g rating", ENDS),
          Literals.TRANSFORMER, List.of(": name", "Per unit: r x b g ratio shift rating", ENDS),
          Literals.SWITCH, List.of(": name switchType normallyOpen rating", ENDS),
          Literals.LOAD, List.of(": name p q inService bus"),
          Literals.GENERATOR,
              List.of(
                  ": name p q voltageSetpoint inService bus",
                  "Limits: pMin pMax qMin qMax baseMva"),
          Literals.SHUNT, List.of(": name b g inService bus"),
          Literals.METER,
              List.of(
                  ": type value sigma unit enabled quality",
                  "Place: id name bus branch equipment",
                  "Accuracy: percentOfReading percentOfScale fullScale biasSigma min max"),
          Literals.INDICATION,
              List.of(": type value unit enabled quality", "Place: id name branch bus equipment"));

  /** The form for elements: the entries that all of them have. */
  public static List<Section> of(List<? extends EObject> owners, TypeLibrary library) {
    // Elements of one shape have one form, and a selection may hold thousands.
    Map<Object, EObject> shapes = new LinkedHashMap<>();
    owners.forEach(
        owner ->
            shapes.putIfAbsent(
                List.of(
                    owner.eClass(),
                    DataSheet.windings(owner),
                    owner instanceof Bus bus && Sites.of(bus).isPresent()),
                owner));
    List<List<Section>> forms =
        shapes.values().stream().map(owner -> of(owner, library, owners.size() == 1)).toList();
    return forms.stream()
        .limit(1)
        .flatMap(List::stream)
        .map(
            section ->
                new Section(
                    section.title,
                    section.entries.stream()
                        .filter(entry -> forms.stream().allMatch(form -> has(form, entry)))
                        .toList()))
        .filter(section -> !section.entries.isEmpty())
        .filter(
            section ->
                !DATA_SHEET.equals(section.title)
                    || shapes.values().stream().map(DataSheet::windings).distinct().count() == 1)
        .toList();
  }

  private static boolean has(List<Section> form, Entry entry) {
    return form.stream().anyMatch(section -> section.entries.contains(entry));
  }

  private static List<Section> of(EObject owner, TypeLibrary library, boolean alone) {
    int windings = DataSheet.windings(owner);
    List<Section> form =
        windings == 3 && owner instanceof Bus
            ? new ArrayList<>(List.of(new Section("", new ArrayList<>())))
            : fields(owner.eClass(), alone);
    if (windings == 3) {
      form.set(0, new Section("", List.of(entry("Name", Literals.ELEMENT__NAME, Via.TRANSFORMER))));
    }
    if (windings > 0) {
      form.addAll(
          DataSheet.hasBases(owner) || windings == 3 ? 1 : 2,
          List.of(nameplate(windings, library), taps()));
    } else if (owner instanceof Line) {
      form.add(DataSheet.hasBases(owner) ? 1 : 2, lineSheet(library));
    } else if (owner instanceof Generator generator && generator.getBus() != null) {
      form.get(0).entries.add(4, entry("Bus type", Literals.BUS__TYPE, Via.BUS));
    } else if (owner instanceof Bus bus) {
      form.get(0).entries.add(2, new SiteEntry());
      Sites.of(bus).ifPresent(site -> form.add(2, site()));
      if (alone && bus.getPosition() != null) {
        form.add(
            new Section(
                "Drawing",
                List.of(
                    entry("X", Literals.POINT__X, Via.POSITION),
                    entry("Y", Literals.POINT__Y, Via.POSITION))));
      }
    }
    return form;
  }

  private static List<Section> fields(EClass type, boolean alone) {
    List<Section> form = new ArrayList<>();
    List<Field> rest = new ArrayList<>(Field.of(type));
    rest.remove(new Field(Literals.TRANSFORMER__TAP_POSITION));
    for (String group : GROUPS.getOrDefault(type, List.of(": name"))) {
      String[] parts = group.split(": ");
      List<Field> fields =
          Stream.of(parts[1].split(" ")).map(type::getEStructuralFeature).map(Field::new).toList();
      rest.removeAll(fields);
      form.add(section(parts[0], fields, alone));
    }
    form.add(section("More", rest, alone));
    return form;
  }

  private static Section section(String title, List<Field> fields, boolean alone) {
    return new Section(
        title,
        fields.stream()
            .filter(field -> alone || field.feature() != Literals.ELEMENT__ID)
            .map(field -> entry(field.label(), field.feature(), Via.SELF))
            .collect(Collectors.toCollection(ArrayList::new)));
  }

  private static Entry entry(String label, EStructuralFeature feature, Via via) {
    return new FieldEntry(label, new Field(feature), via);
  }

  /** The entries of the data sheet of a line, or of a transformer with so many windings. */
  static List<Entry> dataSheet(int windings, TypeLibrary library) {
    return windings == 0
        ? lineSheet(library).entries
        : Stream.concat(
                nameplate(windings, library).entries.stream(),
                taps().entries.stream().filter(SheetEntry.class::isInstance))
            .toList();
  }

  private static Section site() {
    return new Section(
        "Site",
        List.of(
            entry("Site name", Literals.ELEMENT__NAME, Via.SITE),
            entry("Voltage level", Literals.ELEMENT__NAME, Via.LEVEL),
            entry("Region", Literals.SUBSTATION__REGION, Via.SITE),
            entry("Latitude", Literals.SUBSTATION__LATITUDE, Via.SITE),
            entry("Longitude", Literals.SUBSTATION__LONGITUDE, Via.SITE)));
  }

  private static Section lineSheet(TypeLibrary library) {
    return new Section(
        DATA_SHEET,
        List.of(
            new TypeEntry(library),
            new SheetEntry("Length", Literals.LINE_NAMEPLATE__LENGTH, 0),
            new SheetEntry("Resistance", Literals.LINE_NAMEPLATE__RESISTANCE, 0),
            new SheetEntry("Reactance", Literals.LINE_NAMEPLATE__REACTANCE, 0),
            new SheetEntry("Capacitance", Literals.LINE_NAMEPLATE__CAPACITANCE, 0),
            new SheetEntry("Conductance", Literals.LINE_NAMEPLATE__CONDUCTANCE, 0),
            new SheetEntry("Rated current", Literals.LINE_NAMEPLATE__RATED_CURRENT, 0),
            new SheetEntry("In parallel", Literals.LINE_NAMEPLATE__PARALLEL, 0)));
  }

  private static Section nameplate(int windings, TypeLibrary library) {
    List<Entry> entries = new ArrayList<>(List.of(new TypeEntry(library)));
    List<String> sides = List.of(" 1", " 2", " 3");
    List<String> pairs = windings == 2 ? List.of("") : List.of(" 1–2", " 2–3", " 3–1");
    addEach(entries, "Rated power", windings == 2 ? pairs : sides, Literals.WINDING__RATED_POWER);
    addEach(entries, "Voltage", sides.subList(0, windings), Literals.WINDING__RATED_VOLTAGE);
    addEach(entries, "uk", pairs, Literals.WINDING__SHORT_CIRCUIT_VOLTAGE);
    addEach(entries, "Copper loss", pairs, Literals.WINDING__LOAD_LOSS);
    entries.add(new SheetEntry("Iron loss", Literals.TRANSFORMER_NAMEPLATE__NO_LOAD_LOSS, 0));
    entries.add(
        new SheetEntry("No-load current", Literals.TRANSFORMER_NAMEPLATE__NO_LOAD_CURRENT, 0));
    entries.add(new SheetEntry("Vector group", Literals.TRANSFORMER_NAMEPLATE__VECTOR_GROUP, 0));
    entries.add(new SheetEntry("In parallel", Literals.TRANSFORMER_NAMEPLATE__PARALLEL, 0));
    return new Section(DATA_SHEET, entries);
  }

  private static void addEach(
      List<Entry> entries, String label, List<String> suffixes, EAttribute feature) {
    IntStream.range(0, suffixes.size())
        .forEach(k -> entries.add(new SheetEntry(label + suffixes.get(k), feature, k)));
  }

  private static Section taps() {
    return new Section(
        "Tap changer",
        List.of(
            entry("Tap position", Literals.TRANSFORMER__TAP_POSITION, Via.TAPPED_LEG),
            new SheetEntry("Step", Literals.TRANSFORMER_NAMEPLATE__TAP_VOLTAGE, 0),
            new SheetEntry("Lowest tap", Literals.TRANSFORMER_NAMEPLATE__TAP_MIN, 0),
            new SheetEntry("Highest tap", Literals.TRANSFORMER_NAMEPLATE__TAP_MAX, 0),
            new SheetEntry("Neutral tap", Literals.TRANSFORMER_NAMEPLATE__TAP_NEUTRAL, 0),
            new SheetEntry("On winding", Literals.TRANSFORMER_NAMEPLATE__TAP_WINDING, 0),
            new SheetEntry("Step angle", Literals.TRANSFORMER_NAMEPLATE__TAP_ANGLE, 0)));
  }
}
