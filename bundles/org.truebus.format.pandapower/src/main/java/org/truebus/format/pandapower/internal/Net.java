package org.truebus.format.pandapower.internal;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;
import org.truebus.io.importer.Budget;
import org.truebus.io.importer.Entries;
import org.truebus.io.importer.Entry;
import org.truebus.io.importer.Json;
import org.truebus.io.text.Decimals;
import org.truebus.model.Element;

/** The tables of a file. Each is a data frame, spelt as JSON inside a JSON string. */
final class Net {
  static final String INDEX = "(index)";
  private static final String CURVES = "characteristic";

  private final Budget budget;
  private final Map<String, Entries> tables = new TreeMap<>();
  private final Map<String, String> scalars = new HashMap<>();
  private final Map<String, String> options = new HashMap<>();
  private final Map<String, Curve> curves = new HashMap<>();
  private int wrappings;

  private Net(Input input) {
    budget = new Budget(input.log());
  }

  static Net read(Input input) throws IOException {
    Net net = new Net(input);
    Json.read(input, net.budget, net::readNet);
    if (net.version() < 200) {
      throw input
          .log()
          .fatal(
              1,
              "this is pandapower 1, which has other units; load and save it with pandapower 2 or 3");
    }
    if (!net.tables.containsKey("bus")) {
      throw input.log().fatal(1, "not a pandapower network: it has no table 'bus'");
    }
    return net;
  }

  private void readNet(Json json) throws IOException {
    if (++wrappings > 2) {
      throw json.error("nested too deeply: a network lies inside the network");
    }
    json.members(
        key -> {
          budget.spend(500, json.line());
          if ("_object".equals(key) && json.atString()) {
            json.embedded(this::readNet);
          } else if ("_object".equals(key)) {
            readNet(json);
          } else if ("user_pf_options".equals(key) && json.atObject()) {
            json.members(option -> readOption(option, json));
          } else if (json.atObject() && (!key.startsWith("res_") || "res_bus".equals(key))) {
            readMember(key, json);
          } else {
            scalars.put(key, json.text());
          }
        });
  }

  private void readOption(String name, Json json) throws IOException {
    budget.spend(500, json.line());
    if (json.atObject()) {
      json.members(
          key -> {
            if ("_object".equals(key)) {
              options.put(name, json.text());
            }
            json.skip();
          });
    } else {
      options.put(name, json.text());
    }
  }

  /** A member is a table, or a number in NumPy's wrapping, or of no use here. */
  private void readMember(String name, Json json) throws IOException {
    boolean[] frame = {false};
    json.members(
        key -> {
          if ("_class".equals(key)) {
            frame[0] = "DataFrame".equals(json.text());
          } else if ("_object".equals(key) && json.atString() && json.text().startsWith("{")) {
            json.embedded(inner -> readFrame(name, inner));
          } else if ("_object".equals(key)) {
            scalars.put(name, json.text());
          }
          json.skip();
        });
    if (frame[0] && !tables.containsKey(name) && !name.endsWith("geodata")) {
      throw json.error(
          "table " + ProblemLog.quote(name) + " does not have columns, an index and data");
    }
  }

  private void readFrame(String name, Json json) throws IOException {
    Entries table = new Entries(name, INDEX, budget);
    Deque<String> index = new ArrayDeque<>();
    json.members(
        key -> {
          switch (key) {
            case "columns" ->
                table.withFields(Stream.concat(Stream.of(INDEX), json.names().stream()).toList());
            case "index" ->
                json.elements(
                    label -> {
                      budget.spend(64, json.line());
                      index.add(json.text());
                    });
            case "data" -> json.elements(row -> addRow(table, index, json));
            default -> json.skip();
          }
        });
    if (!index.isEmpty()) {
      throw json.error("table " + ProblemLog.quote(name) + " has fewer rows than its index");
    }
    if (table.width() > 0) {
      tables.put(name, table);
    }
  }

  private void addRow(Entries table, Deque<String> index, Json json) throws IOException {
    if (index.isEmpty()) {
      throw json.error("table " + ProblemLog.quote(table.kind()) + " has more rows than its index");
    }
    if (CURVES.equals(table.kind())) {
      String id = index.remove();
      json.elements(
          cell -> {
            Curve curve = Curve.read(cell);
            budget.spend(curve.bytes(), json.line());
            curves.putIfAbsent(id, curve);
          });
      table.add(json.line(), id);
      return;
    }
    Object[] cells = json.values();
    Object[] values = new Object[cells.length + 1];
    values[0] = index.remove();
    System.arraycopy(cells, 0, values, 1, cells.length);
    table.add(json.line(), values);
  }

  /** The major version times 100 plus the minor; that of today if the file gives none. */
  int version() {
    Matcher version = Pattern.compile("(\\d{1,3})\\.(\\d{1,2})").matcher(text("version"));
    return version.lookingAt()
        ? 100 * Integer.parseInt(version.group(1)) + Integer.parseInt(version.group(2))
        : 300;
  }

  SavedOptions options() {
    return new SavedOptions(options, budget.log());
  }

  /** The curve with this index. Their table then counts as imported. */
  Optional<Curve> curve(String index) {
    tables.remove(CURVES);
    return Optional.ofNullable(curves.get(index));
  }

  String text(String name) {
    return scalars.getOrDefault(name, "");
  }

  double positive(String name, double absent) throws InputException {
    double number = text(name).isEmpty() ? absent : Decimals.parse(text(name));
    if (number > 0 && Double.isFinite(number)) {
      return number;
    }
    budget.log().error(1, name + " must be positive, not " + ProblemLog.quote(text(name)));
    return absent;
  }

  /** The rows of a table in the order of its index, which then counts as imported. */
  List<Entry> take(String name) {
    Entries table = tables.remove(name);
    // Some versions save rows in the order 0, 1, 10, 11.
    Comparator<Entry> byIndex = Comparator.comparingDouble(row -> Decimals.parse(row.text(INDEX)));
    return table == null ? List.of() : table.list().stream().sorted(byIndex).toList();
  }

  /** The names of the tables that have rows and have not been taken. */
  List<String> rest() {
    return tables.keySet().stream().filter(name -> !tables.get(name).list().isEmpty()).toList();
  }

  /** An element's id is its table and its index, such as line3. */
  static String id(Entry row) {
    return row.kind() + row.text(INDEX);
  }

  /** Gives an element the name and the line of its row. */
  static <T extends Element> T describe(T element, Entry row) {
    element.setName(row.text("name"));
    return row.locate(element);
  }
}
