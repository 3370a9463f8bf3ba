package org.truebus.acceptance.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Cli;

/** The routes of one service, which has a token, a history and contingency analysis. */
class ServiceApiTest {
  private static final String TOKEN = "a-token-for-this-test";

  @TempDir static Path folder;
  private static Outstation scada;
  private static Served service;

  @BeforeAll
  static void start() throws Exception {
    scada = new Outstation(Tutorial.values());
    ProcessBuilder command =
        Served.command(
            folder, Tutorial.NETWORK, Tutorial.meters(folder), "--source", "scada=" + scada.uri());
    command
        .command()
        .addAll(List.of("--interval", "0.01", "--max-age", "600", "--contingency", "600"));
    command.command().addAll(List.of("--history", folder.resolve("history").toString()));
    command.environment().put("TRUEBUS_TOKEN", TOKEN);
    service = new Served(command);
    service.awaitOk();
    service.awaitScans(12);
    service.await(() -> service.get("/api/v1/contingency").statusCode(), code -> code == 200);
  }

  @AfterAll
  static void stop() throws Exception {
    try (Outstation station = scada;
        Served served = service) {
      assertThat(served.terminate()).isZero();
      assertThat(served.log()).contains("serving 12 buses").doesNotContain(TOKEN, "ERROR");
    }
  }

  private static List<Long> ids(JsonNode page) {
    List<Long> ids = new ArrayList<>();
    page.get("scans").forEach(scan -> ids.add(scan.get("id").asLong()));
    return ids;
  }

  private static List<Long> range(long first, long last) {
    return LongStream.rangeClosed(first, last).boxed().toList();
  }

  @Test
  void theDescriptionMatchesTheRoutes() throws Exception {
    OpenApi api = new OpenApi(service.json("/api/v1/openapi.json"));
    String listed = Served.JSON.readTree(service.get("/").body()).get("error").asText();

    assertThat(listed.replaceFirst(".*there are ", "").split(", "))
        .containsExactlyInAnyOrderElementsOf(api.paths());
    for (String path : api.paths()) {
      String asked = path.replace("{id}", "1");
      String takes =
          api.parameters(path).isEmpty() ? "none" : String.join(", ", api.parameters(path));
      assertThat(service.get(asked + "?other=1").body()).contains("this takes " + takes + "\"");
      assertThat(service.get(asked, "Authorization", "Bearer wrong").statusCode()).isEqualTo(401);
      if (!path.endsWith("events")) {
        HttpResponse<String> answer = service.get(asked);
        assertThat(answer.statusCode()).as(path).isEqualTo(200);
        api.check(path, answer);
      }
    }
    api.check("/api/v1/scans/{id}", service.get("/api/v1/scans/999999999"));
  }

  @Test
  void theLatestResultIsThatOfEstimate() throws Exception {
    JsonNode expected = Cli.run("estimate", Tutorial.NETWORK, Tutorial.METERS, "--json").json();
    JsonNode latest = service.json("/api/v1/latest");

    assertThat(OpenApi.names(latest)).isEqualTo(OpenApi.names(expected));
    for (int bus = 0; bus < 12; bus++) {
      for (String key : List.of("vm", "va")) {
        assertThat(latest.get("buses").get(bus).get(key).asDouble())
            .isCloseTo(expected.get("buses").get(bus).get(key).asDouble(), within(1e-5));
      }
    }
  }

  @Test
  void aClientChoosesItsTables() throws Exception {
    JsonNode some = service.json("/api/v1/latest?tables=buses,meters");

    assertThat(List.of("buses", "meters", "status")).allMatch(some::has);
    assertThat(some.has("branches")).isFalse();
    assertThat(service.json("/api/v1/scans/1?tables=none").has("buses")).isFalse();
    assertThat(service.get("/api/v1/latest?tables=busses").statusCode()).isEqualTo(400);
  }

  @Test
  void eventsAreTheScansInOrder() throws Exception {
    try (BufferedReader events = service.events("")) {
      List<String> lines =
          events.lines().filter(it -> !it.isEmpty() && !it.startsWith(":")).limit(10).toList();
      long previous = 0;
      for (int k = 0; k < lines.size(); k += 2) {
        long id = Long.parseLong(lines.get(k).substring("id: ".length()));
        assertThat(id).isGreaterThan(previous);
        assertThat(lines.get(k + 1) + "\n")
            .isEqualTo("data: " + service.get("/api/v1/scans/" + id).body());
        previous = id;
      }
      assertThat(lines).hasSize(10);
    }
  }

