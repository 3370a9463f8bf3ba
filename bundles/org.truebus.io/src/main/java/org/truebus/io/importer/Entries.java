package org.truebus.io.importer;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;

/** The records of one kind in a file, such as its buses, and the names of their fields. */
public final class Entries implements Iterable<Entry> {
  /** The most fields that a record may have. */
  public static final int MAX_FIELDS = 200;

  /** The memory of a record and of the element that is made from it, and of each field. */
  private static final int RECORD_BYTES = 500;

  private static final int FIELD_BYTES = 12;
  private static final int TEXT_BYTES = 48;

  private final String kind;
  private final String key;
  private final Budget budget;
  private final Map<String, Integer> columns = new HashMap<>();
  private final List<Entry> entries = new ArrayList<>();

  /**
   * An empty table.
   *
   * @param kind what messages call a record
   * @param key the field by which messages tell records apart; empty if their line does
   */
  public Entries(String kind, String key, Budget budget) {
    this.kind = kind;
    this.key = key;
    this.budget = budget;
  }

  /** Names the fields in their order. */
  public Entries withFields(List<String> names) {
    for (int column = 0; column < names.size(); column++) {
      columns.put(names.get(column), column);
    }
    return this;
  }

  /** The place of a field, which gets the next place if it is new. */
  public int column(String name) {
    return columns.computeIfAbsent(name, unused -> columns.size());
  }

  /** How many fields have a name. */
  public int width() {
    return columns.size();
  }

  public String kind() {
    return kind;
  }

  /**
   * Adds a record.
   *
   * @param values each a Double, a String, a double[] or null
   */
  public Entry add(int line, Object... values) throws InputException {
    long bytes = RECORD_BYTES;
    for (Object value : values) {
      bytes += value instanceof String ? TEXT_BYTES : value == null ? 4 : 2 * FIELD_BYTES;
    }
    budget.spend(bytes, line);
    Entry entry = new Entry(this, line, values);
    entries.add(entry);
    return entry;
  }

  public List<Entry> list() {
    return Collections.unmodifiableList(entries);
  }

  @Override
  public Iterator<Entry> iterator() {
    return list().iterator();
  }

  int find(String name) {
    return columns.getOrDefault(name, Integer.MAX_VALUE);
  }

  String key() {
    return key;
  }

  Budget budget() {
    return budget;
  }

  ProblemLog log() {
    return budget.log();
  }
}
