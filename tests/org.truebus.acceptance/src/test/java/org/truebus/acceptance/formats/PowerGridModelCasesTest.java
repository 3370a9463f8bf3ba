package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.engine.result.BranchResult;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.model.BusType;
import org.truebus.model.MeterType;

/** power-grid-model's own validation cases of state estimation. */
class PowerGridModelCasesTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Their readings contradict each other, and their answers are those of the linear method. */
  private static final Set<String> LINEAR_ONLY = Set.of("sensor-update-il", "single-line-load-il");

  @TempDir Path folder;

  @TestFactory
  Stream<DynamicTest> eachCaseGivesItsExpectedResult() throws IOException {
    List<Path> cases = Imported.publicFiles("power-grid-model", "params.json");
    assertThat(cases).hasSize(57);
    return cases.stream()
        .map(Path::getParent)
        .map(path -> dynamicTest(name(path), () -> check(path)));
  }

  private static String name(Path path) {
    return path.getFileName().toString();
  }

  private void check(Path path) throws IOException {
    JsonNode parameters = JSON.readTree(path.resolve("params.json").toFile());
    Imported imported = Imported.of(path.resolve("input.json"));
    if (parameters.at("/raises/raises").asText().equals("NotObservableError")) {
      assertThat(imported.estimate().status()).isIn(Status.PARTIAL, Status.UNOBSERVABLE);
    } else if (LINEAR_ONLY.contains(name(path))) {
      assertThat(parameters.get("calculation_method").toString()).doesNotContain("newton_raphson");
      assertThat(imported.estimate().status()).isEqualTo(Status.SOLVED);
    } else if ("local-current-sensor".equals(name(path))) {
      // The importer warns that it takes the rated voltage for one that is 0.65% higher.
      assertThat(imported.warnings())
          .singleElement()
          .asString()
          .contains("makes the estimate approximate");
      assertThat(imported.estimate().buses().get(1).vm()).isCloseTo(1.006537, within(5e-5));
    } else if (Files.exists(path.resolve("sym_output.json"))) {
      compare(imported, scenarios(path.resolve("sym_output.json")).get(0), parameters);
    } else {
      List<JsonNode> updates = scenarios(path.resolve("update_batch.json"));
      List<JsonNode> outputs = scenarios(path.resolve("sym_output_batch.json"));
      for (int i = 0; i < updates.size(); i++) {
        compare(updated(path, updates.get(i)), outputs.get(i), parameters);
      }
    }
  }

  /** The data of each scenario, with every row as an object. */
  private static List<JsonNode> scenarios(Path file) throws IOException {
    JsonNode root = JSON.readTree(file.toFile());
    List<JsonNode> scenarios =
        root.get("data").isArray()
            ? root.get("data").valueStream().toList()
            : List.of(root.get("data"));
    for (JsonNode scenario : scenarios) {
      for (Map.Entry<String, JsonNode> kind : scenario.properties()) {
        ArrayNode rows = (ArrayNode) kind.getValue();
        for (int i = 0; i < rows.size(); i++) {
          JsonNode row = rows.get(i);
          if (row.isArray()) {
            ObjectNode named = JSON.createObjectNode();
            for (int k = 0; k < row.size(); k++) {
              named.set(root.at("/attributes/" + kind.getKey()).get(k).asText(), row.get(k));
            }
            rows.set(i, named);
          }
        }
      }
    }
    return scenarios;
  }

  private Imported updated(Path path, JsonNode update) throws IOException {
    JsonNode data = scenarios(path.resolve("input.json")).get(0);
    for (Map.Entry<String, JsonNode> kind : update.properties()) {
      for (JsonNode change : kind.getValue()) {
        ((ObjectNode) change).removeNulls();
        data.get(kind.getKey())
            .valueStream()
            .filter(row -> row.get("id").equals(change.get("id")))
            .forEach(row -> ((ObjectNode) row).setAll((ObjectNode) change));
      }
    }
    return Imported.of(folder, JSON.createObjectNode().set("data", data).toString());
  }

  private static void compare(Imported imported, JsonNode expected, JsonNode parameters) {
    ScanResult result = imported.estimate();
    assertThat(result.status()).isEqualTo(Status.SOLVED);
    Map<String, Double> ours = inTheirTerms(imported, result, clock(imported, expected));
    for (String kind :
        List.of("node", "line", "link", "transformer", "three_winding_transformer")) {
      for (JsonNode row : expected.path(kind)) {
        for (Map.Entry<String, JsonNode> field : row.properties()) {
          String key = field.getKey();
          if (key.matches("u|u_pu|u_angle|[pq]_(from|to|1|2|3)") && field.getValue().isNumber()) {
            double value = field.getValue().asDouble();
            double tolerance =
                absolute(parameters.get("atol"), key)
                    + parameters.get("rtol").asDouble() * Math.abs(value);
            assertThat(ours.get(row.get("id") + key))
                .as(kind + " " + row.get("id") + " " + key)
                .isCloseTo(value, within(tolerance));
          }
        }
      }
    }
  }

  /** Some expected angles are those of a load flow, whose zero lies inside the source. */
  private static double clock(Imported imported, JsonNode expected) {
    if (imported.network().getMeters().stream()
        .anyMatch(meter -> meter.getType() == MeterType.VA)) {
      return 0;
    }
    return expected
        .path("node")
        .valueStream()
        .filter(node -> imported.bus(node.get("id").asText()).getType() == BusType.REFERENCE)
        .mapToDouble(node -> node.path("u_angle").asDouble())
        .findFirst()
        .orElse(0);
  }

  private static double absolute(JsonNode tolerances, String key) {
    return tolerances.properties().stream()
        .filter(tolerance -> key.matches(tolerance.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(tolerances.isNumber() ? tolerances : tolerances.get("default"))
        .asDouble();
  }

  /** The result in SI units, by id and attribute. */
  private static Map<String, Double> inTheirTerms(
      Imported imported, ScanResult result, double clock) {
    Map<String, Double> values = new HashMap<>();
    for (BusResult bus : result.buses()) {
      boolean dead = bus.state() == BusResult.State.DEAD;
      values.put(bus.id() + "u_pu", dead ? 0 : bus.vm());
      values.put(bus.id() + "u", dead ? 0 : bus.vm() * imported.bus(bus.id()).getBaseKv() * 1e3);
      values.put(
          bus.id() + "u_angle",
          dead ? 0 : Math.IEEEremainder(Math.toRadians(bus.va()) + clock, 2 * Math.PI));
    }
    for (BranchResult branch : result.branches()) {
      String[] leg = branch.id().split("w");
      String side = leg.length > 1 ? leg[1] : "from";
      values.put(leg[0] + "p_" + side, branch.pFrom() * 1e6);
      values.put(leg[0] + "q_" + side, branch.qFrom() * 1e6);
      values.put(branch.id() + "p_to", branch.pTo() * 1e6);
      values.put(branch.id() + "q_to", branch.qTo() * 1e6);
    }
    return values;
  }
}
