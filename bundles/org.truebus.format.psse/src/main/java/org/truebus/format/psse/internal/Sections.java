package org.truebus.format.psse.internal;

import java.io.IOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.truebus.io.Input;
import org.truebus.io.importer.Budget;
import org.truebus.io.importer.Entries;
import org.truebus.io.importer.Json;

/** The records of a file, by kind. */
final class Sections {
  private final Map<Section, Entries> tables = new EnumMap<>(Section.class);

  private final Budget budget;

  Sections(Budget budget) {
    this.budget = budget;
  }

  Entries of(Section section) {
    String key = section.lines(35).get(0).get(0).equals("name") ? "name" : "";
    return tables.computeIfAbsent(section, unused -> new Entries(section.kind(), key, budget));
  }

  /** Reads RAWX, in which each table names its own fields. */
  void readJson(Input input) throws IOException {
    Json.read(
        input,
        budget,
        json ->
            json.members(
                key -> {
                  if ("network".equals(key)) {
                    json.members(name -> readTable(name, json));
                  }
                  json.skip();
                }));
    if (of(Section.BUS).width() == 0) {
      throw input.log().fatal(1, "not RAWX: there is no 'bus' in a 'network'");
    }
    if (of(Section.CASEID).list().isEmpty()) {
      input.log().warn(1, "there is no 'caseid', so the base is taken to be 100 MVA");
      of(Section.CASEID).add(1);
    }
  }

  private void readTable(String name, Json json) throws IOException {
    Optional<Section> section =
        Arrays.stream(Section.values())
            .filter(known -> known.name().equalsIgnoreCase(name))
            .findFirst();
    if (section.isEmpty()) {
      json.skip();
      return;
    }
    Entries table = of(section.get());
    json.members(
        key -> {
          if ("fields".equals(key)) {
            table.withFields(json.names());
          } else if ("data".equals(key) && section.get().compareTo(Section.GENERAL) <= 0) {
            table.add(json.line(), json.values());
          } else if ("data".equals(key)) {
            json.elements(row -> table.add(json.line(), json.values()));
          }
          json.skip();
        });
  }
}
