package org.truebus.model.edit.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.eclipse.emf.ecore.EClass;
import org.eclipse.emf.ecore.EObject;
import org.truebus.core.plugin.RefusalException;
import org.truebus.model.Element;
import org.truebus.model.ImpedanceBranch;
import org.truebus.model.Meter;
import org.truebus.model.NetworkFactory;
import org.truebus.model.NetworkPackage.Literals;

/**
 * Turns cells from a spreadsheet into one edit. If their first row names columns, rows are matched
 * by id; otherwise the cells land at the cursor. Rows that match nothing become new elements.
 */
public final class TablePaste {
  /** The heading of the column that tells lines from transformers, and loads from generators. */
  public static final String KIND = "Kind";

  private static final Pattern UNIT = Pattern.compile("\\((.*)\\)");
  private static final CSVFormat CELLS =
      CSVFormat.DEFAULT.builder().setDelimiter('\t').setIgnoreEmptyLines(false).get();

  private final Edit edit;
  private final Ids ids;
  private final List<EClass> kinds;
  private final List<Element> created = new ArrayList<>();
  private final Map<String, String> units = new HashMap<>();
  private final TypeLibrary library = TypeLibrary.ofUser();

  /** Pastes into a table of the given kinds of element, of which the first is the usual one. */
  public TablePaste(Edit edit, List<EClass> kinds) {
    this.edit = edit;
    this.kinds = kinds;
    ids = new Ids(edit.network());
  }

  /**
   * Adds the changes to the edit.
   *
   * @param columns the headings from the cursor rightwards
   * @param rows the elements from the cursor downwards
   * @param filled how many of those rows a single cell fills
   * @return the new elements
   * @throws RefusalException naming the first cell that cannot be used
   */
  public List<Element> paste(
      String text, List<String> columns, List<? extends Element> rows, int filled) {
    List<List<String>> cells = split(text);
    if (cells.size() == 1 && cells.get(0).size() == 1) {
      cells = Collections.nCopies(Math.max(1, filled), cells.get(0));
    }
    boolean headed = cells.size() > 1 && isHeader(cells.get(0));
    List<String> keys = (headed ? cells.get(0) : columns).stream().map(TablePaste::key).toList();
    int first = headed ? 1 : 0;
    for (String heading : headed ? cells.get(0) : columns) {
      UNIT.matcher(heading).results().forEach(unit -> units.put(key(heading), " " + unit.group(1)));
    }
    for (int i = first; i < cells.size(); i++) {
      try {
        Map<String, String> row = row(keys, cells.get(i));
        Optional<? extends Element> existing =
            headed && keys.contains("id")
                ? ids.find(kind(row), row.getOrDefault("id", ""))
                : rows.stream().skip(i - first).findFirst();
        existing.ifPresentOrElse(element -> update(element, row), () -> create(row));
      } catch (RefusalException e) {
        throw new RefusalException("Row " + (i + 1) + ": " + e.getMessage(), e);
      }
    }
    edit.add(created);
    return created;
  }

  private static List<List<String>> split(String text) {
    try (CSVParser parser = CSVParser.parse(text, CELLS)) {
      return parser.stream().map(CSVRecord::toList).toList();
    } catch (IOException | UncheckedIOException e) {
      throw new RefusalException("The clipboard does not hold cells of a table.", e);
    }
  }

  private static Map<String, String> row(List<String> keys, List<String> cells) {
    if (cells.size() > keys.size()) {
      throw new RefusalException("It has more cells than there are columns to hold them.");
    }
    Map<String, String> row = new HashMap<>();
    for (int i = 0; i < cells.size(); i++) {
      row.put(keys.get(i), cells.get(i).strip());
    }
    return row;
  }

  /** Columns that we do not know are ignored, as in a meter file, but most must be ours. */
  private boolean isHeader(List<String> cells) {
    Set<String> known = new HashSet<>(Set.of(key(KIND)));
    kinds.forEach(kind -> Field.of(kind).forEach(field -> known.addAll(keys(field))));
    if (kinds.contains(Literals.LINE)) {
      Stream.of(0, 2)
          .flatMap(windings -> Section.dataSheet(windings, library).stream())
          .forEach(entry -> known.add(key(entry.label())));
    }
    List<String> keys = cells.stream().map(TablePaste::key).toList();
    return keys.contains("id") || 2 * keys.stream().filter(known::contains).count() > keys.size();
  }

  private EClass kind(Map<String, String> row) {
    String name = row.getOrDefault(key(KIND), "");
    return kinds.stream()
        .filter(kind -> name.isEmpty() || kind.getName().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(() -> new RefusalException("This table has no kind '" + name + "'."));
  }

  private void update(Element element, Map<String, String> row) {
    for (Field field : Field.of(element.eClass())) {
      cell(row, field).ifPresent(text -> field.enter(edit, ids, element, text));
    }
    fillSheet(element, row);
  }

  /** Takes the cells that belong on the data sheet of a line or transformer. */
  private void fillSheet(Element element, Map<String, String> row) {
    List<Entry> given =
        element instanceof ImpedanceBranch
            ? Section.dataSheet(DataSheet.windings(element), library).stream()
                .filter(entry -> !row.getOrDefault(key(entry.label()), "").isEmpty())
                .toList()
            : List.of();
    if (given.isEmpty()) {
      return;
    }
    EObject plate = DataSheet.draft(element, 1);
    for (Entry entry : given) {
      String cell = row.get(key(entry.label()));
      if (entry instanceof SheetEntry value) {
        value.write(
            element,
            plate,
            cell
                + (cell.matches(".*\\d") && entry.input() == Entry.Input.NUMBER
                    ? units.getOrDefault(key(entry.label()), "")
                    : ""));
      } else {
        plate = ((TypeEntry) entry).sheet(element, cell);
      }
    }
    DataSheet.apply(edit, element, plate);
  }

  private void create(Map<String, String> row) {
    if (row.values().stream().allMatch(String::isEmpty)) {
      return;
    }
    Element element = (Element) NetworkFactory.eINSTANCE.create(kind(row));
    for (Field field : Field.of(element.eClass())) {
      cell(row, field)
          .filter(text -> !text.equalsIgnoreCase("NaN"))
          .ifPresent(text -> field.initialize(ids, element, text));
      if (field.feature().isRequired() && !element.eIsSet(field.feature())) {
        throw new RefusalException("A new row needs a value for " + field.label() + ".");
      }
    }
    if (element instanceof Meter meter
        && meter.getBranch() == null
        && !row.getOrDefault("to", "").isEmpty()) {
      throw new RefusalException("Name the branch of a flow meter, or import the meter file.");
    }
    fillSheet(element, row);
    created.add(element.getId().isEmpty() ? ids.name(element) : element);
  }

  private static Optional<String> cell(Map<String, String> row, Field field) {
    return keys(field).stream().filter(row::containsKey).findFirst().map(row::get);
  }

  private static List<String> keys(Field field) {
    return List.of(key(field.label()), key(field.feature().getName()));
  }

  /** "Base voltage (kV)" and "base_voltage" are one heading. */
  private static String key(String heading) {
    return heading.replaceAll("\\(.*\\)|[\\s_]", "").toLowerCase(Locale.ROOT);
  }
}
