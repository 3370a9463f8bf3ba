package org.truebus.format.pandapower.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.truebus.io.InputException;
import org.truebus.io.importer.Entry;
import org.truebus.io.text.Decimals;

/** Values that depend on a transformer's tap or a shunt's step: tables, or in version 2 curves. */
final class Characteristics {
  private final Net net;
  private final String table;
  private final String flag;
  private final Map<String, Entry> rows = new HashMap<>();

  /**
   * Reads one table.
   *
   * @param flag the column that says whether an element goes by it
   */
  Characteristics(Net net, String table, String flag) {
    this.net = net;
    this.table = table;
    this.flag = flag;
    for (Entry row : net.take(table)) {
      rows.put(row.text("id_characteristic") + "/" + row.text("step"), row);
    }
  }

  boolean governs(Entry element) throws InputException {
    return element.flag(flag, false);
  }

  /** The table's row for an element at a step, if it goes by the table and that has one. */
  Optional<Entry> find(Entry element, double step) throws InputException {
    String key = element.text("id_characteristic_table") + "/" + Decimals.format(step + 0.0);
    return governs(element) ? Optional.ofNullable(rows.get(key)) : Optional.empty();
  }

  /** Logs an error if an element goes by the table, but that lacks its step. */
  void require(Entry element, double step) throws InputException {
    if (governs(element) && find(element, step).isEmpty()) {
      element.error(
          flag
              + " is set, but "
              + table
              + " has no row for its id_characteristic_table and its present step");
    }
  }

  /** An element's value at a step; NaN if its curve does not give one. */
  double value(Entry element, String field, double step) throws InputException {
    String curve = field + "_characteristic";
    if (element.flag("tap_dependent_impedance", false) && element.has(curve)) {
      return net.curve(element.text(curve)).map(it -> it.at(step)).orElse(Double.NaN);
    }
    return find(element, step).orElse(element).number(field);
  }
}