  @Test
  void pagesLeadForwardsAndBackThroughTheScans() throws Exception {
    JsonNode first = service.json("/api/v1/scans?limit=4");
    assertThat(ids(first)).isEqualTo(range(1, 4));
    assertThat(ids(service.json(first.get("next").asText()))).isEqualTo(range(5, 8));

    JsonNode last = service.json("/api/v1/scans?before=7&limit=4");
    assertThat(ids(last)).isEqualTo(range(3, 6));
    JsonNode earlier = service.json(last.get("next").asText());
    assertThat(ids(earlier)).isEqualTo(range(1, 2));
    assertThat(earlier.get("next").isNull()).isTrue();
  }

  @Test
  void pagesKeepWithinTheirTimes() throws Exception {
    JsonNode all = service.json("/api/v1/scans?limit=10").get("scans");
    String from = all.get(2).get("time").asText();
    String to = all.get(7).get("time").asText().replace("Z", "+00:00");

    JsonNode first = service.json("/api/v1/scans?limit=4&from=" + from + "&to=" + to);
    JsonNode second = service.json(first.get("next").asText());
    assertThat(ids(first)).isEqualTo(range(3, 6));
    assertThat(ids(second)).isEqualTo(range(7, 8));
    assertThat(second.get("next").isNull()).isTrue();
    assertThat(ids(service.json("/api/v1/scans?to=2001-01-01"))).isEmpty();
  }

  @Test
  void wrongQueriesAreRefused() throws Exception {
    for (String query :
        List.of("from=noon", "limit=0", "limit=1001", "after=-1", "before=x", "after=1&before=9")) {
      assertThat(service.get("/api/v1/scans?" + query).statusCode()).as(query).isEqualTo(400);
    }
    for (String id : List.of("0", "-1", "x", "", "99999999999999999999")) {
      assertThat(service.get("/api/v1/scans/" + id).statusCode()).as(id).isEqualTo(404);
    }
  }

  @Test
  void theNetworkComesWithItsMeters() throws Exception {
    HttpResponse<String> answer = service.get("/api/v1/network");
    Path file = Files.writeString(folder.resolve("served.truebus"), answer.body());
    String tag = service.json("/api/v1/health").get("network").toString();

    assertThat(Cli.run("estimate", file, "--json").exits(0).json().get("meters"))
        .hasSize(Tutorial.values().length);
    assertThat(answer.headers().firstValue("ETag")).hasValue(tag);
    assertThat(service.get("/api/v1/network", "If-None-Match", tag).statusCode()).isEqualTo(304);
  }

  @Test
  void theOutagesAreThoseOfTheStudy() throws Exception {
    JsonNode expected =
        Cli.run("contingency", Tutorial.NETWORK, Tutorial.METERS, "--json")
            .json()
            .get("contingencies");
    JsonNode found = service.json("/api/v1/contingency").get("contingencies");

    assertThat(found).hasSameSizeAs(expected).hasSizeGreaterThan(10);
    for (int k = 0; k < 5; k++) {
      assertThat(found.get(k).get("outage")).isEqualTo(expected.get(k).get("outage"));
      assertThat(found.get(k).get("severity").asDouble())
          .isCloseTo(expected.get(k).get("severity").asDouble(), within(0.01));
    }
  }

  @Test
  void theMetricsAreWellFormed() throws Exception {
    String family = "no metric yet";
    for (String line : service.get("/metrics").body().lines().toList()) {
      if (line.startsWith("# TYPE ")) {
        family = line.split(" ")[2];
      } else if (!line.startsWith("# HELP ")) {
        assertThat(line).matches(family + "(_bucket|_sum|_count)?(\\{\\w+=\"[^\"]+\"\\})? [0-9.]+");
      }
    }
    assertThat(service.metric("source_connected{source=\"scada\"}")).isEqualTo(1);
    assertThat(service.metric("scans_total")).isGreaterThanOrEqualTo(12);
    assertThat(service.metric("scan_latency_seconds_bucket{le=\"+Inf\"}"))
        .isGreaterThanOrEqualTo(12);
    assertThat(service.metric("history_bytes")).isPositive();
    assertThat(service.metric("contingency_analyses_total")).isEqualTo(1);
  }
}
