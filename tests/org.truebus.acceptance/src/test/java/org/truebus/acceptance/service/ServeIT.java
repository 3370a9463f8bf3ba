package org.truebus.acceptance.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Product;
import org.truebus.acceptance.Shared;
import org.truebus.acceptance.service.Outstation.Conduct;

/** The service from the archive, where Equinox decides which bundle sees which class. */
class ServeIT {
  @TempDir Path folder;

  @Test
  void runsWithEverySourceTheHistoryAndContingencyAnalysis() throws Exception {
    Path archive = Shared.project("releng/cli/target/truebus-cli-1.0.0.tar.gz");
    Product.tool("tar", folder).run("-xzf", archive).exits(0);
    Product truebus = Product.at(folder.resolve("truebus/truebus"), folder);
    Path meters =
        Tutorial.meters(folder, k -> k == 1 ? "pmu:1/VA" : k == 2 ? "broker:p1" : "scada:1/" + k);
    try (Outstation scada = new Outstation(Tutorial.values());
        Outstation pmu = new Outstation(new double[0]);
        Outstation broker = new Outstation(new double[0])) {
      // To come as far as being hung up on, a source must have loaded its libraries.
      pmu.behave(Conduct.DEAD);
      broker.behave(Conduct.DEAD);
      ProcessBuilder command =
          truebus.command("serve", Tutorial.NETWORK, meters, "--interval", 0.1, "--max-age", 600);
      List<String> words = command.command();
      words.addAll(List.of("--source", "scada=" + scada.uri()));
      words.addAll(List.of("--source", "pmu=" + pmu.uri().replace("iec104", "c37118")));
      words.addAll(List.of("--source", "broker=" + broker.uri().replace("iec104", "mqtt")));
      words.addAll(List.of("--history", "history", "--contingency", "600"));
      try (Served service = new Served(command)) {
        service.await(() -> Math.min(pmu.connections(), broker.connections()), tries -> tries > 1);
        service.await(() -> service.get("/api/v1/contingency").statusCode(), code -> code == 200);
        JsonNode health = service.awaitScans(2);

        assertThat(health.get("sources").findValuesAsText("name"))
            .containsExactly("scada", "pmu", "broker");
        assertThat(health.at("/sources/0/connected").asBoolean()).isTrue();
        assertThat(service.json("/api/v1/latest").get("status").asText()).isEqualTo("solved");
        assertThat(service.json("/api/v1/scans").at("/scans/0/id").asInt()).isEqualTo(1);
        assertThat(service.json("/api/v1/openapi.json").has("paths")).isTrue();
        assertThat(service.metric("history_stored_total")).isPositive();
        assertThat(service.terminate()).isZero();
        assertThat(service.log())
            .contains("INFO truebus - stopping after")
            .doesNotContain("SLF4J", "not loaded", "ERROR", "NoClassDef", "ClassNotFound");
      }
    }
    truebus.run("rerun", "history").exits(0);
  }
}
