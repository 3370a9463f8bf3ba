package org.truebus.model.edit.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.csv.CSVRecord;
import org.eclipse.emf.ecore.EAttribute;
import org.eclipse.emf.ecore.EObject;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.AtomicFile;
import org.truebus.io.importer.Windings;
import org.truebus.model.Network;
import org.truebus.model.NetworkFactory;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.TransformerNameplate;

/**
 * The types of line and transformer that a user can choose: a few that come with the program, and
 * those in the user's own file, which is read anew whenever it has changed.
 */
public final class TypeLibrary {
  private static final List<String> SIGNATURE = List.of("truebus-types", "1");
  private static final int LARGEST_FILE = 4 << 20;
  private static final CSVFormat CSV = CSVFormat.DEFAULT.builder().setTrim(true).get();

  private final Path file;
  private String source = "";
  private List<EObject> own = List.of();
  private final List<EObject> supplied;

  public TypeLibrary(Path file) {
    this.file = file;
    try (InputStream in = TypeLibrary.class.getResourceAsStream("types.csv")) {
      supplied = parse(new String(in.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The library in the user's home folder. */
  public static TypeLibrary ofUser() {
    return new TypeLibrary(Path.of(System.getProperty("user.home"), ".truebus", "types.csv"));
  }

  /** What is wrong with the user's file, whose types are then not offered. */
  public Optional<String> problem() {
    try {
      load();
      return Optional.empty();
    } catch (RefusalException e) {
      return Optional.of(e.getMessage());
    }
  }

  /** By name, the types with so many windings, or with 0 those of lines. */
  Map<String, EObject> types(Network network, int windings) {
    Map<String, EObject> types = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    Stream.<List<? extends EObject>>of(
            supplied,
            problem().isEmpty() ? own : List.of(),
            network.getLineTypes(),
            network.getTransformerTypes())
        .flatMap(List::stream)
        .filter(plate -> plate.eContents().size() == windings && !name(plate).isEmpty())
        .forEach(plate -> types.put(name(plate), plate));
    return types;
  }

  static String name(EObject plate) {
    return Objects.toString(plate.eGet(plate.eClass().getEStructuralFeature("type")), "");
  }

  /** Adds a type to the user's file, in place of any of that name. A faulty file is left alone. */
  void save(EObject plate) throws IOException {
    load();
    List<EObject> all = new ArrayList<>(own);
    all.removeIf(
        other ->
            other.eContents().size() == plate.eContents().size()
                && name(other).equalsIgnoreCase(name(plate)));
    all.add(plate);
    Set<String> columns = new LinkedHashSet<>();
    all.forEach(each -> columns.addAll(slots(each).keySet()));
    StringBuilder text = new StringBuilder();
    try (CSVPrinter printer = new CSVPrinter(text, CSV)) {
      printer.printRecord(SIGNATURE);
      printer.printRecord(columns);
      for (EObject each : all) {
        Map<String, Edit.Slot> slots = slots(each);
        printer.printRecord(
            columns.stream()
                .map(slots::get)
                .map(slot -> slot == null ? "" : new Field(slot.feature()).text(slot.owner())));
      }
    }
    Files.createDirectories(file.toAbsolutePath().getParent());
    AtomicFile.write(file, out -> out.write(text.toString().getBytes(StandardCharsets.UTF_8)));
  }

  /** The columns of a type. Length and parallel units belong to the branch, and not to its type. */
  private static Map<String, Edit.Slot> slots(EObject plate) {
    Map<String, Edit.Slot> slots = new LinkedHashMap<>();
    plate
        .eClass()
        .getEAllAttributes()
        .forEach(each -> slots.put(each.getName(), new Edit.Slot(plate, each)));
    slots.keySet().removeAll(SheetEntry.OF_THE_BRANCH);
    for (int k = 0; k < plate.eContents().size(); k++) {
      for (EAttribute each : Literals.WINDING.getEAllAttributes()) {
        slots.put(each.getName() + (k + 1), new Edit.Slot(plate.eContents().get(k), each));
      }
    }
    return slots;
  }

  private void load() {
    try {
      if (Files.exists(file) && (!Files.isRegularFile(file) || Files.size(file) > LARGEST_FILE)) {
        throw new RefusalException("a library of types is a file of at most 4 MB");
      }
      String text = Files.exists(file) ? Files.readString(file) : "";
      if (!text.equals(source)) {
        own = text.isEmpty() ? List.of() : parse(text);
        source = text;
      }
    } catch (IOException | UncheckedIOException e) {
      throw new RefusalException(
          file + ": it cannot be read as CSV in UTF-8: " + e.getMessage(), e);
    } catch (RefusalException e) {
      throw new RefusalException(file + ": " + e.getMessage(), e);
    }
  }

  private static List<EObject> parse(String text) throws IOException {
    List<EObject> types = new ArrayList<>();
    try (CSVParser parser = CSVParser.parse(text.replace("\uFEFF", ""), CSV)) {
      List<String> columns = List.of();
      for (CSVRecord row : parser) {
        try {
          if (row.getRecordNumber() == 1 && !SIGNATURE.equals(row.stream().limit(2).toList())) {
            throw new RefusalException("this program reads files that begin with truebus-types,1");
          } else if (row.getRecordNumber() == 2) {
            columns = row.toList();
          } else if (row.getRecordNumber() > 2 && !row.stream().allMatch(String::isEmpty)) {
            types.add(type(columns, row));
          }
        } catch (RefusalException e) {
          throw new RefusalException(
              "line " + parser.getCurrentLineNumber() + ": " + e.getMessage(), e);
        }
      }
    }
    return types;
  }

  private static EObject type(List<String> columns, CSVRecord row) {
    if (row.size() > columns.size()) {
      throw new RefusalException("it has more cells than there are columns");
    }
    Map<String, String> cells = new HashMap<>();
    IntStream.range(0, row.size())
        .filter(i -> !row.get(i).isEmpty())
        .forEach(i -> cells.put(columns.get(i), row.get(i)));
    EObject plate = NetworkFactory.eINSTANCE.createLineNameplate();
    if (cells.containsKey("ratedVoltage1")) {
      TransformerNameplate transformer = NetworkFactory.eINSTANCE.createTransformerNameplate();
      IntStream.range(0, cells.containsKey("ratedVoltage3") ? 3 : 2)
          .forEach(k -> Windings.add(transformer, 0, 0, 0, 0));
      plate = transformer;
    }
    Map<String, Edit.Slot> slots = slots(plate);
    cells.forEach(
        (column, cell) -> {
          Edit.Slot slot = slots.get(column);
          if (slot == null) {
            throw new RefusalException("this kind of type has no '" + column + "'");
          }
          Field field = new Field(slot.feature());
          slot.owner()
              .eSet(
                  slot.feature(),
                  field.isNumber() ? field.number(new Units(field.unit()), column, cell) : cell);
        });
    if (name(plate).isEmpty()) {
      throw new RefusalException("the type has no name");
    }
    DataSheet.check(plate);
    return plate;
  }
}
