package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.net.ServerSocketFactory;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.MeterMapping;
import org.truebus.io.MeterTable;
import org.truebus.model.Network;
import org.truebus.workbench.internal.service.Alarm;
import org.truebus.workbench.internal.service.Endpoint;
import org.truebus.workbench.internal.service.Feed;
import org.truebus.workbench.internal.service.Scans;
import org.truebus.workbench.internal.service.Service;
import org.truebus.workbench.internal.service.Times;

/** The client without a window, against a service that misbehaves. */
class FeedTest {
  private static final int CAPACITY = 5;

  @TempDir Path folder;
  private MeterTable table;
  private String network;
  private String result;

  @BeforeEach
  void prepare() throws IOException {
    table = Estimates.threeBus();
    Network model = Estimates.TRUEBUS.readNetwork(Estimates.EXAMPLES.resolve("three_bus.m"));
    MeterMapping.setMeters(model, table);
    Path file = folder.resolve("served.truebus");
    Estimates.TRUEBUS.write(model, file);
    network = Files.readString(file);
    result = Estimates.json(Estimates.of(table.grid(), table.scan("TIME")));
  }

  private FakeService fake() throws IOException {
    return new FakeService(ServerSocketFactory.getDefault(), network);
  }

  private static Service contact(String address) throws IOException {
    return Service.contact(Endpoint.of(address, "secret", Optional.empty())).service();
  }

  private static Feed follow(FakeService fake) throws IOException {
    Feed feed = new Feed(contact(fake.authority()), CAPACITY, () -> {});
    feed.start();
    return feed;
  }

  private String event(long id, String time) {
    return "id: " + id + "\ndata: " + result.replace("TIME", time) + "\n\n";
  }

  private static void await(Feed feed, String... times) {
    Ui.poll(
        List.of(times).toString(),
        () ->
            feed.recent().results().stream()
                .map(it -> it.scan().time())
                .toList()
                .equals(List.of(times)));
  }

  private static void awaitOutage(Feed feed, String words) {
    Ui.poll(words, () -> feed.condition().outage().filter(it -> it.contains(words)).isPresent());
  }

  @Test
  void onlyTheNewestResultsAreKeptThoughNobodyReadsThem() throws IOException {
    try (FakeService fake = fake();
        Feed feed = follow(fake)) {
      for (int id = 1; id <= 200; id++) {
        fake.send(": alive\n\n" + event(id, "t" + id).replace("\n", id % 2 == 0 ? "\r\n" : "\n"));
      }
      await(feed, "t196", "t197", "t198", "t199", "t200");
      Scans earlier = feed.recent().with(new Scans.Stored(7, feed.recent().at(0).result()));
      assertEquals(
          List.of(7L, 199L), List.of(earlier.at(0).id(), earlier.newest().orElseThrow().id()));
    }
  }

  @Test
  void aBrokenStreamIsTakenUpAgain() throws IOException {
    try (FakeService fake = fake();
        Feed feed = follow(fake)) {
      fake.send(event(7, "a") + event(8, "cut").substring(0, 100));
      fake.hangUp();
      fake.send(event(7, "a") + event(9, "b"));
      await(feed, "a", "b");
      assertEquals(List.of(), feed.alarms().list(), "one break is no outage");

      fake.hangUp();
      fake.send("id: 10\ndata: {]\n\n");
      awaitOutage(feed, "its answer is not complete JSON");
      fake.hangUp();
      fake.send(event(1, "restarted"));
      await(feed, "restarted");
      Ui.poll(
          "the end of the outage", () -> feed.alarms().list().stream().noneMatch(Alarm::stands));
      assertEquals(Alarm.Kind.SERVICE, feed.alarms().list().get(0).key().kind());

      fake.health("second", 0);
      fake.hangUp();
      awaitOutage(feed, "it now runs another network");
    }
  }

  @Test
  void anOldResultIsNotLive() throws IOException {
    try (FakeService fake = fake()) {
      fake.health("first", 3600);
      try (Feed feed = follow(fake)) {
        fake.send(event(1, "old"));
        awaitOutage(feed, "No new result has come for over 63 s.");
      }
    }
  }

