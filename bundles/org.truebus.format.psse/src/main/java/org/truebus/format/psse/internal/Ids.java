package org.truebus.format.psse.internal;

import java.util.HashMap;
import java.util.Map;
import org.truebus.io.importer.Entry;

/** Makes ids from the bus numbers and the identifier of a record: 4_7_1 for a branch. */
final class Ids {
  private final Map<String, Integer> uses = new HashMap<>();

  /** An identifier that is left blank is 1. */
  static String identifier(Entry entry, String field) {
    return entry.text(field).isEmpty() ? "1" : entry.text(field);
  }

  /** Files repeat identifiers, as for a line beside a transformer; the second gets #2. */
  String next(Entry entry, String identifier, String... busFields) {
    StringBuilder id = new StringBuilder();
    for (String field : busFields) {
      id.append(entry.text(field).replace("-", "")).append('_');
    }
    int count = uses.merge(id.append(identifier).toString(), 1, Integer::sum);
    return count == 1 ? id.toString() : id + "#" + count;
  }
}
