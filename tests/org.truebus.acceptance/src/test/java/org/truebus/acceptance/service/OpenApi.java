package org.truebus.acceptance.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;

/** Holds answers to the description that the service gives of itself. */
record OpenApi(JsonNode description) {
  List<String> paths() {
    return names(description.get("paths"));
  }

  /** The names of a path's query parameters. */
  List<String> parameters(String path) {
    List<String> names = new ArrayList<>();
    for (JsonNode parameter : operation(path).path("parameters")) {
      if (resolved(parameter).get("in").asText().equals("query")) {
        names.add(resolved(parameter).get("name").asText());
      }
    }
    return names;
  }

  void check(String path, HttpResponse<String> answer) throws IOException {
    JsonNode response = resolved(operation(path).get("responses").path("" + answer.statusCode()));
    String type = answer.headers().firstValue("Content-Type").orElseThrow().split(";")[0];
    assertThat(names(response.path("content"))).as("%s: %s", path, answer).contains(type);
    for (String header : names(response.path("headers"))) {
      assertThat(answer.headers().firstValue(header)).as(header).isPresent();
    }
    if (type.equals("application/json")) {
      check(
          response.get("content").get(type).get("schema"),
          Served.JSON.readTree(answer.body()),
          path);
    }
  }

  private void check(JsonNode reference, JsonNode value, String where) {
    JsonNode schema = resolved(reference);
    if (value.isNull() && schema.path("nullable").asBoolean()) {
      return;
    }
    String type = value.getNodeType().name();
    String declared = schema.get("type").asText();
    assertThat(value.isIntegralNumber() && declared.equals("integer") ? declared : type)
        .as(where)
        .isEqualToIgnoringCase(declared);
    if (schema.has("enum")) {
      assertThat(schema.get("enum")).as(where).contains(value);
    }
    if (value.isArray()) {
      value.forEach(item -> check(schema.get("items"), item, where + "[]"));
    }
    schema.path("required").forEach(key -> assertThat(names(value)).contains(key.asText()));
    for (String key : schema.has("properties") ? names(value) : List.<String>of()) {
      if (schema.get("properties").has(key)) {
        check(schema.get("properties").get(key), value.get(key), where + " " + key);
      } else {
        assertThat(schema.has("additionalProperties")).as("%s may have %s", where, key).isTrue();
      }
    }
  }

  private JsonNode operation(String path) {
    assertThat(names(description.get("paths").get(path))).containsExactly("get");
    return description.get("paths").get(path).get("get");
  }

  private JsonNode resolved(JsonNode node) {
    return node.has("$ref") ? description.at(node.get("$ref").asText().substring(1)) : node;
  }

  static List<String> names(JsonNode object) {
    List<String> names = new ArrayList<>();
    object.fieldNames().forEachRemaining(names::add);
    return names;
  }
}
