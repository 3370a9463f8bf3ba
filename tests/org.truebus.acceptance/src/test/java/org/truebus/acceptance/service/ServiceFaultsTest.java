package org.truebus.acceptance.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Product;
import org.truebus.acceptance.service.Outstation.Conduct;

/** What an unattended service must outlast. Each runs in a process of its own, in a 64 MB heap. */
class ServiceFaultsTest {
  @TempDir Path folder;
  private Outstation scada;

  @BeforeEach
  void startTheStation() throws IOException {
    scada = new Outstation(Tutorial.values());
  }

  @AfterEach
  void stopTheStation() throws IOException {
    scada.close();
  }

  private Served serve(Object... options) throws Exception {
    Stream<Object> usual =
        Stream.of(
            Tutorial.NETWORK,
            Tutorial.meters(folder),
            "--source",
            "scada=" + scada.uri(),
            "--interval",
            0.01,
            "--max-age",
            600);
    return new Served(Served.command(folder, Stream.concat(usual, Stream.of(options)).toArray()));
  }

  /** The bytes that are still in use after a full collection. */
  private long liveHeap(Served service) {
    Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
    String histogram =
        Product.tool(jcmd.toString(), folder)
            .run(service.process.pid(), "GC.class_histogram")
            .out();
    return Long.parseLong(histogram.strip().replaceFirst("(?s).*\\s", ""));
  }

  private static Socket send(Served service, String text) throws IOException {
    Socket socket = new Socket();
    socket.setReceiveBufferSize(4096);
    socket.connect(new InetSocketAddress(service.url.getHost(), service.url.getPort()));
    socket.getOutputStream().write(text.getBytes(UTF_8));
    return socket;
  }

  @Test
  void badSourcesAndClientsNeitherStopItNorGrowItsMemory() throws Exception {
    List<Socket> clients = new ArrayList<>();
    try (Served service = serve("--max-age", 0.3, "--client-timeout", 3)) {
      service.awaitOk();
      service.awaitScans(130); // By then it keeps as many recent results as it ever will.
      long before = liveHeap(service);

      for (int k = 0; k < 8; k++) {
        clients.add(send(service, "GET /api/v1/events HTTP/1.1\r\nHost: localhost\r\n\r\n"));
        clients.add(send(service, "GET /api/v1/hea"));
      }
      for (Conduct conduct :
          List.of(Conduct.STALLED, Conduct.TRUNCATED, Conduct.RUBBISH, Conduct.DEAD)) {
        int connections = scada.connections();
        scada.behave(conduct);
        service.awaitProblem("'unobservable'");
        if (conduct == Conduct.RUBBISH || conduct == Conduct.DEAD) {
          service.awaitProblem("source 'scada' is not connected");
          service.await(scada::connections, now -> now > connections);
        }
        service.awaitScans(10);
        scada.behave(Conduct.SOUND);
        service.awaitOk();
      }
      service.await(() -> service.metric("http_dismissed_total"), count -> count >= clients.size());

      assertThat(liveHeap(service)).isLessThan(before + 4_000_000);
      assertThat(service.terminate()).isZero();
      assertThat(service.log()).contains("WARN", "scada").doesNotContain("Exception");
    } finally {
      for (Socket client : clients) {
        client.close();
      }
    }
  }

  @Test
  void afterAKillTheHistoryHasEveryScanThatWasPublished() throws Exception {
    Path history = folder.resolve("history");
    Map<Long, String> published = new TreeMap<>();
    try (Served service = serve("--history", history);
        BufferedReader events = service.events("")) {
      long id = 0;
      for (String line = events.readLine(); line != null; line = events.readLine()) {
        if (line.startsWith("id: ")) {
          id = Long.parseLong(line.substring("id: ".length()));
        } else if (line.startsWith("data: ") && line.endsWith("]}")) {
          published.put(id, line.substring("data: ".length()) + "\n");
        }
        if (published.size() == 40) {
          service.process.toHandle().destroyForcibly();
        }
      }
    } catch (IOException e) {
      assertThat(published).as("%s", e).hasSizeGreaterThanOrEqualTo(40);
    }

    try (Served service = serve("--history", history)) {
      service.awaitOk();
      assertThat(published).hasSizeGreaterThanOrEqualTo(40);
      for (Map.Entry<Long, String> scan : published.entrySet()) {
        assertThat(service.get("/api/v1/scans/" + scan.getKey()).body()).isEqualTo(scan.getValue());
      }
    }
  }