  @Test
  void aNetworkMatchesOnlyWithTheSameDataAndMeters() throws IOException {
    try (FakeService fake = fake()) {
      Service service = contact("http://" + fake.authority() + "/api/v1/health");
      assertTrue(service.runs(table));
      assertFalse(service.runs(table.withRows(table.rows().subList(1, 8))));
      Grid swapped = table.grid().withSchedule(List.of(), table.grid().generators());
      assertFalse(service.runs(new MeterTable(swapped, table.rows())));
    }
  }

  @Test
  void theTokenGoesNowhereElseAndRefusalsSayWhy() throws IOException {
    try (FakeService fake = fake();
        FakeService other = fake()) {
      Map.of(
              "302 Found\r\nLocation: http://" + other.authority() + "/api/v1/health\r\n\r\n",
              "it answers with HTTP status 302",
              "401 Unauthorized\r\n\r\n",
              "it does not accept the token",
              "404 Not Found\r\n\r\n",
              "it is not a TrueBus service")
          .forEach(
              (answer, cause) -> {
                fake.answers.put("health", answer);
                assertEquals(
                    cause,
                    Endpoint.cause(
                        assertThrows(IOException.class, () -> contact(fake.authority()))));
              });
      assertTrue(fake.requests.element().contains("Authorization: Bearer secret"));
      assertEquals(List.of(), List.copyOf(other.requests));
    }
    for (String address :
        List.of(
            "", "ftp://host", "http://me:secret@host", "host?token=secret", "a b", "host:99999")) {
      Exception refusal =
          assertThrows(RefusalException.class, () -> Endpoint.of(address, "", Optional.empty()));
      assertFalse(refusal.getMessage().contains("secret"));
    }
    assertThrows(RefusalException.class, () -> Endpoint.of("host", "two\nlines", Optional.empty()));
    assertTrue(Endpoint.of("host:80", "secret", Optional.empty()).exposesToken());
    assertFalse(Endpoint.of("https://host", "secret", Optional.empty()).exposesToken());
    assertFalse(Endpoint.of("[::1]:80", "secret", Optional.empty()).exposesToken());
  }

  @Test
  void httpsNeedsATrustedCertificate() throws Exception {
    Path keys = folder.resolve("keys.p12");
    List<String> keytool =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-keystore",
                keys.toString()));
    keytool.addAll(
        List.of(
            "-genkeypair -keyalg EC -alias it -storepass password -dname CN=test -ext san=ip:127.0.0.1"
                .split(" ")));
    assertEquals(
        0,
        new ProcessBuilder(keytool)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start()
            .waitFor());
    KeyStore store = KeyStore.getInstance(keys.toFile(), "password".toCharArray());
    KeyManagerFactory managers =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    managers.init(store, "password".toCharArray());
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(managers.getKeyManagers(), null, null);
    Path certificate =
        Files.write(folder.resolve("service.der"), store.getCertificate("it").getEncoded());
    try (FakeService fake = new FakeService(tls.getServerSocketFactory(), network)) {
      String address = "https://" + fake.authority();
      assertEquals(
          "its certificate is not trusted",
          Endpoint.cause(assertThrows(IOException.class, () -> contact(address))));
      assertTrue(
          Service.contact(Endpoint.of(address, "", Optional.of(certificate)))
              .service()
              .runs(table));
      assertThrows(RefusalException.class, () -> Endpoint.of(address, "", Optional.of(keys)));
    }
  }

  @Test
  void timesAreInUtcUnlessTheySayOtherwise() {
    Optional<Instant> time = Optional.of(Instant.parse("2026-03-10T08:05:00Z"));
    assertEquals(time, Times.parse(" 2026-03-10 08:05 "));
    assertEquals(time, Times.parse("2026-03-10T09:05+01:00"));
    assertEquals(time, Times.parse(Times.readable("2026-03-10T08:05:00.000Z")));
    assertEquals(Optional.empty(), Times.parse("yesterday"));
  }
}
