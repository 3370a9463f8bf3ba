package org.truebus.format.pgm.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.truebus.io.Input;
import org.truebus.io.ProblemLog;
import org.truebus.io.importer.Budget;
import org.truebus.io.importer.Entries;
import org.truebus.io.importer.Entry;
import org.truebus.io.importer.Json;
import org.truebus.io.text.Decimals;

/** The components of a file, by kind. Rows are objects, or arrays ordered by its attributes. */
final class Dataset {
  private static final int MAX_KINDS = 100;

  private final Budget budget;
  private final Map<String, Entries> objects = new HashMap<>();
  private final Map<String, Entries> arrays = new HashMap<>();
  private final Map<String, List<Entry>> rows = new LinkedHashMap<>();
  private double baseMva = 1;
  private String name;

  private Dataset(Input input) {
    budget = new Budget(input.log());
    name = input.baseName();
  }

  static Dataset read(Input input) throws IOException {
    Dataset dataset = new Dataset(input);
    Json.read(input, dataset.budget, json -> json.members(key -> dataset.member(key, json)));
    Set<String> ids = new HashSet<>();
    for (List<Entry> kind : dataset.rows.values()) {
      for (Entry entry : kind) {
        if (entry.integer("id", -1) < 0 && !entry.isFaulty()) {
          entry.error("it needs an id of 0 or more");
        } else if (!ids.add(entry.text("id"))) {
          entry.error("its id is used twice");
        }
      }
    }
    return dataset;
  }

  private void member(String key, Json json) throws IOException {
    switch (key) {
      case "type" -> {
        if (!"input".equals(json.text())) {
          throw json.error(
              "this is power-grid-model data of type "
                  + ProblemLog.quote(json.text())
                  + "; a network is of type 'input'");
        }
      }
      case "attributes" -> json.members(kind -> table(arrays, kind, json).withFields(json.names()));
      case "data" -> {
        if (json.atArray()) {
          throw json.error("this is a batch of scenarios; give the input data of one network");
        }
        json.members(kind -> components(kind, json));
      }
      case Extras.BASE_MVA -> baseMva = Decimals.parse(json.text());
      case Extras.NAME -> name = json.text();
      default -> {
        // Before the format had a version, the components stood at the top.
        if (json.atArray()) {
          components(key, json);
        }
        json.skip();
      }
    }
  }

  private Entries table(Map<String, Entries> tables, String kind, Json json) throws IOException {
    if (tables.size() + rows.size() > MAX_KINDS) {
      throw json.error("too large: there are more kinds of component than the format has");
    }
    return tables.computeIfAbsent(kind, unused -> new Entries(kind, "id", budget));
  }

  private void components(String kind, Json json) throws IOException {
    Entries named = table(objects, kind, json);
    Entries ordered = table(arrays, kind, json);
    List<Entry> list = rows.computeIfAbsent(kind, unused -> new ArrayList<>());
    json.elements(
        row ->
            list.add(json.atArray() ? ordered.add(json.line(), json.values()) : json.addTo(named)));
  }

  String name() {
    return name;
  }

  /** That of the file if we wrote it, and otherwise power-grid-model's own 1 MVA. */
  double baseMva() {
    return baseMva;
  }

  /** The components of some kinds, which then count as imported. */
  List<Entry> take(String... kinds) {
    List<Entry> taken = new ArrayList<>();
    for (String kind : kinds) {
      taken.addAll(Objects.requireNonNullElse(rows.remove(kind), List.of()));
    }
    return taken;
  }

  /** The components that have not been taken. */
  List<Entry> rest() {
    return take(rows.keySet().toArray(String[]::new));
  }
}