  /** A limit on the size of the process's files stands in for the disk, and needs no privileges. */
  @Test
  void whileTheHistoryCannotGrowEstimationGoesOnAndHealthSaysWhy() throws Exception {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/prlimit")), "this needs Linux's prlimit");
    try (Served service = serve("--history", folder.resolve("history"))) {
      Product prlimit = Product.tool("/usr/bin/prlimit", folder);
      service.awaitOk();

      prlimit.run("--pid", service.process.pid(), "--fsize=1:").exits(0);
      service.awaitProblem("the history does not store scans");
      JsonNode health = service.awaitScans(10);
      assertThat(health.get("status").asText()).isEqualTo("degraded");
      assertThat(health.at("/history/problem").asText()).contains("disk");
      assertThat(service.json("/api/v1/latest").get("status").asText()).isEqualTo("solved");
      assertThat(service.metric("history_failures_total")).isGreaterThanOrEqualTo(10);

      prlimit.run("--pid", service.process.pid(), "--fsize=unlimited:").exits(0);
      service.awaitOk();
      assertThat(service.terminate()).isZero();
      assertThat(service.log())
          .containsOnlyOnce("the history does not store scans")
          .contains("the history stores scans again");
    }
  }

  @Test
  void aPluginThatFailsCostsOneScanAndSigtermEndsAllInOrder() throws Exception {
    Files.writeString(
        folder.resolve("plugin.xml"),
        """
        <plugin><extension point="org.truebus.engine.estimators">
          <estimator id="flaky" class="%s"/>
        </extension></plugin>
        """
            .formatted(FlakyEstimator.class.getName()));
    Path out = folder.resolve("out");
    try (Served service = serve("--estimator", "flaky", "--out", out);
        BufferedReader events = service.events("?tables=none")) {
      service.await(() -> service.metric("scans_failed_total"), failed -> failed >= 2);
      long scans = service.awaitScans(3).get("scans").asLong();
      assertThat(service.json("/api/v1/scans?before=" + Long.MAX_VALUE + "&limit=2").get("scans"))
          .hasSize(2);
      assertThat(service.get("/api/v1/contingency").statusCode()).isEqualTo(404);

      assertThat(service.terminate()).isZero();
      assertThat(events.lines().filter(line -> line.startsWith("id: "))).isNotEmpty();
      assertThat(service.log()).contains("scans are not estimated", "stopping after");
      assertThat(Files.readAllLines(out.resolve("buses.csv"))).hasSizeGreaterThan(12 * (int) scans);
    }
  }

  /** The network does not exist, so the command could not come to listen even without its guard. */
  @Test
  void whatCannotWorkIsRefusedAtTheStart() throws IOException {
    Path absent = folder.resolve("absent.m");
    assertThat(Cli.run("serve", absent, "--bind", "192.0.2.1").exits(2).err())
        .contains("needs a token");
    assertThat(Cli.run("serve", absent, "--token-file", "my-secret").exits(2).err())
        .contains("--token-file cannot be read")
        .doesNotContain("my-secret");
    assertThat(Cli.run("serve", absent, "--tls-key", absent).exits(2).err()).contains("both");
    assertThat(Cli.run("serve", absent, "--port", 70000).exits(2).err()).contains("0 to 65535");
    assertThat(Cli.run("serve", Tutorial.NETWORK, Tutorial.METERS, "--port", 0).exits(2).err())
        .contains("--source NAME=URI");
  }
}
