package org.truebus.format.pgm.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.truebus.model.Element;
import org.truebus.model.Network;

/** Components that are gathered for writing, each of which gets an id of its own. */
final class Components {
  private final Map<String, List<Map<String, Object>>> byKind = new LinkedHashMap<>();
  private int nextId;

  /** A component, whose attributes are numbers and text. */
  record Component(int id, Map<String, Object> attributes) {
    Component with(String attribute, Object value) {
      attributes.put(attribute, value);
      return this;
    }

    Component withStatus(String attribute, boolean on) {
      return with(attribute, on ? 1 : 0);
    }

    /** Leaves out an attribute that is empty. */
    Component withText(String attribute, String text) {
      return text == null || text.isEmpty() ? this : with(attribute, text);
    }

    Component withNamesOf(Element element) {
      boolean kept = Integer.toString(id).equals(element.getId());
      return withText(Extras.ID, kept ? "" : element.getId())
          .withText(Extras.NAME, element.getName());
    }
  }

  Component add(String kind) {
    return add(kind, nextId);
  }

  Component add(String kind, int id) {
    Map<String, Object> attributes = new LinkedHashMap<>();
    byKind.computeIfAbsent(kind, unused -> new ArrayList<>()).add(attributes);
    nextId = Math.max(nextId, id + 1);
    return new Component(id, attributes).with("id", id);
  }

  /** Writes one component on each line. */
  void write(Network network, OutputStream out) throws IOException {
    JsonFactory factory =
        JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET).build();
    try (JsonGenerator json = factory.createGenerator(out)) {
      json.setPrettyPrinter(
          new MinimalPrettyPrinter() {
            private static final long serialVersionUID = 1L;

            @Override
            public void writeStartObject(JsonGenerator generator) throws IOException {
              generator.writeRaw(
                  generator.getOutputContext().getParent().inArray() ? "\n  {" : "{");
            }
          });
      json.writeStartObject();
      json.writeStringField("version", "1.0");
      json.writeStringField("type", "input");
      json.writeBooleanField("is_batch", false);
      json.writeStringField(Extras.NAME, Objects.requireNonNullElse(network.getName(), ""));
      json.writeNumberField(Extras.BASE_MVA, network.getBaseMva());
      json.writeObjectFieldStart("attributes");
      json.writeEndObject();
      json.writeObjectFieldStart("data");
      for (Map.Entry<String, List<Map<String, Object>>> kind : byKind.entrySet()) {
        json.writeArrayFieldStart(kind.getKey());
        for (Map<String, Object> attributes : kind.getValue()) {
          json.writeStartObject();
          for (Map.Entry<String, Object> attribute : attributes.entrySet()) {
            json.writeObjectField(attribute.getKey(), attribute.getValue());
          }
          json.writeEndObject();
        }
        json.writeEndArray();
      }
      json.writeEndObject();
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }
}
